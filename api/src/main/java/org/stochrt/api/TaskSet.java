package org.stochrt.api;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Tasks that compete for one core, or for several under one global policy, in the order of their
 * file. A partitioned system is one task set for each core.
 */
public final class TaskSet {
  private final List<Task> tasks;
  private final Timebase timebase;
  private final Processor usual;
  private final Map<String, Processor> processors = new LinkedHashMap<>();
  private final Processor own;
  private final Ranking ranking;
  private final Locking locking;
  private final List<Chain> chains;
  private final List<Task> joined;

  private TaskSet(Builder builder) {
    tasks = builder.tasks;
    timebase = builder.timebase;
    usual = Processor.of("", builder.scheduler, builder.options, builder.cores);
    builder.processors.forEach(processor -> processors.put(processor.label(), processor));
    locking = builder.locking;
    chains = builder.chains;
    joined = builder.joined.isEmpty() ? tasks : builder.joined;
    if (tasks.isEmpty() || builder.cores < 1) {
      throw new IllegalArgumentException("a task set needs a task and a core");
    }
    own = processor(tasks.get(0).core());
    ranking =
        requireNonNull(
            own.scheduler()
                .ranking(new Scheduler.Context(tasks, own.cores(), timebase, own.options())),
            "ranking");
  }

  /** Starts a task set on one core, with plain ticks and the policy's default options. */
  public static Builder builder(Scheduler scheduler, List<Task> tasks) {
    return new Builder(scheduler, tasks);
  }

  /**
   * Returns other tasks on their own processor, with the same timebase and locking. They replace
   * those of their names among the {@link #joined()} tasks, and a chain stays if its tasks do.
   */
  public TaskSet withTasks(List<Task> others) {
    Map<String, Task> byName = new LinkedHashMap<>();
    if (joined.size() > tasks.size()) {
      joined.forEach(task -> byName.put(task.name(), task));
    }
    others.forEach(task -> byName.put(task.name(), task));
    return builder(usual.scheduler(), others)
        .cores(usual.cores())
        .timebase(timebase)
        .options(usual.options())
        .processors(processors())
        .locking(locking)
        .joined(byName.size() > others.size() ? List.copyOf(byName.values()) : List.of())
        .chains(chains.stream().filter(chain -> byName.keySet().containsAll(chain.path())).toList())
        .build();
  }

  /** Returns the tasks, in the order that breaks the last tie between two jobs. */
  public List<Task> tasks() {
    return tasks;
  }

  /** Returns the number of cores that the tasks share. */
  public int cores() {
    return own.cores();
  }

  /**
   * Returns the processors that are described, whether or not they are joined to this one.
   *
   * @since 1.2
   */
  public List<Processor> processors() {
    return List.copyOf(processors.values());
  }

  /**
   * Returns the processor of a label. All that are not described share one description, with an
   * empty label.
   *
   * @since 1.2
   */
  public Processor processor(String label) {
    return processors.getOrDefault(label, usual);
  }

  /** Returns the length of a tick. */
  public Timebase timebase() {
    return timebase;
  }

  /** Returns the policy's name, for messages. Decide by {@link #ranking()}, never by this. */
  public String policy() {
    return own.scheduler().name();
  }

  /** Returns how the policy ranks the jobs of these tasks. */
  public Ranking ranking() {
    return ranking;
  }

  /**
   * Returns the protocol of the locks.
   *
   * @since 1.1
   */
  public Locking locking() {
    return locking;
  }

  /**
   * Returns these tasks and those of every other core that a trigger or a chain joins to this one,
   * in the order of their file. Each runs on the core of its {@link Task#core()}.
   *
   * @since 1.1
   */
  public List<Task> joined() {
    return joined;
  }

  /**
   * Returns a task's bursts, and then the chains that end at it.
   *
   * @since 1.1
   */
  public List<Objective> objectives(Task task) {
    return Stream.<Objective>concat(
            task.bursts().stream().distinct(),
            chains.stream().filter(chain -> chain.last().equals(task.name())))
        .toList();
  }

  /** Builds a {@link TaskSet}. */
  public static final class Builder {
    private final Scheduler scheduler;
    private final List<Task> tasks;
    private int cores = 1;
    private Timebase timebase = Timebase.TICKS;
    private Options options = Options.NONE;
    private Locking locking = Locking.CEILING;
    private List<Chain> chains = List.of();
    private List<Task> joined = List.of();
    private List<Processor> processors = List.of();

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

    /**
     * Sets the protocol of the locks.
     *
     * @since 1.1
     */
    public Builder locking(Locking protocol) {
      locking = protocol;
      return this;
    }

    /**
     * Sets the chains, whose paths name {@link TaskSet#joined()} tasks.
     *
     * @since 1.1
     */
    public Builder chains(List<Chain> all) {
      chains = List.copyOf(all);
      return this;
    }

    /**
     * Sets the tasks of all cores that are joined to this one, its own included.
     *
     * @since 1.1
     */
    public Builder joined(List<Task> all) {
      joined = List.copyOf(all);
      return this;
    }

    /**
     * Describes some labels. The policy, its options and the cores of this builder then hold for
     * the others.
     *
     * @since 1.2
     */
    public Builder processors(List<Processor> all) {
      processors = List.copyOf(all);
      return this;
    }

    /** Returns the task set. */
    public TaskSet build() {
      return new TaskSet(this);
    }
  }
}
