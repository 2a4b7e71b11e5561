package org.stochrt.analysis.dk;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;
import org.stochrt.api.Curve;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Rounding;

/** P(response time &gt; t), known at the multiples of a width. Times are in ticks. */
public final class Exceedance {
  /** Lets a quantile that lies on a step of the distribution survive round-off. */
  private static final double ROUND_OFF = 1e-12;

  private static final int EVEN_POINTS = 330;
  private static final int GEOMETRIC_POINTS = 160;

  private final double[] above;
  private final long width;
  private final double mean;

  Exceedance(double[] above, long width, double mean) {
    this.above = above;
    this.width = width;
    this.mean = mean;
  }

  /** Returns no less than P(response time &gt; t). */
  public double atMost(long t) {
    return at(Rounding.DOWN.divide(t, width));
  }

  /** Returns no more than P(response time &gt; t). */
  public double atLeast(long t) {
    return at(Rounding.UP.divide(t, width));
  }

  private double at(long index) {
    return above[(int) Math.min(index, above.length - 1)];
  }

  /** Returns the mean over the jobs that finish, or NaN if none does. */
  public double mean() {
    return mean;
  }

  /** Returns the mean of a function of the time, rounded up to the width, over the same jobs. */
  public double meanOf(DoubleUnaryOperator function) {
    double sum = (1 - above[0]) * function.applyAsDouble(0);
    for (int i = 1; i < above.length; i++) {
      sum += (above[i - 1] - above[i]) * function.applyAsDouble((double) i * width);
    }
    return sum / (1 - above[above.length - 1]);
  }

  /** Returns the mean and the quantiles. */
  public ResponseTime summary() {
    return ResponseTime.of(mean, this::quantile);
  }

  /** Returns a quantile, which is infinite among the jobs that never finish. */
  public double quantile(double level) {
    int index = firstAtMost(1 - level + ROUND_OFF);
    return index < above.length ? (double) index * width : Double.POSITIVE_INFINITY;
  }

  /** Returns the time from which the probability no longer falls, or is negligible. */
  public long end(double negligible) {
    return Math.min(firstAtMost(negligible), above.length - 1) * width;
  }

  private int firstAtMost(double probability) {
    int index = 0;
    while (index < above.length && above[index] > probability) {
      index++;
    }
    return index;
  }

  /**
   * Returns the times of a curve's points: from 0 to {@code end}, closer together near 0, and one
   * more at the deadline.
   */
  public long[] times(long end, long deadline) {
    long last = end / width;
    int even = last < Curve.MAX_POINTS - 1 ? (int) last : EVEN_POINTS;
    LongStream indices =
        LongStream.concat(
            LongStream.rangeClosed(0, even).map(i -> i * last / Math.max(1, even)),
            LongStream.range(0, even == last ? 0 : GEOMETRIC_POINTS)
                .map(i -> (long) Math.pow((double) last, (double) i / GEOMETRIC_POINTS)));
    return LongStream.concat(indices.map(i -> i * width), LongStream.of(deadline))
        .sorted()
        .distinct()
        .toArray();
  }
}
