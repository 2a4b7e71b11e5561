package org.stochrt.engine.load;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.Analyzer;
import org.stochrt.api.InputException;
import org.stochrt.api.Objective;
import org.stochrt.api.Offer;
import org.stochrt.api.Options;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;

/** An analyzer with its options, as one {@code --analyzer} names them. */
public record Method(Analyzer analyzer, Options options) {
  /** Returns the first analyzer that can replay, with the options that make it do so. */
  public static Optional<Method> replay(List<Analyzer> analyzers) {
    return analyzers.stream()
        .flatMap(
            analyzer ->
                PluginFaults.guard(analyzer, analyzer::replayOptions)
                    .map(typed -> new Method(analyzer, Options.parse(analyzer, typed)))
                    .stream())
        .findFirst();
  }

  /** Returns the name with the options given. It tells methods apart. */
  public String label() {
    String typed = options.toString();
    return analyzer.name() + (typed.isEmpty() ? "" : ":" + typed);
  }

  /**
   * Returns the analyzer's offer, or declines for it a task that feels a feature which it lacks.
   */
  public Offer offer(Request request, Task task) {
    return firstRefusal(request.taskSet(), List.of(task))
        .map(Offer::decline)
        .orElseGet(() -> requireNonNull(analyzer.offer(request, task), "the offer is null"));
  }

  /** Returns why the analyzer cannot answer one of a task's objectives, if it lacks a feature. */
  public Optional<String> refusal(TaskSet core, Task task, Objective objective) {
    return PluginFaults.guard(analyzer, analyzer::understands).contains(objective.feature())
        ? Influence.refusal(analyzer, core, Influence.on(core, task, objective))
        : Optional.of("it does not model " + objective.feature());
  }

  /**
   * Checks that the analyzer may serve some tasks.
   *
   * @throws InputException if they feel a feature that it lacks
   */
  public void require(TaskSet core, List<Task> tasks) {
    firstRefusal(core, tasks)
        .ifPresent(
            reason -> {
              throw new InputException(
                  label() + " does not apply: " + reason, "name another with --analyzer");
            });
  }

  private Optional<String> firstRefusal(TaskSet core, List<Task> tasks) {
    return tasks.stream()
        .flatMap(task -> Influence.refusal(analyzer, core, Influence.on(core, task)).stream())
        .findFirst();
  }
}
