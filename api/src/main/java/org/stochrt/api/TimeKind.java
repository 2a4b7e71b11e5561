package org.stochrt.api;

/**
 * One of the times that describe a task, with the way in which it is rounded to ticks.
 *
 * @since 1.1
 */
public enum TimeKind {
  /** The time between releases, rounded down. */
  PERIOD,
  /** The first release, rounded down. */
  OFFSET,
  /** The relative deadline, rounded down. */
  DEADLINE,
  /** The release delay, rounded up. */
  JITTER,
  /** The execution time, rounded up. */
  EXECUTION
}
