package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.TaskAnalysis;

/** The lines under a table. Those that say the same of several tasks are merged. */
final class Footnotes {
  private final Map<String, List<String>> tasksByClause = new LinkedHashMap<>();

  void about(String task, String clause) {
    tasksByClause.computeIfAbsent(clause, key -> new ArrayList<>()).add(task);
  }

  void add(String clause) {
    tasksByClause.putIfAbsent(clause, new ArrayList<>());
  }

  /** Adds the verdicts that fail, or with few limits all of them. */
  void verdicts(Analysis analysis) {
    List<TaskAnalysis> limited = analysis.tasks().stream().filter(TaskAnalysis::hasLimit).toList();
    limited.stream()
        .filter(task -> limited.size() <= 6 || !task.verdict().holds())
        .filter(
            task ->
                analysis.contradictions().stream()
                    .noneMatch(found -> found.task().equals(task.task().name())))
        .sorted(Comparator.comparing(TaskAnalysis::verdict).reversed())
        .forEach(task -> about(task.task().name(), task.verdict() + ": " + task.verdictReason()));
    limited.stream()
        .filter(task -> limited.size() > 6 && task.verdict().holds())
        .forEach(
            task ->
                task.measurements()
                    .ifPresent(
                        count ->
                            about(
                                task.task().name(),
                                "the verdict rests on " + count + " measured samples")));
    List<NamedObjective> chains =
        NamedObjective.chains(analysis).stream().filter(NamedObjective::hasLimit).toList();
    chains.stream()
        .filter(chain -> chains.size() <= 6 || !chain.found().verdict().holds())
        .forEach(
            chain ->
                about(
                    chain.name(), chain.found().verdict() + ": " + chain.found().verdictReason()));
  }

  void contradictions(Analysis analysis) {
    for (Contradiction found : analysis.contradictions()) {
      about(found.task(), found.reason());
    }
  }

  String render() {
    var out = new StringBuilder();
    tasksByClause.forEach(
        (clause, tasks) ->
            out.append(
                Text.wrap(
                    "- ", (tasks.isEmpty() ? "" : Phrases.names(tasks) + ": ") + clause + ".")));
    return out.isEmpty() ? "" : "\n" + out;
  }
}
