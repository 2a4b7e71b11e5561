package org.stochrt.engine.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.Answers;
import org.stochrt.api.Chain;
import org.stochrt.api.Objective;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.Finding;
import org.stochrt.engine.run.GatheredFindings;
import org.stochrt.model.Influence;

/**
 * A share that can be predicted: a task's misses, or one of its objectives.
 *
 * @param task the task
 * @param objective the objective, if it is one
 */
public record Subject(Task task, Optional<Objective> objective) {
  /** Returns the misses of a task. */
  public static Subject of(Task task) {
    return new Subject(task, Optional.empty());
  }

  /** Returns the misses and the objectives of some tasks. */
  static List<Subject> all(TaskSet core, List<Task> tasks) {
    return tasks.stream()
        .flatMap(
            task ->
                Stream.concat(
                    Stream.of(of(task)),
                    core.objectives(task).stream().map(own -> new Subject(task, Optional.of(own)))))
        .toList();
  }

  /** Returns the name under which warnings about it stand. */
  public String name() {
    return objective
        .filter(Chain.class::isInstance)
        .map(chain -> "chain " + chain)
        .orElse(task.name());
  }

  /** Returns the lowest of its limits, or 1. */
  public double strictestLimit() {
    return objective.isPresent()
        ? objective.get().limit().orElse(1)
        : Arrays.stream(Question.values())
            .mapToDouble(question -> task.limit(question).orElse(1))
            .min()
            .orElseThrow();
  }

  /** Returns the tasks whose times can change it. */
  List<Task> influences(TaskSet core) {
    return objective
        .map(own -> Influence.on(core, task, own))
        .orElseGet(() -> Influence.on(core, task));
  }

  /** Returns its long-run result among the answers for a changed core. */
  Optional<Result> result(TaskSet changed, Answers answers) {
    Task own = SampleSource.counterparts(changed, List.of(task)).get(0);
    return objective.isPresent()
        ? answers.objective(own, objective.get())
        : answers.result(own, Question.LONG_RUN);
  }

  List<Finding> findings(GatheredFindings gathered) {
    return objective.map(gathered::of).orElse(gathered).findings(task);
  }

  void add(GatheredFindings gathered, Finding finding) {
    objective.map(gathered::of).orElse(gathered).add(task, finding);
  }
}
