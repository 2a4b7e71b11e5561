package org.stochrt.api.spec;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Locking;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;

/** A task set as stated: what a file holds, and what a program builds to have it analysed. */
public final class TaskSetSpec {
  private final Builder stated;
  private final List<Doubt> doubts;

  private TaskSetSpec(Builder builder) {
    stated = builder.copy();
    if (stated.tasks.isEmpty()) {
      throw new InputException(stated.place, "there are no tasks", "list at least one");
    }
    var links = new Links(stated.tasks);
    stated.processors =
        stated.processors.stream().map(processor -> processor.linked(links::label)).toList();
    stated.tasks =
        links.tasks().stream()
            .map(new ProcessorRules(stated.processors, stated.highestPriority)::placed)
            .toList();
    stated.chains = links.chains(stated.chains);
    doubts = Doubt.merged(stated.tasks, stated.chains);
  }

  /** Returns an empty builder. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns these tasks, highest priority first, with every default. */
  public static TaskSetSpec of(TaskSpec... tasks) {
    return builder().tasks(List.of(tasks)).build();
  }

  /** Starts a copy of this task set. */
  public Builder toBuilder() {
    return stated.copy();
  }

  /**
   * Returns this task set under a policy. Under another than its own, nothing counts as observed.
   *
   * @since 1.1
   */
  public TaskSetSpec under(Selection policy) {
    Builder changed = toBuilder().policy(policy);
    return (policy.toString().equals(policy().toString())
            ? changed
            : changed.unobserved("the policy"))
        .build();
  }

  /** Returns the name, or the empty string. */
  public String name() {
    return stated.name;
  }

  /** Returns the unit of bare numbers, if stated. */
  public Optional<Unit> unit() {
    return Optional.ofNullable(stated.unit);
  }

  /** Returns the length of a tick, if stated. */
  public Optional<Time> resolution() {
    return Optional.ofNullable(stated.resolution);
  }

  /** Returns the policy. */
  public Selection policy() {
    return stated.policy;
  }

  /** Returns what becomes of a late job whose task does not say. */
  public OnMiss onMiss() {
    return stated.onMiss;
  }

  /** Returns which end of the priority numbers wins. */
  public HighestPriority highestPriority() {
    return stated.highestPriority;
  }

  /** Returns the number of cores that all tasks share under one global policy. */
  public int cores() {
    return stated.cores;
  }

  /** Returns the tasks in their stated order. */
  public List<TaskSpec> tasks() {
    return stated.tasks;
  }

  /**
   * Returns the conventions by which the file was read, and the doubts about a shape or an
   * unchecked requirement, as lower-case clauses. Each is a warning.
   */
  public List<String> assumptions() {
    Stream<String> doubted =
        doubts.stream()
            .filter(
                doubt ->
                    doubt.effect() == Doubt.Effect.SHAPE
                        || doubt.effect() == Doubt.Effect.UNCHECKED)
            .map(Doubt::toString);
    return Stream.concat(stated.assumptions.stream(), doubted).distinct().toList();
  }

  /**
   * Returns the doubts about its tasks and chains. Those that say the same are merged.
   *
   * @since 1.2
   */
  public List<Doubt> doubts() {
    return doubts;
  }

  /**
   * Returns the protocol of the locks.
   *
   * @since 1.1
   */
  public Locking locking() {
    return stated.locking;
  }

  /**
   * Returns the chains in their stated order.
   *
   * @since 1.1
   */
  public List<ChainSpec> chains() {
    return stated.chains;
  }

  /**
   * Returns what is said of the labels that the tasks' cores have.
   *
   * @since 1.2
   */
  public List<ProcessorSpec> processors() {
    return stated.processors;
  }

  /** Returns the file that it came from. */
  public Place place() {
    return stated.place;
  }

  /** Builds a {@link TaskSetSpec}. The defaults are fixed priority, abort and one core. */
  public static final class Builder {
    private static final int MAX_CORES = 4096;

