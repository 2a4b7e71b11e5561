package org.stochrt.simulator.schedule;

/** The jobs of one window. Each that has ended is shown once, and the others come again. */
public interface Outcomes {
  /** The response time of a job that was aborted or shed. */
  long UNFINISHED = -1;

  /** Returns the first of a task's jobs. They go on to the first of the next task's. */
  int start(int task);

  /** Returns whether a job has finished, or was aborted or shed. */
  boolean hasEnded(int job);

  /** Returns the response time of a job that has ended, or {@link #UNFINISHED}. */
  long response(int job);

  /** Returns 1 if a job that has ended missed its deadline, and otherwise 0. */
  int misses(int job);

  /** Returns a job's nominal release, on a clock that is turned back once it passes 2^48. */
  long nominal(int job);
}
