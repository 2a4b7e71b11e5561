package org.stochrt.engine.prepare;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.stochrt.api.Chain;
import org.stochrt.api.Feature;
import org.stochrt.api.Objective;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.Influence;

/** How far a task's {@code unmodelled} and {@code overstated} reach. */
public final class Doubts {
  private Doubts() {}

  /**
   * Returns the tasks whose doubts hold a task's verdict back. Among independent tasks a reader
   * marks each one that it doubts, but a trigger or a lock passes a delay on, upwards and to other
   * cores.
   */
  public static List<Task> sources(TaskSet core, Task task) {
    Set<Feature> features = Influence.features(core, task);
    return features.contains(Feature.TRIGGERS) || features.contains(Feature.LOCKS)
        ? Influence.on(core, task)
        : List.of(task);
  }

  /** Returns the delay that is left out of an objective itself. */
  public static List<String> unmodelled(TaskSetSpec spec, Objective objective) {
    return spec.chains().stream()
        .filter(stated -> objective instanceof Chain chain && chain.name().equals(stated.name()))
        .flatMap(stated -> stated.unmodelled().stream())
        .toList();
  }

  /** Warns of each doubt that reaches a task that is wanted, or one of its objectives. */
  static void warn(Session session, Warnings warnings) {
    Set<Task> sources = new HashSet<>();
    for (Task task : session.wanted(session.system.tasks())) {
      TaskSet core = session.coreOf(task);
      sources.addAll(sources(core, task));
      for (Objective objective : core.objectives(task)) {
        sources.addAll(Influence.on(core, task, objective));
        unmodelled(session.spec, objective)
            .forEach(clause -> warnings.about("chain " + objective, "not modelled: " + clause));
      }
    }
    for (Task task : session.system.tasks().stream().filter(sources::contains).toList()) {
      TaskSpec stated = session.stated(task);
      stated.unmodelled().forEach(clause -> warnings.about(task, "not modelled: " + clause));
      stated.overstated().stream()
          // A guess that could err either way is shown once.
          .filter(clause -> !stated.unmodelled().contains(clause))
          .forEach(clause -> warnings.about(task, "may overstate the misses: " + clause));
    }
  }
}