    private final Set<String> assumptions = new LinkedHashSet<>();
    private String name = "";
    private @Nullable Unit unit;
    private @Nullable Time resolution;
    private Selection policy = Selection.parse("fixed-priority");
    private OnMiss onMiss = OnMiss.ABORT;
    private HighestPriority highestPriority = HighestPriority.LOWEST_NUMBER;
    private int cores = 1;
    private List<TaskSpec> tasks = List.of();
    private Locking locking = Locking.CEILING;
    private List<ChainSpec> chains = List.of();
    private List<ProcessorSpec> processors = List.of();
    private Place place = Place.NOWHERE;

    private Builder() {}

    private Builder copy() {
      var copy = new Builder();
      copy.assumptions.addAll(assumptions);
      copy.unit = unit;
      copy.resolution = resolution;
      return copy.name(name)
          .policy(policy)
          .onMiss(onMiss)
          .highestPriority(highestPriority)
          .cores(cores)
          .tasks(tasks)
          .locking(locking)
          .chains(chains)
          .processors(processors)
          .place(place);
    }

    /** Sets the name. */
    public Builder name(String text) {
      name = text;
      return this;
    }

    /** Sets the unit of bare numbers. */
    public Builder unit(Unit bare) {
      unit = bare;
      return this;
    }

    /** Sets the length of a tick. */
    public Builder resolution(Time tick) {
      if (tick.amount().signum() == 0) {
        throw new InputException("the resolution is 0", "give a length such as 1us");
      }
      resolution = tick;
      return this;
    }

    /** Leaves the length of a tick to the default rule. */
    public Builder defaultResolution() {
      resolution = null;
      return this;
    }

    /** Sets the policy. */
    public Builder policy(Selection selection) {
      policy = selection;
      return this;
    }

    /** Sets what becomes of a late job whose task does not say. */
    public Builder onMiss(OnMiss action) {
      onMiss = action;
      return this;
    }

    /** Sets which end of the priority numbers wins. */
    public Builder highestPriority(HighestPriority end) {
      highestPriority = end;
      return this;
    }

    /** Sets the number of cores for global scheduling. */
    public Builder cores(int count) {
      if (count < 1 || count > MAX_CORES) {
        throw new InputException("there are " + count + " cores", "give from 1 to " + MAX_CORES);
      }
      cores = count;
      return this;
    }

    /** Replaces the tasks. */
    public Builder tasks(List<TaskSpec> all) {
      tasks = List.copyOf(all);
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
     * Replaces the chains.
     *
     * @since 1.1
     */
    public Builder chains(List<ChainSpec> all) {
      chains = List.copyOf(all);
      return this;
    }

    /**
     * Replaces the processors.
     *
     * @since 1.2
     */
    public Builder processors(List<ProcessorSpec> all) {
      processors = List.copyOf(all);
      return this;
    }

    /** Adds a warning that holds no verdict back. What could change a miss is a {@link Doubt}. */
    public Builder assume(String clause) {
      assumptions.add(clause);
      return this;
    }

    /**
     * Drops the tasks' observed response times, with a warning, since they say nothing of a changed
     * system.
     *
     * @param change what differs from the system observed, such as {@code the policy}
     * @since 1.1
     */
    public Builder unobserved(String change) {
      if (tasks.stream().allMatch(task -> task.observed().isEmpty())) {
        return this;
      }
      return tasks(tasks.stream().map(task -> task.toBuilder().unobserved().build()).toList())
          .assume(
              "the observed response times are left out, since "
                  + change
                  + " differs from that observed; analyse the file unchanged to use them");
    }

    /** Sets the file that it came from. */
    public Builder place(Place where) {
      place = where;
      return this;
    }

    /**
     * Returns the task set.
     *
     * @throws InputException if it has no task, two of one name, two chains of one name, a trigger
     *     or chain that names no task, or a cycle of triggers
     */
    public TaskSetSpec build() {
      return new TaskSetSpec(this);
    }
  }
}
