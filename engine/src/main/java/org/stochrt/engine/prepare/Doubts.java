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
import org.stochrt.engine.text.Clauses;
import org.stochrt.model.Influence;

/** How far a task's {@code unmodelled} and {@code overstated} reach. */
public final class Doubts {
  private static final String REMEDY =
      "what is not modelled, or may overstate the misses, holds verdicts back; model it, or if it"
          + " is harmless delete it from the task-set file that 'stochrt convert' writes";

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
  static void warn(Session session, Clauses warnings) {
    Set<Task> sources = new HashSet<>();
    boolean any = false;
    for (Task task : session.wanted(session.system.tasks())) {
      TaskSet core = session.coreOf(task);
      sources.addAll(sources(core, task));
      for (Objective objective : core.objectives(task)) {
        sources.addAll(Influence.on(core, task, objective));
        for (String clause : unmodelled(session.spec, objective)) {
          warnings.about("chain " + objective, leftOut(clause));
          any = true;
        }
      }
    }
    for (Task task : session.system.tasks().stream().filter(sources::contains).toList()) {
      TaskSpec stated = session.stated(task);
      any |= !stated.unmodelled().isEmpty() || !stated.overstated().isEmpty();
      stated.unmodelled().forEach(clause -> warnings.about(task.name(), leftOut(clause)));
      stated.overstated().stream()
          // A guess that could err either way is shown once.
          .filter(clause -> !stated.unmodelled().contains(clause))
          .forEach(clause -> warnings.about(task.name(), "may overstate the misses: " + clause));
    }
    if (any) {
      warnings.add(REMEDY);
    }
  }

  /** A reader's clause often says so itself, whereas a user may write just "interrupts". */
  private static String leftOut(String clause) {
    return clause.contains("not modelled") ? clause : "not modelled: " + clause;
  }
}
