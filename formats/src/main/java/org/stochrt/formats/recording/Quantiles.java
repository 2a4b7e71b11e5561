package org.stochrt.formats.recording;

import java.util.stream.DoubleStream;

/** Robust figures of a sample, which may be empty. */
final class Quantiles {
  private final double[] sorted;

  Quantiles(DoubleStream values) {
    sorted = values.sorted().toArray();
  }

  double at(double level) {
    return sorted.length == 0 ? 0 : sorted[(int) Math.round(level * (sorted.length - 1))];
  }

  double median() {
    return at(0.5);
  }

  /** Returns the range without a share at each end. */
  double spread(double tail) {
    return at(1 - tail) - at(tail);
  }

  /** Returns the interquartile range. */
  double spread() {
    return spread(0.25);
  }
}
