package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;

import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.stochrt.api.Step;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/** Who preempts whom on one core, and where the model's operating system does otherwise. */
final class Dispatching {
  private final List<Arrival> core;
  private final String policy;
  private final Notes notes;
  private final long tasks;
  private final long highestTask;
  private final long interrupts;
  private final long schedulers;
  private final List<Long> cooperative;

  /** Whether a lock keeps tasks from preempting each other, while interrupts still do. */
  private final boolean locksTasksOut;

  Dispatching(List<Arrival> core, String policy, boolean global, Notes notes) {
    this.core = core;
    this.policy = policy;
    this.notes = notes;
    List<Allocation> ordinary =
        core.stream().map(Arrival::allocation).filter(each -> !each.isInterrupt()).toList();
    tasks = ordinary.size();
    interrupts = core.size() - tasks;
    schedulers = ordinary.stream().map(Allocation::schedulerName).distinct().count();
    highestTask = ordinary.stream().mapToLong(Allocation::rank).max().orElse(0);
    cooperative =
        core.stream()
            .filter(each -> preemption(each) == Preemption.COOPERATIVE)
            .map(each -> each.allocation().rank())
            .sorted()
            .toList();
    locksTasksOut =
        interrupts > 0 && !global && byPriority() && core.stream().anyMatch(this::keepsRivalsOut);
  }

  private boolean byPriority() {
    return policy.equals(Policies.FIXED_PRIORITY);
  }

  private static Preemption preemption(Arrival task) {
    return Preemption.of(task.allocation().process);
  }

  /** Returns whether another task, not an interrupt, could want the core while this one has it. */
  private boolean hasRival(Arrival task) {
    return byPriority() ? task.allocation().rank() < highestTask : tasks > 1;
  }

  /** Interrupts preempt every task, so one that no task outranks is as good as preemptible. */
  boolean isPreemptible(Arrival task) {
    return preemption(task) == Preemption.PREEMPTIVE
        || (preemption(task) == Preemption.COOPERATIVE
            && (!hasRival(task) || meetsPreemption(task)))
        || locksTasksOut
        || (interrupts > 0 && !hasRival(task));
  }

  /** Returns whether an interrupt or a preemptive task can take the core from a cooperative one. */
  private boolean meetsPreemption(Arrival task) {
    return core.stream()
        .anyMatch(
            other ->
                preemption(other) == Preemption.PREEMPTIVE
                    && (!byPriority() || other.allocation().rank() > task.allocation().rank()));
  }

  /** Returns whether a lock keeps the cooperative tasks from preempting each other. */
  private boolean locksCooperatively(Arrival task) {
    return preemption(task) == Preemption.COOPERATIVE
        && isPreemptible(task)
        && byPriority()
        && task.core().isPresent()
        && cooperative.size() > 1;
  }

  private boolean keepsRivalsOut(Arrival task) {
    return preemption(task) == Preemption.NON_PREEMPTIVE && hasRival(task);
  }

  /**
   * Returns a task's steps as it is dispatched. Where only some may preempt it, it holds a lock
   * between the places at which it yields, whose ceiling is the highest of the others.
   */
  List<Step<DistributionSpec>> dispatched(Arrival task, List<Step<DistributionSpec>> steps) {
    String where = " of " + task.core().orElse("the core");
    boolean keepsOut =
        locksTasksOut && (keepsRivalsOut(task) || task.allocation().rank() == highestTask);
    List<String> locks =
        Stream.concat(
                Stream.of("scheduler" + where).filter(lock -> keepsOut),
                Stream.of("cooperative tasks" + where).filter(lock -> locksCooperatively(task)))
            .toList();
    List<Step<DistributionSpec>> all = new ArrayList<>();
    boolean holds = false;
    for (Step<DistributionSpec> step : steps) {
      boolean yields = step.kind() == Step.Kind.YIELD || step.kind() == Step.Kind.JOIN;
      if (holds ? yields : step.kind() == Step.Kind.RUN || step.kind() == Step.Kind.LOCK) {
        holds = !holds;
        take(locks, holds, all);
      }
      if (step.kind() != Step.Kind.YIELD || (!isPreemptible(task) && !all.isEmpty())) {
        all.add(step);
      }
    }
    // The signals that end a job need no core.
    take(
        holds ? locks : List.of(),
        false,
        all.subList(
            0,
            all.size()
                - (int)
                    Lists.reverse(all).stream()
                        .takeWhile(step -> step.kind() == Step.Kind.SIGNAL)
                        .count()));
    return all;
  }

