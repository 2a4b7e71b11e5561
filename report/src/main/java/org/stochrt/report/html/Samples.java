package org.stochrt.report.html;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The empirical distribution of some numbers. */
public final class Samples {
  private final double[] sorted;

  /** Takes at least one number. */
  public Samples(DoubleStream values) {
    sorted = values.sorted().toArray();
  }

  /** Returns the share of the numbers that are above {@code x}. */
  public double survival(double x) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] <= x) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return (double) (sorted.length - low) / sorted.length;
  }

  /** Returns the mean. */
  public double mean() {
    return Arrays.stream(sorted).average().orElseThrow();
  }

  /** Returns the least number. */
  public double min() {
    return sorted[0];
  }

  /** Returns the greatest number. */
  public double max() {
    return sorted[sorted.length - 1];
  }

  /** Returns distinct numbers in order, whose ranks from the top are evenly spread in logarithm. */
  DoubleStream towardsTheTail(int count) {
    return IntStream.rangeClosed(0, count)
        .map(i -> (int) Math.round(Math.pow(sorted.length, 1 - (double) i / count)))
        .mapToDouble(rank -> sorted[sorted.length - rank])
        .distinct();
  }
}
