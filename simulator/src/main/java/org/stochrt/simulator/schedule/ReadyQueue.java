package org.stochrt.simulator.schedule;

import java.util.function.IntPredicate;

/** Pending jobs in the order of their rank. Among equals, the one added first comes first. */
interface ReadyQueue {
  /** Stands for no job. */
  int NONE = -1;

  /** Follows the jobs to their new indices, which are below {@code capacity}. */
  void renumber(int[] moved, int capacity);

  void add(int job);

  /** Returns the job of the best rank, or {@link #NONE}. */
  int first();

  void removeFirst();

  /** Keeps the first job first, whatever is added later. */
  void pinFirst();

  /** Shows each job to a test, best first, and removes those that pass it. */
  void removeIf(IntPredicate test);

  /** Takes the ranks again, after the clock was turned back. */
  void rerank();
}
