package org.stochrt.formats.recording;

/**
 * The nominal releases of a periodic thread, by the recording's clock. No wake-up comes early, so
 * the grid runs along the earliest ones.
 *
 * @param phase the time of slot 0
 * @param error how far the period could be changed before the wake-ups showed it
 * @param tolerance how late a wake-up may be and still count as on the grid
 */
record ReleaseGrid(double phase, double period, double error, double tolerance) {
  /** Returns whether a wake-up is on the grid. */
  boolean holds(long time) {
    return lateness(time) <= tolerance;
  }

  double lateness(long time) {
    return time - timeOf(slotBy(time));
  }

  /** Returns by how much the grid may be off. */
  private double slack() {
    return Math.min(ThreadTimeline.INSTANT, period / 100);
  }

  /** Returns the last slot that may have come by a time. */
  long slotBy(long time) {
    return (long) Math.floor((time + slack() - phase) / period);
  }

  /** Returns the last slot that has surely come before a time. */
  long slotBefore(long time) {
    return (long) Math.floor((time - slack() - phase) / period);
  }

  double timeOf(long slot) {
    return phase + slot * period;
  }
}
