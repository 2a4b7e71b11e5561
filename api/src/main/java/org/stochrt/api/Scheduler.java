package org.stochrt.api;

import java.util.List;

/** A scheduling policy: it says how to rank the pending jobs of a task set. */
public interface Scheduler extends Extension {
  /**
   * Returns the ranking for some tasks. Return the most restricted kind that fits, since that opens
   * the most analyzers and the fastest simulation.
   */
  Ranking ranking(Context context);

  /** What a policy knows before the first job. */
  final class Context {
    private final List<Task> tasks;
    private final int cores;
    private final Timebase timebase;
    private final Options options;

    Context(List<Task> tasks, int cores, Timebase timebase, Options options) {
      this.tasks = tasks;
      this.cores = cores;
      this.timebase = timebase;
      this.options = options;
    }

    /** Returns the tasks that compete with each other. */
    public List<Task> tasks() {
      return tasks;
    }

    /** Returns the number of cores that they share. */
    public int cores() {
      return cores;
    }

    /** Returns the length of a tick. */
    public Timebase timebase() {
      return timebase;
    }

    /** Returns the values of the policy's options. */
    public Options options() {
      return options;
    }
  }
}
