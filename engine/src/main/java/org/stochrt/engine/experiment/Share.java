package org.stochrt.engine.experiment;

import org.stochrt.model.Interval;

/** A share of the sets, or the difference of two, with its 99% interval. */
public record Share(double value, double low, double high) {
  static Share of(long count, long sets) {
    Interval found = Interval.of((double) count / sets, (double) sets);
    return new Share(found.value(), found.low(), found.high());
  }
}
