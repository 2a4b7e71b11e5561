package org.stochrt.api;

import static java.util.Objects.requireNonNull;

import java.util.List;

/**
 * Tasks that compete for one core, or for several under one global policy, in the order of their
 * file. A partitioned system is one task set for each core.
 */
public final class TaskSet {
  private final List<Task> tasks;
  private final int cores;
  private final Timebase timebase;
  private final Scheduler scheduler;
  private final Options options;
  private final Ranking ranking;

  private TaskSet(Builder builder) {
    tasks = builder.tasks;
    cores = builder.cores;
    timebase = builder.timebase;
    scheduler = builder.scheduler;
    options = builder.options;
    if (tasks.isEmpty() || cores < 1) {
      throw new IllegalArgumentException("a task set needs a task and a core");
    }
    ranking =
        requireNonNull(
            scheduler.ranking(new Scheduler.Context(tasks, cores, timebase, options)), "ranking");
  }

  /** Starts a task set on one core, with plain ticks and the policy's default options. */
  public static Builder builder(Scheduler scheduler, List<Task> tasks) {
    return new Builder(scheduler, tasks);
  }

  /** Returns other tasks under the same policy, cores and timebase. */
  public TaskSet withTasks(List<Task> others) {
    return builder(scheduler, others).cores(cores).timebase(timebase).options(options).build();
  }

  /** Returns the tasks, in the order that breaks the last tie between two jobs. */
  public List<Task> tasks() {
    return tasks;
  }

  /** Returns the number of cores that the tasks share. */
  public int cores() {
    return cores;
  }

  /** Returns the length of a tick. */
  public Timebase timebase() {
    return timebase;
  }

  /** Returns the policy's name, for messages. Decide by {@link #ranking()}, never by this. */
  public String policy() {
    return scheduler.name();
  }

  /** Returns how the policy ranks the jobs of these tasks. */
  public Ranking ranking() {
    return ranking;
  }

  /** Builds a {@link TaskSet}. */
  public static final class Builder {
    private final Scheduler scheduler;
    private final List<Task> tasks;
    private int cores = 1;
    private Timebase timebase = Timebase.TICKS;
    private Options options = Options.NONE;

    private Builder(Scheduler scheduler, List<Task> tasks) {
      this.scheduler = scheduler;
      this.tasks = List.copyOf(tasks);
    }

    /** Sets the number of cores, all under one policy. */
    public Builder cores(int count) {
      cores = count;
      return this;
    }

    /** Sets the length of a tick. */
    public Builder timebase(Timebase base) {
      timebase = base;
      return this;
    }

    /** Sets the policy's options. */
    public Builder options(Options values) {
      options = values;
      return this;
    }

    /** Returns the task set. */
    public TaskSet build() {
      return new TaskSet(this);
    }
  }
}
