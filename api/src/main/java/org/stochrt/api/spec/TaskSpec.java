package org.stochrt.api.spec;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Burst;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Question;
import org.stochrt.api.Reservation;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;

/** A task as stated. Whatever is left out takes its default when the task is put into ticks. */
public final class TaskSpec {
  private static final DistributionSpec ZERO = DistributionSpec.constant("0");

  private final Builder stated;

  private TaskSpec(Builder builder) {
    stated = builder.copy();
  }

  /** Starts a task. */
  public static Builder builder(String name, DistributionSpec period, DistributionSpec execution) {
    return new Builder(name, period, execution);
  }

  /**
   * Starts a sequential task with steps. Signals release it, unless it is given a period or comes
   * after others.
   *
   * @since 1.2
   */
  public static Builder builder(String name, Steps<DistributionSpec> steps) {
    return signalled(name, ZERO).steps(steps);
  }

  /**
   * Starts a task with no period, which the steps of others signal.
   *
   * @since 1.2
   */
  public static Builder signalled(String name, DistributionSpec execution) {
    return new Builder(name, null, execution);
  }

  /** Starts a periodic task whose execution time has the given values and probabilities. */
  public static Builder periodic(String name, String period, Map<?, Double> execution) {
    return builder(name, DistributionSpec.constant(period), DistributionSpec.table(execution));
  }

  /**
   * Starts a task that releases a job whenever a job of another finishes. In a task set, its {@link
   * #period()} is that of the task at the root.
   *
   * @since 1.1
   */
  public static Builder triggered(String name, String trigger, DistributionSpec execution) {
    return signalled(name, execution).after(List.of(trigger));
  }

  /** Returns this task with the period of its root, and with the set's spelling of each name. */
  TaskSpec linked(
      DistributionSpec rootPeriod, UnaryOperator<String> task, UnaryOperator<String> label) {
    Builder copy = toBuilder().after(triggers().stream().map(task).toList());
    copy.rootPeriod = rootPeriod;
    copy.steps =
        steps()
            .map(
                all ->
                    all.map(
                        step ->
                            step.name().isEmpty()
                                ? step
                                : step.place()
                                    .blame(
                                        () ->
                                            Step.<DistributionSpec>named(
                                                    step.kind(),
                                                    (step.kind().namesTask() ? task : label)
                                                        .apply(step.name()))
                                                .at(step.place()))))
            .orElse(null);
    copy.core = core().map(label).orElse(null);
    copy.sections.replaceAll(
        own -> new Section(label.apply(own.lock), own.start, own.length, own.place));
    return copy.build();
  }

  /** Starts a copy of this task. */
  public Builder toBuilder() {
    return stated.copy();
  }

  /** Returns the name. */
  public String name() {
    return stated.name;
  }

  /**
   * Returns the time between releases. For a task that others release, it is that of a task at the
   * root.
   */
  public DistributionSpec period() {
    return hasPeriod() ? requireNonNull(stated.period) : stated.rootPeriod;
  }

  /**
   * Returns whether a clock releases its jobs, and no other task.
   *
   * @since 1.2
   */
  public boolean hasPeriod() {
    return stated.period != null && stated.triggers.isEmpty();
  }

  /**
   * Returns the steps of a job, before {@link #scale()}, if they are stated.
   *
   * @since 1.2
   */
  public Optional<Steps<DistributionSpec>> steps() {
    return Optional.ofNullable(stated.steps);
  }

  /**
   * Returns the tasks that must each have finished a job since the last release, for the next one.
   *
   * @since 1.2
   */
  public List<String> triggers() {
    return stated.triggers;
  }

  /**
   * Returns the number of unfinished jobs at which a release is dropped.
   *
   * @since 1.2
   */
  public OptionalInt maxPending() {
    return stated.maxPending;
  }

  /**
   * Returns the number of jobs that have not started at which a release drops the oldest.
   *
   * @since 1.2
   */
  public OptionalInt keepLast() {
    return stated.keepLast;
  }

  /** Returns the execution time, before {@link #scale()}. It sums up the runs of any steps. */
  public DistributionSpec execution() {
    return stated.execution;
  }

  /** Returns the factor on the execution time. */
  public BigDecimal scale() {
    return stated.scale;
  }

  /** Returns the relative deadline, unless it is the next release. */
  public Optional<Time> deadline() {
    return Optional.ofNullable(stated.deadline);
  }

  /** Returns the first release, if stated. */
  public Optional<Time> offset() {
    return Optional.ofNullable(stated.offset);
  }

