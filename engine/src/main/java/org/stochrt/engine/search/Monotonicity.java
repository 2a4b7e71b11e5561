package org.stochrt.engine.search;

import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicBoolean;
import org.stochrt.api.Distribution;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;

/** Whether a core's misses provably never fall as execution times grow. */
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
