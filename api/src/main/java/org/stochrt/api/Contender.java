package org.stochrt.api;

/**
 * A pending job in a decision of a {@link Ranking.Stateful}. Each decision starts afresh: rank 0,
 * not held, and no wish to be woken.
 *
 * @since 1.1
 */
public interface Contender extends Job {
  /** Returns whether it ran up to now. */
  boolean isRunning();

  /** Sets its rank. The lowest ranks run. */
  void rank(long rank);

  /** Keeps it off every core until the next decision, even if it cannot be preempted. */
  void hold();

  /** Ends it now. It counts as a miss that was aborted. */
  void drop();

  /** Asks for a decision in this many ticks at the latest, 1 at least. */
  void wakeAfter(long ticks);

  /** Asks the same, but only if this decision gives the job a core. */
  void wakeAfterRunning(long ticks);
}
