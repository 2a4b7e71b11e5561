package org.stochrt.it.exact;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Extension;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Selection;

/** The analyzers and policies as the service loader finds them. */
final class Installed {
  private Installed() {}

  static <T extends Extension> T find(Class<T> kind, String name) {
    return ServiceLoader.load(kind).stream()
        .map(ServiceLoader.Provider::get)
        .filter(extension -> extension.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /**
   * Returns the long-run results of the tasks that an analyzer, as a user would name it, answers.
   */
  static Map<Task, Result> longRun(String selection, TaskSet set) {
    Selection selected = Selection.parse(selection);
    Analyzer analyzer = find(Analyzer.class, selected.name());
    Request all =
        Request.builder(set)
            .options(Options.parse(analyzer, selected.options()))
            .budget(5e7)
            .build();
    List<Task> offered =
        set.tasks().stream().filter(task -> analyzer.offer(all, task).refusal().isEmpty()).toList();
    Map<Task, Result> results = new LinkedHashMap<>();
    if (!offered.isEmpty()) {
      Answers answers = analyzer.analyze(all.toBuilder().tasks(offered).build());
      offered.forEach(
          task ->
              answers
                  .result(task, Question.LONG_RUN)
                  .ifPresent(result -> results.put(task, result)));
    }
    return results;
  }
}
