package org.stochrt.analysis.fp.bounds;

import java.util.stream.IntStream;

/** Bounds on log E exp(θS) at one tilt, where S is the sum of a number of successive jobs. */
final class CumulantGrowth {
  /** The cumulant of n jobs is at most intercept + n × slope, for every n. */
  final double slope;

  final double intercept;

  private final double[] first;
  private final double offset;

  /** Takes the cumulants of the first few n, and the line offset + n × slope for all others. */
  CumulantGrowth(double[] first, double offset, double slope) {
    this.first = first;
    this.offset = offset;
    this.slope = Math.max(0, slope);
    intercept =
        IntStream.range(0, first.length)
            .mapToDouble(n -> first[n] - n * this.slope)
            .reduce(offset, Math::max);
  }

  double of(long jobs) {
    return jobs < first.length ? first[(int) jobs] : offset + jobs * slope;
  }
}
