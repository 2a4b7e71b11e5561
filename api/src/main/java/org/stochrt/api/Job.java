package org.stochrt.api;

/** A pending job as a {@link Ranking.Dynamic} sees it. Times are in ticks, relative to now. */
public interface Job {
  /** Returns the job's task. */
  Task task();

  /** Returns the time since its release. */
  long age();

  /** Returns the time to its deadline, which is negative once it is late. */
  long timeToDeadline();

  /** Returns the work that it truly has left. */
  long remaining();

  /** Returns the work done so far. Needs {@link History#EXECUTED}. */
  long executed();

  /**
   * Returns a number that orders the pending jobs as a queue, lowest first. A job joins the back as
   * it is released, and again when its {@link Ranking.Dynamic#turn()} ends. Only the order has
   * meaning. Needs {@link History#QUEUE_POSITION}.
   */
  long queuePosition();

  /** Facts about a job's past that cost extra to keep. */
  enum History {
    /** {@link Job#executed()}. */
    EXECUTED,
    /** {@link Job#queuePosition()}. */
    QUEUE_POSITION
  }
}
