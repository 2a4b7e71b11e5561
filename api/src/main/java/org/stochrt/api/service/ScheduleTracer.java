package org.stochrt.api.service;

import org.stochrt.api.Analyzer;
import org.stochrt.api.InputException;
import org.stochrt.api.Request;
import org.stochrt.api.Task;

/** An analyzer that can show one schedule, event by event. */
public interface ScheduleTracer extends Analyzer {
  /**
   * Runs the request's task set from an empty start at time 0, for as long as the listener wants.
   * It is called on the calling thread, in order of time; a stretch of running is reported at its
   * end.
   *
   * @throws InputException if the schedule cannot be run or held in memory
   */
  void trace(Request request, Listener listener);

  /**
   * Returns whether it shows, in place of an ordinary schedule, a typical one in which the first of
   * {@link Request#tasks()} misses a deadline, however rare that is.
   *
   * @since 1.1
   */
  default boolean showsMiss() {
    return false;
  }

  /** Follows a schedule. Times are absolute ticks, and each task's jobs count from 0. */
  interface Listener {
    /** Returns whether to go on, asked before each instant at which something happens. */
    boolean proceed(long now);

    /** A job was released, at {@code release} after its jitter. */
    void released(Task task, long job, long nominal, long release, long deadline, long execution);

    /** A job ran on a core, counted from 0, without a break. */
    void ran(Task task, long job, int core, long from, long to);

    /** A job finished, or was aborted. */
    void ended(Task task, long job, long time, boolean aborted);

    /**
     * A job was dropped for its task's limit on pending jobs. By default that is told as an abort.
     *
     * @since 1.2
     */
    default void dropped(Task task, long job, long time) {
      ended(task, job, time, true);
    }

    /**
     * A job slept, in a wait or a join.
     *
     * @since 1.2
     */
    default void slept(Task task, long job, long from, long to) {}

    /**
     * A job held a lock.
     *
     * @since 1.2
     */
    default void held(Task task, long job, String lock, long from, long to) {}

    /**
     * A job signalled a job of another task, which is released later in this instant. Either task
     * may be on a joined core.
     *
     * @since 1.2
     */
    default void signalled(Task task, long job, Task target, long targetJob, long time) {}
  }
}