  private static void take(List<String> locks, boolean takes, List<Step<DistributionSpec>> steps) {
    (takes ? locks : Lists.reverse(locks))
        .forEach(lock -> steps.add(Step.named(takes ? Step.Kind.LOCK : Step.Kind.UNLOCK, lock)));
  }

  /** Returns whether the lock of the cooperative tasks keeps out just those. */
  private boolean isCooperationKept(Arrival task) {
    long rank = task.allocation().rank();
    return !isPreemptible(task)
        || (byPriority()
            && task.core().isPresent()
            && core.stream()
                .filter(other -> other.allocation().rank() > rank)
                .allMatch(
                    other ->
                        (preemption(other) == Preemption.PREEMPTIVE)
                            == (other.allocation().rank()
                                > cooperative.get(cooperative.size() - 1))));
  }

  void note(Arrival task) {
    Allocation own = task.allocation();
    if (!isPreemptible(task) && interrupts > 0) {
      notes.onCore(
          own.name, EITHER, "interrupts preempt %s though no task does, which is not modelled");
    } else if (preemption(task) == Preemption.COOPERATIVE
        && hasRival(task)
        && !isCooperationKept(task)) {
      notes.onCore(
          own.name,
          EITHER,
          "preemptive tasks that rank among the cooperative ones, such as %s, are not told apart"
              + " from them");
    } else if (Preemption.stated(own.process).isEmpty() && hasRival(task)) {
      notes.follow(own.name, Convention.PREEMPTIVE);
    }
    if (!own.isInterrupt() && schedulers > 1) {
      notes.onCore(own.name, EITHER, "the schedulers that share the core of %s are taken as one");
    }
    if (!own.isInterrupt() && tasks > 1 && own.algorithm().isEmpty()) {
      notes.onCore(
          own.name,
          EITHER,
          "no scheduling algorithm is given for %s, so fixed priority is taken",
          "give its scheduler one");
    }
    if (byPriority() && own.priority().isEmpty() && (own.isInterrupt() ? interrupts : tasks) > 1) {
      notes.onCore(own.name, EITHER, "no priority is given for %s, so 0 is taken", "give one");
    }
    noteRanking(task);
    noteJitter(task);
    noteActivationLimit(task);
  }

  /** A scheduler may rank by a parameter of its own, whereas the policy reads the task's. */
  private void noteRanking(Arrival task) {
    Allocation own = task.allocation();
    if (byPriority() || core.size() == 1) {
      return;
    }
    if (policy.equals("rate-monotonic")) {
      Amount gap = task.releases().gap();
      if (differs(own.time("period"), Optional.of(gap.fixed()).filter(t -> gap.parts().isEmpty()))
          || !task.name().equals(own.name)) {
        notes.onCore(
            own.name, EITHER, "the stimulus sets the rank of %s, not the scheduler's period");
      }
    } else if (differs(own.time("deadline"), task.deadline())) {
      notes.onCore(
          own.name,
          EITHER,
          "the required response time sets the rank of %s, not the scheduler's deadline");
    } else if (policy.equals("edf") && task.longestJitter() > 0) {
      notes.onCore(own.name, EITHER, "EDF ranks the jobs of %s by their release before jitter");
    }
  }

  private static boolean differs(Optional<BigDecimal> parameter, Optional<BigDecimal> used) {
    return parameter.isPresent() && used.filter(t -> t.compareTo(parameter.get()) == 0).isEmpty();
  }

  private void noteJitter(Arrival task) {
    if (task.longestJitter() > 0 && task.deadline().isPresent()) {
      notes.onTask(
          task.name(),
          Doubt.of(
                  OVERSTATES,
                  "the response time of %s counts from before the jitter, and in the model from"
                      + " after it",
                  "")
              .confined());
    }
  }

  /** Returns the number of activations at which a task's next is lost. A limit of 0 is none. */
  static OptionalInt activationLimit(Arrival task) {
    int limit =
        task.allocation()
            .process
            .number("multipletaskactivationlimit")
            .orElse(BigDecimal.ZERO)
            .min(BigDecimal.valueOf(Integer.MAX_VALUE))
            .intValue();
    return limit > 0 ? OptionalInt.of(limit) : OptionalInt.empty();
  }

  private void noteActivationLimit(Arrival task) {
    if (activationLimit(task).isPresent() && !task.name().equals(task.allocation().name)) {
      notes.onTask(
          task.allocation().name,
          EITHER,
          "the activation limit of %s is applied to each of its stimuli apart");
    }
  }
}
