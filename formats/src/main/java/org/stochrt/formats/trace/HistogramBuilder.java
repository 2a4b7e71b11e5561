package org.stochrt.formats.trace;

import java.util.stream.DoubleStream;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Limits;

/** Collects the values of a histogram with their counts or probabilities. */
final class HistogramBuilder {
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final DoubleStream.Builder weights = DoubleStream.builder();
  private long rows;
  private double longest;

  /** Starts a histogram in a task set that already holds some rows. */
  HistogramBuilder(long earlier) {
    rows = earlier;
  }

  void add(double value, double weight) {
    Limits.HISTOGRAM_ROWS.check(++rows, Place.NOWHERE);
    values.add(TraceBuilder.checked(value));
    weights.add(weight);
    longest = weight > 0 ? Math.max(longest, value) : longest;
  }

  /** Returns the largest value that has a weight. */
  double longest() {
    return longest;
  }

  /** Returns the values. It ends the collecting. */
  double[] values() {
    return values.build().toArray();
  }

  /** Returns the weights. It ends the collecting. */
  double[] weights() {
    return weights.build().toArray();
  }
}
