package org.stochrt.analysis.fp;

import org.stochrt.model.Cost;

/** The prices of the operations of the fixed-priority analyses. */
public enum FixedPriorityCost implements Cost {
  // The bounds over windows

  /** One task in a window that is tried. */
  WINDOW_TERM(25),
  /** One point of a generating function. */
  CUMULANT_POINT(25),
  /** A product of two points in a direct sum. */
  PAIR(3),
  /** Starting the sums that raise a distribution to a power, for each factor of e. */
  SQUARING(300),
  /** Starting to merge the copies of a tilted sum. */
  MERGE(60),
  /** A visit to one of their points. */
  MERGED_POINT(4),
  /** One partial sum of the largest jobs. */
  PARTIAL_SUM(60),
  /** One point of a distribution at one frequency. */
  ROOT_OF_UNITY(6),
  /** Weighing one frequency. */
  FREQUENCY(20),
  /** One cell of a Fourier transform. */
  TRANSFORM_CELL(25),

  // Response-time analysis

  /** One task's demand in a busy period. */
  DEMAND_TERM(5),

  // Forecasts, for each task of a level or each result

  /** A task in a usual busy period. */
  BUSY_PERIOD_TASK(2e3),
  /** A task in the windows of a bound that needs no convolution. */
  WINDOWS_TASK(2e4),
  /** A heavy-traffic miss probability at a fixed deadline. */
  HEAVY_MISS(5e5),
  /** The same with its response times. */
  HEAVY_CURVE(8e6);

  private final double price;

  FixedPriorityCost(double price) {
    this.price = price;
  }

  @Override
  public double once() {
    return price;
  }
}
