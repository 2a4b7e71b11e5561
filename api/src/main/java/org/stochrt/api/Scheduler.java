package org.stochrt.api;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A scheduling policy: it says how to rank the pending jobs of a task set. */
public interface Scheduler extends Extension {
  /**
   * Returns the ranking for some tasks. Return the most restricted kind that fits, since that opens
   * the most analyzers and the fastest simulation.
   */
  Ranking ranking(Context context);

  /**
   * Returns what each task may state under {@code parameters}; see {@link Task#parameters()}. Times
   * among them take part in the choice of the tick.
   *
   * @since 1.1
   */
  default List<Option<?>> parameters() {
    return List.of();
  }

  /**
   * Returns whether its {@link Ranking.Dynamic} makes the same schedule at any length of the tick,
   * because it takes each of its times from the tasks or the options. If not, a task set has only
   * the coarse view. Ranks that are fixed for each task or job need not say so.
   *
   * @since 1.2
   */
  default boolean usesExactTime() {
    return false;
  }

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

    /**
     * Returns a task's parameter in whole ticks, if it states it.
     *
     * @throws InputException if a stated resolution does not hold it
     * @since 1.1
     */
    public OptionalLong ticks(Task task, Option<Time> parameter) {
      Optional<Time> time = task.parameters().find(parameter);
      if (time.isPresent() && !timebase.holds(time.get())) {
        throw new InputException(
            "the "
                + parameter.name()
                + " of "
                + task
                + " is not a whole number of ticks of "
                + timebase,
            "change it or the resolution");
      }
      return time.stream().mapToLong(stated -> timebase.ticks(stated, Rounding.DOWN)).findAny();
    }

    /** Returns the values of the policy's options. */
    public Options options() {
      return options;
    }
  }
}
