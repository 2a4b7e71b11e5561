package org.stochrt.report.text;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.text.Clauses;

/** The lines under a table. Those that say the same of several tasks are merged. */
final class Footnotes {
  private final Clauses clauses = new Clauses();

  void about(String task, String clause) {
    clauses.about(task, clause);
  }

  void add(String clause) {
    clauses.add(clause);
  }

  /** Adds the verdicts that fail, the worst first, or else all of them. */
  void verdicts(Analysis analysis, boolean all) {
    analysis.tasks().stream()
        .filter(task -> task.hasLimit() && (all || !task.verdict().holds()))
        .filter(
            task ->
                analysis.contradictions().stream()
                    .noneMatch(found -> found.task().equals(task.task().name())))
        .sorted(Comparator.comparing(TaskAnalysis::verdict).reversed())
        .forEach(task -> about(task.task().name(), task.verdict() + ": " + task.verdictReason()));
    NamedObjective.chains(analysis).stream()
        .filter(chain -> chain.hasLimit() && (all || !chain.found().verdict().holds()))
        .forEach(
            chain ->
                about(
                    chain.name(), chain.found().verdict() + ": " + chain.found().verdictReason()));
  }

  List<String> list() {
    return clauses.list();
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
