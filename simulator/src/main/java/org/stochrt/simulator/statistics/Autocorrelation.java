package org.stochrt.simulator.statistics;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.stochrt.api.Trace;

/** The correlation of a series with its own past. */
public final class Autocorrelation {
  private Autocorrelation() {}

  /** Returns the correlations at lags 1 to {@code lags}, or none if the series is constant. */
  public static double[] of(IntToDoubleFunction series, int length, int lags) {
    double first = series.applyAsDouble(0);
    // Taken from the first value, so that a constant series has deviations of exactly 0.
    double mean =
        IntStream.range(0, length).mapToDouble(i -> series.applyAsDouble(i) - first).sum() / length;
    double[] products = new double[lags + 1];
    // The latest deviations, newest first, written twice over so that no index wraps.
    double[] recent = new double[2 * products.length];
    int newest = 0;
    for (int i = 0; i < length; i++) {
      double deviation = series.applyAsDouble(i) - first - mean;
      newest = newest == 0 ? lags : newest - 1;
      recent[newest] = deviation;
      recent[newest + products.length] = deviation;
      for (int lag = 0; lag <= lags; lag++) {
        products[lag] += deviation * recent[newest + lag];
      }
    }
    return products[0] > 0
        ? Arrays.stream(products).skip(1).map(product -> product / products[0]).toArray()
        : new double[0];
  }

  /** Returns how many samples of a trace are worth one independent one, judged by lag 1. */
  public static double time(Trace trace) {
    double correlation = Arrays.stream(of(trace::at, trace.length(), 1)).reduce(0, Math::max);
    return Math.min(trace.length(), (1 + correlation) / (1 - correlation));
  }
}
