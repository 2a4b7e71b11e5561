package org.stochrt.report.text;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.text.Clauses;
import org.stochrt.engine.text.Figures;

/** The lines under a table. Those that say the same of several tasks are merged. */
final class Footnotes {
  private final Clauses clauses = new Clauses();

  void about(String task, String clause) {
    clauses.about(task, clause);
  }

  void add(String clause) {
    clauses.add(clause);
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
                                "the verdict rests on "
                                    + Figures.count(count, "measured sample"))));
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
    String out =
        clauses.list().stream()
            .map(line -> Text.wrap("- ", line + "."))
            .collect(Collectors.joining());
    return out.isEmpty() ? "" : "\n" + out;
  }
}
