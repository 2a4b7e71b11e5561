package org.stochrt.engine.search;

import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.stochrt.api.Chain;
import org.stochrt.api.Distribution;
import org.stochrt.api.Feature;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;

/** Whether misses provably never fall as execution times grow, or as a budget shrinks. */
final class Monotonicity {
  private Monotonicity() {}

  /**
   * On one preemptive core where each job keeps its rank, a job runs whenever the higher ones leave
   * the core free. By induction down the ranks, longer jobs only take free time away, with or
   * without abort. The ranks themselves must not move with the execution times.
   */
  static boolean isProven(TaskSet core) {
    return Influence.cores(core).stream().allMatch(Monotonicity::holdsForTasks)
        && StatedLimits.chains(core).stream().allMatch(chain -> Level.isMonotone(core, chain));
  }

  private static boolean holdsForTasks(TaskSet core) {
    return core.tasks().stream().allMatch(task -> Level.of(core, task).isMonotone())
        && !ranksReadExecution(core);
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

  /** Shows the policy execution times that note any look at them. */
  private static boolean ranksReadExecution(TaskSet core) {
    var read = new AtomicBoolean();
    TaskSet watched =
        core.withTasks(
            core.tasks().stream()
                .map(task -> task.toBuilder().execution(watch(task.execution(), read)).build())
                .toList());
    for (Task task : watched.tasks()) {
      if (watched.ranking() instanceof Ranking.PerTask ranking) {
        var unused = ranking.rank(task);
      } else if (watched.ranking() instanceof Ranking.PerJob ranking) {
        var unused = ranking.rank(task, 0, task.minDeadline());
      }
    }
    return read.get();
  }

  private static Distribution watch(Distribution time, AtomicBoolean read) {
    return (Distribution)
        Proxy.newProxyInstance(
            Distribution.class.getClassLoader(),
            new Class<?>[] {Distribution.class},
            (proxy, method, arguments) -> {
              read.set(true);
              return method.invoke(time, arguments);
            });
  }
}
