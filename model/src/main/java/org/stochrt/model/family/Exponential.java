package org.stochrt.model.family;

import java.util.List;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.stochrt.api.Distribution;
import org.stochrt.api.Option;
import org.stochrt.api.Time;

/** The exponential distribution, conditioned on a range. As a period it gives Poisson arrivals. */
public final class Exponential extends MomentFamily {
  @Override
  public String name() {
    return "exponential";
  }

  @Override
  public String description() {
    return "exponential, conditioned on min to max";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(MEAN, Range.MIN, Range.MAX);
  }

  @Override
  Option<Time> deviation() {
    return MEAN;
  }

  @Override
  Distribution member(double mean, double sd, Range range) {
    // It has no memory, so a lower cut is only a shift.
    Distribution excess = new Gamma().member(mean, mean, new Range(0, range.max() - range.min()));
    return new Truncated(
        ExponentialDistribution.of(mean),
        range.min(),
        1,
        range,
        range.min() + excess.mean(),
        excess.variance());
  }
}
