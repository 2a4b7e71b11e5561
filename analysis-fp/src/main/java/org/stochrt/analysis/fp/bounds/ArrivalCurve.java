package org.stochrt.analysis.fp.bounds;

/**
 * The releases of a task that stem from one task with a period.
 *
 * @param period the shortest gap there
 * @param jitter how far apart two of them can lie, each counted from its release there
 * @param triggered whether that delay depends on execution times
 */
record ArrivalCurve(double period, double jitter, boolean triggered) {
  /** Returns the most in a time of some length. */
  double within(double length) {
    return Math.ceil((length + jitter) / period);
  }

  /** Returns the part of the jitter that depends on execution times. */
  double inherited() {
    return triggered ? jitter : 0;
  }
}
