package org.stochrt.api;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** A task, with every time in whole ticks. Two tasks are equal only if they are the same object. */
public final class Task {
  private final String name;
  private final Distribution period;
  private final Distribution execution;
  private final OptionalLong deadline;
  private final boolean deadlineFollowsPeriod;
  private final long offset;
  private final Optional<Distribution> jitter;
  private final long priority;
  private final String core;
  private final String clock;
  private final OnMiss onMiss;
  private final boolean preemptible;
  private final Map<Question, Double> limits;
  private final Options parameters;
  private final List<CriticalSection> sections;
  private final boolean sequential;
  private final boolean message;
  private final Optional<Steps<Distribution>> steps;
  private final List<String> triggers;
  private final List<String> signallers;
  private final Optional<String> trigger;
  private final OptionalInt maxPending;
  private final OptionalInt keepLast;
  private final Optional<Reservation> reservation;
  private final List<Burst> bursts;

  private Task(Builder builder) {
    name = builder.name;
    period = builder.period;
    execution = builder.execution;
    deadline =
        builder.deadline.isEmpty() && period.isConstant()
            ? OptionalLong.of((long) period.min())
            : builder.deadline;
    // Measured gaps that happen to be alike stand for others that are not.
    deadlineFollowsPeriod = builder.deadline.isEmpty() && period.measurements().isPresent();
    offset = builder.offset;
    jitter = builder.jitter.filter(delay -> delay.max() > 0);
    priority = builder.priority;
    core = builder.core;
    clock = builder.clock;
    onMiss = builder.onMiss;
    preemptible = builder.preemptible;
    limits = Map.copyOf(builder.limits);
    parameters = builder.parameters;
    sections = builder.sections;
    sequential = builder.sequential;
    message = builder.message;
    steps = builder.steps;
    triggers = builder.triggers;
    signallers = builder.signallers;
    trigger = Stream.concat(triggers.stream(), signallers.stream()).findFirst();
    maxPending = builder.maxPending;
    keepLast = builder.keepLast;
    reservation = builder.reservation;
    bursts = builder.bursts;
    if (period.min() < 1 || offset < 0 || deadline.orElse(0) < 0) {
      throw new IllegalArgumentException(name + " has a period below one tick, or a negative time");
    }
  }

  /** Starts a task from distributions that take whole values only. */
  public static Builder builder(String name, Distribution period, Distribution execution) {
    return new Builder(name, period, execution);
  }

  /** Starts a copy of this task. */
  public Builder toBuilder() {
    var copy = new Builder(name, period, execution);
    copy.deadline = deadlineFollowsPeriod ? OptionalLong.empty() : deadline;
    copy.jitter = jitter;
    copy.limits.putAll(limits);
    copy.steps = steps;
    copy.triggers = triggers;
    copy.signallers = signallers;
    copy.maxPending = maxPending;
    copy.keepLast = keepLast;
    copy.reservation = reservation;
    return copy.offset(offset)
        .parameters(parameters)
        .sections(sections)
        .sequential(sequential)
        .message(message)
        .bursts(bursts)
        .priority(priority)
        .core(core)
        .clock(clock)
        .onMiss(onMiss)
        .preemptible(preemptible);
  }

  /** Returns the name, which is unique in its task set. */
  public String name() {
    return name;
  }

  /** Returns the time between nominal releases, which is one tick at least. */
  public Distribution period() {
    return period;
  }

  /**
   * Returns the execution time, which sums up the runs of any {@link #steps()}. Without steps, a
   * job of length zero finishes as it is released.
   */
  public Distribution execution() {
    return execution;
  }

  /**
   * Returns the deadline after the nominal release. It is empty only when the period is random and
   * each job's deadline is the next nominal release.
   */
  public OptionalLong deadline() {
    return deadline;
  }

  /** Returns the shortest deadline that a job can have. */
  public long minDeadline() {
    return deadline.orElse((long) period.min());
  }

  /** Returns the longest deadline that a job can have, which may be infinite. */
  public double maxDeadline() {
    return deadline.isPresent() ? (double) deadline.getAsLong() : period.max();
  }

  /** Returns the first nominal release. */
  public long offset() {
    return offset;
  }

  /** Returns the delay from a nominal release to the release itself, unless it is always 0. */
  public Optional<Distribution> jitter() {
    return jitter;
  }

