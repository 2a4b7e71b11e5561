package org.stochrt.simulator.estimate;

/**
 * One task's outcomes in a stretch of time. A job counts when it finishes in time or when its
 * deadline passes, so one that waits for ever counts too.
 *
 * @param jobs the jobs that met or missed their deadline
 * @param misses those that missed it
 * @param unfinished the jobs that were aborted or shed
 * @param responseSum the sum of the response times of the jobs that finished
 * @param finished those response times
 */
record Batch(long jobs, long misses, long unfinished, double responseSum, ResponseCounts finished) {
  /** Returns the jobs that finished or were dropped. */
  long ended() {
    return finished.total() + unfinished;
  }
}