  /** Returns the release delay. As in a file, a bare constant means uniform from 0 to it. */
  public Optional<DistributionSpec> jitter() {
    return Optional.ofNullable(stated.jitter);
  }

  /** Returns the priority, unless the order of the list gives it. */
  public OptionalLong priority() {
    return stated.priority;
  }

  /** Returns the label of the core, if stated. */
  public Optional<String> core() {
    return Optional.ofNullable(stated.core);
  }

  /**
   * Returns the clock that releases its jobs, unless it is that of its processor.
   *
   * @since 1.2
   */
  public Optional<String> clock() {
    return Optional.ofNullable(stated.clock);
  }

  /**
   * Returns its frame, if it is sent on a CAN bus. In a task set, that sets its execution time and
   * priority.
   *
   * @since 1.2
   */
  public Optional<CanFrame> frame() {
    return Optional.ofNullable(stated.frame);
  }

  /**
   * Returns the limit on its misses in time, which stands in place of that on their long-run ratio.
   *
   * @since 1.2
   */
  public Optional<MissRate> missRate() {
    return Optional.ofNullable(stated.missRate);
  }

  /** Returns what becomes of a late job, unless the task set says. */
  public Optional<OnMiss> onMiss() {
    return Optional.ofNullable(stated.onMiss);
  }

  /** Returns whether a job can lose its core. */
  public boolean preemptible() {
    return stated.preemptible;
  }

  /** Returns the highest miss probability allowed for a question, if stated. */
  public OptionalDouble limit(Question question) {
    Double limit = stated.limits.get(question);
    return limit == null ? OptionalDouble.empty() : OptionalDouble.of(limit);
  }

  /**
   * Returns the texts of this task's {@link Doubt doubts} that name load or delay left out. Each is
   * shown as a warning, and with any of them no limit counts as met.
   */
  public List<String> unmodelled() {
    return Doubt.clauses(stated.doubts, Doubt.Effect.UNDERSTATES);
  }

  /**
   * Returns the texts of this task's doubts that could overstate its misses. Each is shown as a
   * warning, and with any of them no limit counts as violated.
   *
   * @since 1.1
   */
  public List<String> overstated() {
    return Doubt.clauses(stated.doubts, Doubt.Effect.OVERSTATES);
  }

  /** They stay with the task, so that a program which moves it to another set keeps them. */
  List<Doubt> doubts() {
    return stated.frame == null
        ? stated.doubts
        : Stream.concat(stated.doubts.stream(), Stream.of(CanFrame.STUFFING)).toList();
  }

  /**
   * Returns what the task states for its policy, as typed.
   *
   * @since 1.1
   */
  public Map<String, String> parameters() {
    return Collections.unmodifiableMap(stated.parameters);
  }

  /**
   * Returns the critical sections, before {@link #scale()}.
   *
   * @since 1.1
   */
  public List<Section> sections() {
    return List.copyOf(stated.sections);
  }

  /**
   * Returns whether a job starts only once the one before has ended.
   *
   * @since 1.1
   */
  public boolean isSequential() {
    return stated.sequential;
  }

  /**
   * Returns the name of the task whose finished jobs release this one's, or of the first of
   * several.
   *
   * @since 1.1
   */
  public Optional<String> trigger() {
    return stated.triggers.stream().findFirst();
  }

  /**
   * Returns the reservation in which the task runs.
   *
   * @since 1.1
   */
  public Optional<Server> reservation() {
    return Optional.ofNullable(stated.reservation);
  }

  /**
   * Returns the bursts of misses that are asked about.
   *
   * @since 1.1
   */
  public List<Burst> bursts() {
    return List.copyOf(stated.bursts);
  }

  /**
   * Returns the response times measured on the real system, in order.
   *
   * @since 1.1
   */
  public Optional<DistributionSpec.Samples> observed() {
    return Optional.ofNullable(stated.observed);
  }

  /**
   * A {@link CriticalSection} as stated.
   *
   * @param lock the lock's name
   * @param start the time that the job has run before it
   * @param length how long it lasts, unless the job ends first
   * @param place where it was typed
   * @since 1.1
   */
  public record Section(String lock, Time start, Time length, Place place) {}

  /**
   * A {@link Reservation} as stated.
   *
   * @param budget the time that the task may run in each server period
   * @param period the server period
   * @since 1.1
   */
  public record Server(Time budget, Time period) {}

  /** Returns where the task was typed. */
  public Place place() {
    return stated.place;
  }

