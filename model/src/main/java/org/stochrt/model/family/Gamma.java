package org.stochrt.model.family;

import org.apache.commons.statistics.distribution.GammaDistribution;
import org.stochrt.api.Distribution;

/** The gamma distribution, conditioned on a range. */
public final class Gamma extends MomentFamily {
  @Override
  public String name() {
    return "gamma";
  }

  @Override
  public String description() {
    return "gamma, conditioned on min to max";
  }

  @Override
  Distribution member(double mean, double sd, Range range) {
    double scale = sd * sd / mean;
    double shape = mean / scale;
    // Weighting the density by x^k gives another gamma.
    return Truncated.of(
        GammaDistribution.of(shape, scale),
        range,
        mean,
        sd,
        k ->
            (k == 1 ? mean : mean * mean + sd * sd)
                * GammaDistribution.of(shape + k, scale).probability(range.min(), range.max()));
  }
}
