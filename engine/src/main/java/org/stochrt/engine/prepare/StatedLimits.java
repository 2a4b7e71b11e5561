package org.stochrt.engine.prepare;

import java.util.List;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.Objective;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;

/** The limits that a search must keep: those of tasks, of their bursts, and of chains. */
public final class StatedLimits {
  private StatedLimits() {}

  /** Returns whether a task, one of its bursts or a chain that ends at it has a limit. */
  public static boolean any(TaskSet core, Task task) {
    return task.hasLimit() || objectives(core, task).findAny().isPresent();
  }

  public static boolean any(TaskSet core) {
    return core.tasks().stream().anyMatch(task -> any(core, task));
  }

  /** Returns the chains with a limit that end on a core. */
  public static List<Chain> chains(TaskSet core) {
    return core.tasks().stream()
        .flatMap(task -> objectives(core, task))
        .filter(Chain.class::isInstance)
        .map(Chain.class::cast)
        .toList();
  }

  /** Returns the tasks whose times can decide whether those limits hold. */
  public static Stream<Task> influences(TaskSet core, Task task) {
    return Stream.concat(
        task.hasLimit() ? Influence.on(core, task).stream() : Stream.empty(),
        objectives(core, task).flatMap(objective -> Influence.on(core, task, objective).stream()));
  }

  private static Stream<Objective> objectives(TaskSet core, Task task) {
    return core.objectives(task).stream().filter(objective -> objective.limit().isPresent());
  }
}
