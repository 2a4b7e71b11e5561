package org.stochrt.simulator.estimate;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.Markov;

/**
 * How a sequential task's jobs queue behind each other, which the load of its level does not show.
 */
final class SequentialQueue {
  private SequentialQueue() {}

  private static boolean sharesCores(TaskSet set, Task task) {
    return Influence.coreOf(set, task).cores() > 1
        && task.isSequential()
        && task.reservation().isEmpty();
  }

  /**
   * Returns the load of a task on the one core, of several shared ones, that it can use at once.
   * That core is as slow as the others can make it, unless the task {@link #mayFallBehind}.
   */
  static Optional<Load> onOneCore(TaskSet set, Task task, boolean replay) {
    if (!sharesCores(set, task)) {
      return Optional.empty();
    }
    double release = Load.longestRun(task) + Markov.headStart(task.execution());
    double speed = mayFallBehind(set, task) ? 1 : leastShare(set, task);
    return Optional.of(
        Load.of(List.of(task), speed, true, replay, release, Load.longestDeadline(task)));
  }

  /** Returns whether a task may need more than the others leave it. */
  static boolean mayFallBehind(TaskSet set, Task task) {
    return sharesCores(set, task) && task.utilization() >= leastShare(set, task) - Level.ROUND_OFF;
  }

  /** The others can fill all m cores for at most U / m of the time. */
  private static double leastShare(TaskSet set, Task task) {
    return 1
        - (Level.utilization(Influence.on(set, task)) - task.utilization())
            / Influence.coreOf(set, task).cores();
  }
}
