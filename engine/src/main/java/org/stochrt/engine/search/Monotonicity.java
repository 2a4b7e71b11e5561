package org.stochrt.engine.search;

import java.util.Set;
import org.stochrt.api.Chain;
import org.stochrt.api.Feature;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.prepare.StatedLimits;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Trait;

/** Whether misses provably never fall as execution times grow, or as a budget shrinks. */
final class Monotonicity {
  private Monotonicity() {}

  /** Returns whether that is so for the execution times, in all that a core is joined to. */
  static boolean isProven(TaskSet core) {
    return Influence.cores(core).stream()
            .allMatch(own -> own.tasks().stream().allMatch(task -> Trait.MONOTONE.holds(own, task)))
        && StatedLimits.chains(core).stream()
            .allMatch(chain -> Trait.MONOTONE.holds(core, core.tasks().get(0), chain));
  }

  /**
   * Returns whether a reserved task's misses provably never rise with its budget. Where each
   * release starts a server period, and no other server can change the service by the deadline, the
   * task is on a processor of its own whose speed is the budget.
   */
  static boolean inBudget(TaskSet core, Task task) {
    long server = task.reservation().orElseThrow().period();
    return core.cores() == 1
        && core.tasks().stream().allMatch(Task::preemptible)
        && Set.of(Feature.RESERVATIONS, Feature.MARKOV_TIMES)
            .containsAll(Influence.features(core, task))
        && core.objectives(task).stream().noneMatch(Chain.class::isInstance)
        && task.jitter().isEmpty()
        && task.period().isConstant()
        && (long) task.period().min() % server == 0
        && (task.minDeadline() % server == 0 || Level.of(core, task).tied().isEmpty());
  }
}
