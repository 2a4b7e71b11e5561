package org.stochrt.api.spec;

import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Question;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;

/** A task as stated. Whatever is left out takes its default when the task is put into ticks. */
public final class TaskSpec {
  private final Builder stated;

  private TaskSpec(Builder builder) {
    stated = builder.copy();
  }

  /** Starts a task. */
  public static Builder builder(String name, DistributionSpec period, DistributionSpec execution) {
    return new Builder(name, period, execution);
  }

  /** Starts a periodic task whose execution time has the given values and probabilities. */
  public static Builder periodic(String name, String period, Map<?, Double> execution) {
    return builder(name, DistributionSpec.constant(period), DistributionSpec.table(execution));
  }

  /** Starts a copy of this task. */
  public Builder toBuilder() {
    return stated.copy();
  }

  /** Returns the name. */
  public String name() {
    return stated.name;
  }

  /** Returns the time between releases. */
  public DistributionSpec period() {
    return stated.period;
  }

  /** Returns the execution time, before {@link #scale()}. */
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
   * Returns load or delay that the source describes, that could affect this task, and that the task
   * set leaves out. Each is shown as a warning, and with any of them no limit counts as met.
   */
  public List<String> unmodelled() {
    return List.copyOf(stated.unmodelled);
  }

  /**
   * Returns the reader's guesses that could overstate this task's misses. Each is shown as a
   * warning, and with any of them no limit counts as violated.
   *
   * @since 1.1
   */
  public List<String> overstated() {
    return List.copyOf(stated.overstated);
  }

  /** Returns where the task was typed. */
  public Place place() {
    return stated.place;
  }

  /** Builds a {@link TaskSpec}. */
  public static final class Builder {
    private final Map<Question, Double> limits = new EnumMap<>(Question.class);
    private final Set<String> unmodelled = new LinkedHashSet<>();
    private final Set<String> overstated = new LinkedHashSet<>();
    private final String name;
    private final DistributionSpec period;
    private final DistributionSpec execution;
    private BigDecimal scale = BigDecimal.ONE;
    private @Nullable Time deadline;
    private @Nullable Time offset;
    private @Nullable DistributionSpec jitter;
    private OptionalLong priority = OptionalLong.empty();
    private @Nullable String core;
    private @Nullable OnMiss onMiss;
    private boolean preemptible = true;
    private Place place = Place.NOWHERE;

    private Builder(String name, DistributionSpec period, DistributionSpec execution) {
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
      copy.unmodelled.addAll(unmodelled);
      copy.overstated.addAll(overstated);
      copy.deadline = deadline;
      copy.offset = offset;
      copy.jitter = jitter;
      copy.priority = priority;
      copy.core = core;
      copy.onMiss = onMiss;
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
      return this;
    }

    /** Adds load or delay that could affect this task and is left out. */
    public Builder unmodelled(String clause) {
      unmodelled.add(clause);
      return this;
    }

    /**
     * Adds a guess that could overstate this task's misses.
     *
     * @since 1.1
     */
    public Builder overstated(String clause) {
      overstated.add(clause);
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
