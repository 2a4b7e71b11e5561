package org.stochrt.analysis.fp.bounds;

import org.stochrt.api.Details;
import org.stochrt.api.Question;
import org.stochrt.api.Result;

/** A bound on the miss probability, and the length of the window that gave it. */
record WindowBound(double probability, long window) {
  /** Covers the round-off of sums of positive terms. */
  private static final double MARGIN = 1 + 1e-11;

  /** Returns a computed probability as one that is certain not to be too low, and so never 0. */
  static double safe(double probability) {
    return Math.min(1, Math.max(Result.SMALLEST, probability * MARGIN));
  }

  WindowBound orBetter(double other, long t) {
    return other < probability ? new WindowBound(other, t) : this;
  }

  Result.Builder result() {
    return Result.bound(Question.WORST_CASE, 0, probability)
        .details(Details.builder().time("window", (double) window).build());
  }
}