  /** Builds a {@link TaskSpec}. */
  public static final class Builder {
    private final Map<Question, Double> limits = new EnumMap<>(Question.class);
    private final List<Doubt> doubts = new ArrayList<>();
    private final String name;
    private final Map<String, String> parameters = new LinkedHashMap<>();
    private final List<Section> sections = new ArrayList<>();
    private final List<Burst> bursts = new ArrayList<>();
    private @Nullable DistributionSpec period;
    private DistributionSpec rootPeriod = ZERO;
    private @Nullable Steps<DistributionSpec> steps;
    private OptionalInt maxPending = OptionalInt.empty();
    private OptionalInt keepLast = OptionalInt.empty();
    private DistributionSpec execution;
    private boolean sequential;
    private List<String> triggers = List.of();
    private @Nullable Server reservation;
    private DistributionSpec.@Nullable Samples observed;
    private BigDecimal scale = BigDecimal.ONE;
    private @Nullable Time deadline;
    private @Nullable Time offset;
    private @Nullable DistributionSpec jitter;
    private OptionalLong priority = OptionalLong.empty();
    private @Nullable String core;
    private @Nullable String clock;
    private @Nullable CanFrame frame;
    private @Nullable MissRate missRate;
    private @Nullable OnMiss onMiss;
    private boolean preemptible = true;
    private Place place = Place.NOWHERE;

    private Builder(String name, @Nullable DistributionSpec period, DistributionSpec execution) {
      if (name.isBlank()) {
        throw new InputException("a task's name is empty", "give it a name");
      }
      this.name = name;
      this.period = period;
      this.execution = execution;
    }

    private Builder copy() {
      var copy = new Builder(name, period, execution);
      copy.limits.putAll(limits);
      copy.doubts.addAll(doubts);
      copy.deadline = deadline;
      copy.offset = offset;
      copy.jitter = jitter;
      copy.priority = priority;
      copy.core = core;
      copy.clock = clock;
      copy.frame = frame;
      copy.missRate = missRate;
      copy.onMiss = onMiss;
      copy.parameters.putAll(parameters);
      copy.sections.addAll(sections);
      copy.bursts.addAll(bursts);
      copy.sequential = sequential;
      copy.triggers = triggers;
      copy.rootPeriod = rootPeriod;
      copy.steps = steps;
      copy.maxPending = maxPending;
      copy.keepLast = keepLast;
      copy.reservation = reservation;
      copy.observed = observed;
      return copy.scale(scale).preemptible(preemptible).place(place);
    }

    /** Sets a factor on the execution time. */
    public Builder scale(BigDecimal factor) {
      if (!(factor.doubleValue() >= 1e-12 && factor.doubleValue() <= 1e12)) {
        throw new InputException("the scale is " + factor, "give a factor from 1e-12 to 1e12");
      }
      scale = factor;
      return this;
    }

    /** Sets the relative deadline. */
    public Builder deadline(Time time) {
      deadline = time;
      return this;
    }

    /** Sets the first release. */
    public Builder offset(Time time) {
      offset = time;
      return this;
    }

    /** Sets the release delay. A bare constant means uniform from 0 to it. */
    public Builder jitter(DistributionSpec delay) {
      jitter = delay;
      return this;
    }

    /** Sets the priority. Give one to all tasks of a core, or to none. */
    public Builder priority(long number) {
      if (number > Timebase.MAX_TICKS || number < -Timebase.MAX_TICKS) {
        throw new InputException(
            "the priority " + number + " is too large", "keep it within ±2^53");
      }
      priority = OptionalLong.of(number);
      return this;
    }

    /** Sets the label of the core. */
    public Builder core(String label) {
      core = label;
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
      if (!(probability >= 0 && probability <= 1)) {
        throw new InputException(
            "the " + question + " limit is " + probability, "give a probability from 0 to 1");
      }
      limits.put(question, probability);
      missRate = question == Question.LONG_RUN ? null : missRate;
      return this;
    }

    /**
     * Sets {@link TaskSpec#missRate()}.
     *
     * @since 1.2
     */
    public Builder missRate(MissRate limit) {
      limits.remove(Question.LONG_RUN);
      missRate = limit;
      return this;
    }

    /**
     * Names the clock. With {@code own}, no other task shares it.
     *
     * @since 1.2
     */
    public Builder clock(String label) {
      clock = label;
      return this;
    }

    /**
     * Sets {@link TaskSpec#frame()}.
     *
     * @since 1.2
     */
    public Builder frame(CanFrame sent) {
      frame = sent;
      return this;
    }

