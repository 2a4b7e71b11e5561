package org.stochrt.model.family;

import org.apache.commons.statistics.distribution.BetaDistribution;
import org.stochrt.api.Distribution;
import org.stochrt.api.InputException;

/** The beta distribution, stretched over a range. */
public final class Beta extends MomentFamily {
  @Override
  public String name() {
    return "beta";
  }

  @Override
  public String description() {
    return "beta on min to max, with the given mean and sd";
  }

  @Override
  double roomForNormal(double mean, Range range) {
    return Math.min(mean - range.min(), range.requireMax().max() - mean);
  }

  @Override
  Distribution member(double mean, double sd, Range range) {
    double width = range.requireMax().max() - range.min();
    double position = (mean - range.min()) / width;
    double total = position * (1 - position) * width * width / (sd * sd) - 1;
    if (!(total > 0)) {
      throw new InputException(
          "no beta distribution on min to max has this mean and sd",
          "keep the mean inside the range, and sd² below (mean − min)(max − mean)");
    }
    return new Truncated(
        BetaDistribution.of(position * total, (1 - position) * total),
        range.min(),
        width,
        range,
        mean,
        sd * sd);
  }
}
