package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TaskSpec;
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
    return preemption(task) != Preemption.NON_PREEMPTIVE
        || locksTasksOut
        || (interrupts > 0 && !hasRival(task));
  }

  private boolean keepsRivalsOut(Arrival task) {
    return preemption(task) == Preemption.NON_PREEMPTIVE && hasRival(task);
  }

  /** Returns a section over the whole job, on a lock whose ceiling is the highest task. */
  Optional<TaskSpec.Section> schedulerLock(Arrival task) {
    if (!locksTasksOut || !(keepsRivalsOut(task) || task.allocation().rank() == highestTask)) {
      return Optional.empty();
    }
    // A section ends with its job, so any length will do that no job outlasts.
    double longest = Math.min(2 * task.work().max() + 1, 1e6);
    return Optional.of(
        new TaskSpec.Section(
            "scheduler of " + task.core().orElse("the core"),
            Time.of(BigDecimal.ZERO),
            Time.of(BigDecimal.valueOf((long) longest)),
            Place.NOWHERE));
  }

  void note(Arrival task) {
    Allocation own = task.allocation();
    if (!isPreemptible(task) && interrupts > 0) {
      notes.onCore(
          own.name, EITHER, "interrupts preempt %s though no task does, which is not modelled");
    } else if (preemption(task) == Preemption.COOPERATIVE && hasRival(task)) {
      notes.onCore(
          own.name, EITHER, "the cooperative scheduling of %s is taken as fully preemptive");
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

  private void noteActivationLimit(Arrival task) {
    Allocation own = task.allocation();
    double limit =
        own.process.number("multipletaskactivationlimit").orElse(BigDecimal.ZERO).doubleValue();
    boolean single = task.name().equals(own.name);
    if (limit <= 0) {
      return;
    }
    Doubt.Condition condition = single ? Doubt.Condition.OVERRUN : Doubt.Condition.ALWAYS;
    notes.onTask(
        own.name,
        Doubt.of(OVERSTATES, "releases of %s beyond the activation limit are queued, not lost", "")
            .onlyIf(condition));
    // A release can be lost although no job is late.
    double room = limit * task.releases().gap().min() - task.longestJitter();
    if (!single || task.deadline().filter(time -> time.doubleValue() > room).isPresent()) {
      notes.onTask(
          own.name,
          Doubt.of(
                  UNDERSTATES,
                  "a release of %s that the activation limit drops does not count as a miss",
                  "")
              .onlyIf(condition)
              .confined());
    }
  }
}