    /**
     * Adds a doubt about this task.
     *
     * @since 1.2
     */
    public Builder doubt(Doubt doubt) {
      doubts.add(doubt);
      return this;
    }

    /** Adds load or delay that could affect this task and is left out. */
    public Builder unmodelled(String clause) {
      return doubt(Doubt.of(Doubt.Effect.UNDERSTATES, clause, ""));
    }

    /**
     * Adds a guess that could overstate this task's misses.
     *
     * @since 1.1
     */
    public Builder overstated(String clause) {
      return doubt(Doubt.of(Doubt.Effect.OVERSTATES, clause, ""));
    }

    /**
     * Replaces the execution time, and any steps.
     *
     * @since 1.1
     */
    public Builder execution(DistributionSpec time) {
      execution = time;
      steps = null;
      return this;
    }

    /**
     * Replaces the execution time by steps. A task that had none becomes sequential.
     *
     * @since 1.2
     */
    public Builder steps(Steps<DistributionSpec> all) {
      sequential |= steps == null;
      steps = all;
      List<DistributionSpec> sums = all.shapes().stream().map(Builder::work).toList();
      double jobs = all.order().map(Trace::length).orElse(1);
      execution =
          sums.size() == 1
              ? sums.get(0)
              : DistributionSpec.mixture(
                  sums,
                  IntStream.range(0, sums.size())
                      .mapToObj(shape -> all.jobs(shape) / jobs)
                      .toList());
      return this;
    }

    private static DistributionSpec work(List<Step<DistributionSpec>> shape) {
      List<DistributionSpec> runs =
          shape.stream()
              .filter(step -> step.kind() == Step.Kind.RUN)
              .flatMap(step -> step.time().stream())
              .toList();
      return runs.isEmpty() ? ZERO : runs.size() == 1 ? runs.get(0) : DistributionSpec.sum(runs);
    }

    /**
     * Sets {@link TaskSpec#triggers()}, in place of a period.
     *
     * @since 1.2
     */
    public Builder after(List<String> tasks) {
      triggers = List.copyOf(tasks);
      return this;
    }

    /**
     * Sets {@link TaskSpec#maxPending()}.
     *
     * @since 1.2
     */
    public Builder maxPending(int jobs) {
      maxPending = positive(jobs, "max-pending");
      return this;
    }

    /**
     * Sets {@link TaskSpec#keepLast()}.
     *
     * @since 1.2
     */
    public Builder keepLast(int jobs) {
      keepLast = positive(jobs, "keep-last");
      return this;
    }

    /**
     * Takes both of those limits away.
     *
     * @since 1.2
     */
    public Builder queuedWithoutLimit() {
      maxPending = OptionalInt.empty();
      keepLast = OptionalInt.empty();
      return this;
    }

    private static OptionalInt positive(int jobs, String key) {
      if (jobs < 1) {
        throw new InputException("'" + key + "' is " + jobs, "give 1 or more");
      }
      return OptionalInt.of(jobs);
    }

    /**
     * Replaces the time between releases.
     *
     * @since 1.1
     */
    public Builder period(DistributionSpec time) {
      period = time;
      return this;
    }

    /**
     * Sets one of the policy's parameters, as it would be typed.
     *
     * @since 1.1
     */
    public Builder parameter(String key, String value) {
      parameters.put(key, value);
      return this;
    }

    /**
     * Adds a critical section.
     *
     * @since 1.1
     */
    public Builder section(Section section) {
      sections.add(section);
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
     * Sets the reservation.
     *
     * @since 1.1
     */
    public Builder reservation(Time budget, Time serverPeriod) {
      reservation = new Server(budget, serverPeriod);
      return this;
    }

    /**
     * Adds a burst to ask about.
     *
     * @since 1.1
     */
    public Builder burst(Burst burst) {
      bursts.add(burst);
      return this;
    }

    /**
     * Sets the response times measured on the real system.
     *
     * @since 1.1
     */
    public Builder observed(DistributionSpec.Samples responses) {
      observed = responses;
      return this;
    }

    /**
     * Drops the observed response times, which say nothing of a changed system.
     *
     * @since 1.1
     */
    public Builder unobserved() {
      observed = null;
      return this;
    }

    /** Sets where the task was typed. */
    public Builder place(Place where) {
      place = where;
      return this;
    }

    /** Returns the task. */
    public TaskSpec build() {
      return new TaskSpec(this);
    }
  }
}
