package org.stochrt.simulator.estimate;

import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Timebase;

/** The parts of a distribution that a run sees all the time, and those that it may never draw. */
final class TailMoments {
  private static final int MOST_POINTS = 4096;
  private static final double SLICE = 0.25;
  private static final double NEGLIGIBLE = 1e-30;

  private TailMoments() {}

  /** Returns the variance with each part of a time capped, so a rare huge value counts little. */
  static double clippedVariance(Distribution time, double cap) {
    return time.summands().stream().mapToDouble(part -> clippedVarianceOfPart(part, cap)).sum();
  }

  private static double clippedVarianceOfPart(Distribution time, double cap) {
    if (time.max() <= cap) {
      return time.variance();
    }
    long limit = (long) Math.min(cap, (double) Timebase.MAX_TICKS);
    long step = time.points(1, limit) <= MOST_POINTS ? 1 : 1 + limit / MOST_POINTS;
    Pmf cells = time.mass(step, Rounding.DOWN, limit);
    double mean = cells.tail() * cap;
    for (int i = 0; i < cells.size(); i++) {
      mean += cells.probability(i) * cells.value(i) * step;
    }
    double variance = cells.tail() * (cap - mean) * (cap - mean);
    for (int i = 0; i < cells.size(); i++) {
      variance += cells.probability(i) * Math.pow((double) cells.value(i) * step - mean, 2);
    }
    return Math.min(time.variance(), variance);
  }

  /**
   * Returns no less than E[(min(X, cap) − x)⁺], where X exceeds x with at most this probability.
   */
  static double excess(Distribution time, double probability, double cap) {
    return excessOver(time, (double) time.upperQuantile(probability), cap);
  }

  /** Returns the same for a given x. */
  static double excessOver(Distribution time, double least, double cap) {
    double from = least;
    double sum = 0;
    for (double mass = time.survival(from); mass > NEGLIGIBLE && from < cap; ) {
      double to = Math.min(cap, (double) time.upperQuantile(SLICE * mass));
      sum += mass * Math.max(0, to - from);
      from = Math.max(from, to);
      mass = Math.min(SLICE * mass, time.survival(from));
    }
    return sum;
  }
}