  /** Returns the stated priority. Here a lower number always wins, whatever the file says. */
  public long priority() {
    return priority;
  }

  /** Returns the label of the task's core, or the empty string. */
  public String core() {
    return core;
  }

  /**
   * Returns the name of the clock that releases its jobs, which is empty for the usual one. Offsets
   * count only within one clock.
   *
   * @since 1.2
   */
  public String clock() {
    return clock;
  }

  /** Returns what becomes of a late job. */
  public OnMiss onMiss() {
    return onMiss;
  }

  /** Returns whether a job can lose its core once it has started. */
  public boolean preemptible() {
    return preemptible;
  }

  /** Returns the highest miss probability allowed for a question, if one is stated. */
  public OptionalDouble limit(Question question) {
    Double limit = limits.get(question);
    return limit == null ? OptionalDouble.empty() : OptionalDouble.of(limit);
  }

  /**
   * Returns what the task states of its policy's {@link Scheduler#parameters()}.
   *
   * @since 1.1
   */
  public Options parameters() {
    return parameters;
  }

  /**
   * Returns the critical sections of each job, which lie apart or are properly nested.
   *
   * @since 1.1
   */
  public List<CriticalSection> sections() {
    return sections;
  }

  /**
   * Returns whether a job starts only once the one before has ended. That is so in a reservation.
   *
   * @since 1.1
   */
  public boolean isSequential() {
    return sequential || reservation.isPresent();
  }

  /**
   * Returns whether its jobs are frames on a bus, which carry the data as of their release.
   *
   * @since 1.2
   */
  public boolean isMessage() {
    return message;
  }

  /**
   * Returns the name of the task whose jobs release this one's, or of the first of several. {@link
   * #period()} then gives only the highest mean rate: as a rule it is that of the task at the root.
   *
   * @since 1.1
   */
  public Optional<String> trigger() {
    return trigger;
  }

  /**
   * Returns the tasks that must each have finished a job since the last release, for the next one.
   *
   * @since 1.2
   */
  public List<String> triggers() {
    return triggers;
  }

  /**
   * Returns the tasks that have a step which signals this one.
   *
   * @since 1.2
   */
  public List<String> signallers() {
    return signallers;
  }

  /**
   * Returns the steps of a job, unless it only runs.
   *
   * @since 1.2
   */
  public Optional<Steps<Distribution>> steps() {
    return steps;
  }

  /**
   * Returns the number of unfinished jobs at which a release is dropped.
   *
   * @since 1.2
   */
  public OptionalInt maxPending() {
    return maxPending;
  }

  /**
   * Returns the number of jobs that have not started at which a release drops the oldest.
   *
   * @since 1.2
   */
  public OptionalInt keepLast() {
    return keepLast;
  }

  /**
   * Returns the server in which the task runs.
   *
   * @since 1.1
   */
  public Optional<Reservation> reservation() {
    return reservation;
  }

  /**
   * Returns the bursts of misses that are asked about.
   *
   * @since 1.1
   */
  public List<Burst> bursts() {
    return bursts;
  }

  /** Returns whether any limit is stated. */
  public boolean hasLimit() {
    return !limits.isEmpty();
  }

  /** Returns the mean utilization: the mean execution time over the mean period. */
  public double utilization() {
    return execution.mean() / period.mean();
  }

  /** Returns the longest execution time over the shortest period, which may be infinite. */
  public double maxUtilization() {
    return execution.max() / period.min();
  }

  /** Returns the name. */
  @Override
  public String toString() {
    return name;
  }

  /** Builds a {@link Task}. By default it is preemptible and aborted at its next release. */
  public static final class Builder {
    private final String name;
    private final Map<Question, Double> limits = new EnumMap<>(Question.class);
    private Distribution period;
    private Distribution execution;
    private OptionalLong deadline = OptionalLong.empty();
    private long offset;
    private Optional<Distribution> jitter = Optional.empty();
    private long priority;
    private String core = "";
    private String clock = "";
    private OnMiss onMiss = OnMiss.ABORT;
    private boolean preemptible = true;
    private Options parameters = Options.NONE;
    private List<CriticalSection> sections = List.of();
    private boolean sequential;
    private boolean message;
    private Optional<Steps<Distribution>> steps = Optional.empty();
    private List<String> triggers = List.of();
    private List<String> signallers = List.of();
    private OptionalInt maxPending = OptionalInt.empty();
    private OptionalInt keepLast = OptionalInt.empty();
    private Optional<Reservation> reservation = Optional.empty();
    private List<Burst> bursts = List.of();

