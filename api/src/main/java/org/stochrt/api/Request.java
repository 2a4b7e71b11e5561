package org.stochrt.api;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;

/** Everything that an {@link Analyzer} is given. */
public final class Request {
  /** How much of a result the caller will use. An analyzer may always give more. */
  public enum Purpose {
    /** All of it. */
    FULL,
    /** The miss probability, but no response times or curve. */
    MISS,
    /** Only whether the task's limits hold, so refining may stop once that is clear. */
    VERDICT
  }

  private final TaskSet taskSet;
  private final List<Task> tasks;
  private final Options options;
  private final long seed;
  private final double budget;
  private final double share;
  private final Purpose purpose;
  private final Executor executor;
  private final int threads;
  private final Monitor monitor;
  private final List<TaskSet> alternatives;
  private final ToDoubleBiFunction<Task, Optional<Objective>> proven;

  private final Map<Object, Object> memo;

  private Request(Builder builder) {
    memo = builder.memo;
    taskSet = builder.taskSet;
    tasks = builder.tasks;
    options = builder.options;
    seed = builder.seed;
    budget = builder.budget;
    share = builder.share;
    purpose = builder.purpose;
    executor = builder.executor;
    threads = builder.threads;
    monitor = builder.monitor;
    alternatives = builder.alternatives;
    proven = builder.proven;
  }

  /** Starts a request for all tasks, on the calling thread, with seed 1 and a budget of 1e10. */
  public static Builder builder(TaskSet taskSet) {
    return new Builder(taskSet);
  }

  /** Starts a copy of this request. */
  public Builder toBuilder() {
    return builder(taskSet)
        .tasks(tasks)
        .options(options)
        .seed(seed)
        .budget(budget)
        .share(share)
        .purpose(purpose)
        .executor(executor, threads)
        .monitor(monitor)
        .alternatives(alternatives)
        .provenBounds(proven)
        .memo(memo);
  }

  /** Returns all the tasks that compete with each other. */
  public TaskSet taskSet() {
    return taskSet;
  }

  /**
   * Returns the same tasks under each policy that is being compared, or nothing outside a
   * comparison. An analyzer that samples should draw the same under all of them, so that their
   * results are paired.
   *
   * @since 1.2
   */
  public List<TaskSet> alternatives() {
    return alternatives;
  }

  /**
   * Returns the least worst-case bound that is already proven for a task, or for one of its
   * objectives, and else 1. An estimate may count what it has not sampled at that.
   *
   * @since 1.2
   */
  public double provenBound(Task task, Optional<Objective> objective) {
    return proven.applyAsDouble(task, objective);
  }

  /**
   * Returns what another request of this analysis has computed for an equal key, or else computes
   * it. Joined cores can share work in this way. The key must hold all that the value depends on.
   *
   * @since 1.2
   */
  public <T> T memoized(Object key, Class<T> type, Supplier<T> computation) {
    List<Object> typed = List.of(type, key);
    Object value = memo.get(typed);
    if (value == null) {
      value = computation.get();
      memo.put(typed, value);
    }
    return type.cast(value);
  }

  /** Returns the tasks whose answers are wanted. */
  public List<Task> tasks() {
    return tasks;
  }

  /** Returns the values of the analyzer's options. */
  public Options options() {
    return options;
  }

  /** Returns the seed of all randomness. */
  public long seed() {
    return seed;
  }

  /**
   * Returns the most work to spend on the whole request. One unit is about a nanosecond on one core
   * of a modest machine. Count it from the input, never from a clock, so that runs repeat.
   */
  public double budget() {
    return budget;
  }

  /** Returns this task set's share of the jobs of a partitioned system; otherwise 1. */
  public double share() {
    return share;
  }

  /** Returns how much of each result will be used. */
  public Purpose purpose() {
    return purpose;
  }

  /**
   * Computes {@code part(0)} to {@code part(count - 1)} on the request's threads, and returns the
   * results in that order. Let the input alone set {@code count}. Calls may be nested.
   */
  public <T> List<T> inParallel(int count, IntFunction<T> part) {
    return Parallel.map(
        executor,
        threads,
        count,
        index -> {
          checkCancelled();
          return part.apply(index);
        });
  }

  /** Reports how far the work is done, from 0 to 1, and then calls {@link #checkCancelled()}. */
  public void progress(double fraction) {
    monitor.progress("", fraction);
    checkCancelled();
  }

  /**
   * Ends the work if the caller wants that. Call it several times a second.
   *
   * @throws CancellationException if the work was cancelled or the thread interrupted
   */
  public void checkCancelled() {
    if (monitor.isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }

  /** Builds a {@link Request}. */
  public static final class Builder {
    private final TaskSet taskSet;
    private List<Task> tasks;
    private Options options = Options.NONE;
    private long seed = 1;
    private double budget = 1e10;
    private double share = 1;
    private Purpose purpose = Purpose.FULL;
    private Executor executor = Runnable::run;
    private int threads = 1;
    private Monitor monitor = Monitor.NONE;
    private List<TaskSet> alternatives = List.of();
    private ToDoubleBiFunction<Task, Optional<Objective>> proven = (task, objective) -> 1;

    private Map<Object, Object> memo = new ConcurrentHashMap<>();

    private Builder(TaskSet taskSet) {
      this.taskSet = taskSet;
      this.tasks = taskSet.tasks();
    }

    /** Sets the tasks wanted, which belong to the task set. */
    public Builder tasks(List<Task> wanted) {
      tasks = List.copyOf(wanted);
      return this;
    }

    /** Sets the analyzer's options. */
    public Builder options(Options values) {
      options = values;
      return this;
    }

    /** Sets the seed. */
    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** Sets the most work to spend. */
    public Builder budget(double work) {
      budget = work;
      return this;
    }

    /** Sets this task set's share of the jobs of a partitioned system. */
    public Builder share(double fraction) {
      share = fraction;
      return this;
    }

    /** Sets how much of each result will be used. */
    public Builder purpose(Purpose use) {
      purpose = use;
      return this;
    }

    /** Sets where parallel work runs, and on how many threads, the calling one included. */
    public Builder executor(Executor pool, int threadCount) {
      executor = pool;
      threads = threadCount;
      return this;
    }

    /** Sets who follows the work. */
    public Builder monitor(Monitor observer) {
      monitor = observer;
      return this;
    }

    /**
     * Sets {@link Request#alternatives()}.
     *
     * @since 1.2
     */
    public Builder alternatives(List<TaskSet> sets) {
      alternatives = List.copyOf(sets);
      return this;
    }

    /**
     * Sets {@link Request#provenBound}.
     *
     * @since 1.2
     */
    public Builder provenBounds(ToDoubleBiFunction<Task, Optional<Objective>> bounds) {
      proven = bounds;
      return this;
    }

    /**
     * Sets where {@link Request#memoized} keeps values. The map is thread-safe, and may forget.
     *
     * @since 1.2
     */
    public Builder memo(Map<Object, Object> values) {
      memo = values;
      return this;
    }

    /** Returns the request. */
    public Request build() {
      return new Request(this);
    }
  }
}
