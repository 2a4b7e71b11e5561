package org.stochrt.engine.explain;

import java.util.Arrays;

/** Some times in ticks, in their order. */
public final class Times {
  private double[] values = new double[16];
  private int count;
  private double[] sorted = {};

  void add(double ticks) {
    values = count < values.length ? values : Arrays.copyOf(values, count + count / 2);
    values[count++] = ticks;
  }

  /** Returns how many there are. */
  public int count() {
    return count;
  }

  /** Returns their mean, or NaN. */
  public double mean() {
    return mean(0, count);
  }

  double mean(int from, int to) {
    return Arrays.stream(values, from, to).average().orElse(Double.NaN);
  }

  /** Returns the least that at least a share of them stay within, or NaN. */
  public double quantile(double level) {
    if (sorted.length < count) {
      sorted = Arrays.copyOf(values, count);
      Arrays.sort(sorted);
    }
    return count == 0 ? Double.NaN : sorted[Math.max(0, (int) Math.ceil(level * count) - 1)];
  }
}