    private Builder(String name, Distribution period, Distribution execution) {
      this.name = name;
      this.period = period;
      this.execution = execution;
    }

    /**
     * Replaces the time between releases.
     *
     * @since 1.1
     */
    public Builder period(Distribution ticks) {
      period = ticks;
      return this;
    }

    /** Replaces the execution time, and any steps. */
    public Builder execution(Distribution ticks) {
      steps = Optional.empty();
      execution = ticks;
      return this;
    }

    /** Sets the relative deadline. */
    public Builder deadline(long ticks) {
      deadline = OptionalLong.of(ticks);
      return this;
    }

    /** Sets the first nominal release. */
    public Builder offset(long ticks) {
      offset = ticks;
      return this;
    }

    /** Sets the release delay. */
    public Builder jitter(Distribution ticks) {
      jitter = Optional.of(ticks);
      return this;
    }

    /** Sets the priority; a lower number wins. Tasks left at the default of 0 are tied. */
    public Builder priority(long number) {
      priority = number;
      return this;
    }

    /** Sets the label of the core. */
    public Builder core(String label) {
      core = label;
      return this;
    }

    /**
     * Names the clock.
     *
     * @since 1.2
     */
    public Builder clock(String label) {
      clock = label;
      return this;
    }

    /** Sets what becomes of a late job. */
    public Builder onMiss(OnMiss action) {
      onMiss = action;
      return this;
    }

    /** Sets whether a job can lose its core. */
    public Builder preemptible(boolean allowed) {
      preemptible = allowed;
      return this;
    }

    /** Sets the highest miss probability allowed for a question. */
    public Builder limit(Question question, double probability) {
      limits.put(question, probability);
      return this;
    }

    /**
     * Sets the values of the policy's parameters.
     *
     * @since 1.1
     */
    public Builder parameters(Options values) {
      parameters = values;
      return this;
    }

    /**
     * Sets the critical sections.
     *
     * @since 1.1
     */
    public Builder sections(List<CriticalSection> all) {
      sections = List.copyOf(all);
      return this;
    }

    /**
     * Sets whether a job waits for the one before.
     *
     * @since 1.1
     */
    public Builder sequential(boolean inOrder) {
      sequential = inOrder;
      return this;
    }

    /**
     * Sets {@link Task#isMessage()}.
     *
     * @since 1.2
     */
    public Builder message(boolean sent) {
      message = sent;
      return this;
    }

    /**
     * Names the task that releases this one, which needs a deadline, and has no jitter.
     *
     * @since 1.1
     */
    public Builder trigger(String task) {
      return releasedBy(List.of(task), List.of());
    }

    /**
     * Sets {@link Task#triggers()} and {@link Task#signallers()}.
     *
     * @since 1.2
     */
    public Builder releasedBy(List<String> after, List<String> signalling) {
      triggers = List.copyOf(after);
      signallers = List.copyOf(signalling);
      return this;
    }

    /**
     * Sets the steps, whose runs the execution time must sum up.
     *
     * @since 1.2
     */
    public Builder steps(Steps<Distribution> all) {
      steps = Optional.of(all);
      return this;
    }

    /**
     * Sets {@link Task#maxPending()}.
     *
     * @since 1.2
     */
    public Builder maxPending(int jobs) {
      maxPending = OptionalInt.of(jobs);
      return this;
    }

    /**
     * Sets {@link Task#keepLast()}.
     *
     * @since 1.2
     */
    public Builder keepLast(int jobs) {
      keepLast = OptionalInt.of(jobs);
      return this;
    }

    /**
     * Sets the server.
     *
     * @since 1.1
     */
    public Builder reservation(Reservation server) {
      reservation = Optional.of(server);
      return this;
    }

    /**
     * Sets the bursts to ask about.
     *
     * @since 1.1
     */
    public Builder bursts(List<Burst> all) {
      bursts = List.copyOf(all);
      return this;
    }

    /** Returns the task. */
    public Task build() {
      return new Task(this);
    }
  }
}
