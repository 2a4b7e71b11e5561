package org.stochrt.api;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;

/** The mean and quantiles of a response time, in ticks from the nominal release. */
public final class ResponseTime {
  /** The probabilities at which quantiles are kept. */
  public static final List<Double> LEVELS = List.of(0.5, 0.9, 0.99, 0.999);

  private final double mean;
  private final double[] quantiles;

  private ResponseTime(double mean, double[] quantiles) {
    this.mean = mean;
    this.quantiles = quantiles;
  }

  /**
   * Returns a summary. NaN or infinity stands for a figure that does not exist or is not known.
   *
   * @param mean over the jobs that finish
   * @param quantile over all jobs, an aborted one counting as infinite; asked at {@link #LEVELS}
   */
  public static ResponseTime of(double mean, DoubleUnaryOperator quantile) {
    return new ResponseTime(mean, LEVELS.stream().mapToDouble(quantile::applyAsDouble).toArray());
  }

  /** Returns the mean over the jobs that finish. */
  public OptionalDouble mean() {
    return finite(mean);
  }

  /** Returns the quantile at one of {@link #LEVELS}, unless it falls among the aborted jobs. */
  public OptionalDouble quantile(double level) {
    int index = LEVELS.indexOf(level);
    if (index < 0) {
      throw new IllegalArgumentException(level + " is not one of " + LEVELS);
    }
    return finite(quantiles[index]);
  }

  ResponseTime coarser(long parts) {
    return new ResponseTime(
        mean / parts, Arrays.stream(quantiles).map(ticks -> ticks / parts).toArray());
  }

  private static OptionalDouble finite(double value) {
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
