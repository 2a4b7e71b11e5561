package org.stochrt.model.family;

import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.stochrt.api.Distribution;

/** The normal distribution, conditioned on a range. */
public final class Normal extends MomentFamily {
  @Override
  public String name() {
    return "normal";
  }

  @Override
  public String description() {
    return "normal, conditioned on min to max";
  }

  @Override
  Distribution member(double mean, double sd, Range range) {
    var cut = TruncatedNormalDistribution.of(mean, sd, range.min(), range.max());
    return new Truncated(
        NormalDistribution.of(mean, sd), 0, 1, range, cut.getMean(), cut.getVariance());
  }
}
