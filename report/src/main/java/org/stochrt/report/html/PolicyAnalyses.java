package org.stochrt.report.html;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Question;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;

/** The analyses of one task set. Their policies are named only if there are several. */
record PolicyAnalyses(List<Analysis> analyses) {
  boolean areSeveral() {
    return analyses.size() > 1;
  }

  /** Returns the number of tasks, which stand in the same order under each policy. */
  int tasks() {
    return analyses.get(0).tasks().size();
  }

  /** Returns the tasks' indices: the worst verdict first, and then the highest miss probability. */
  List<Integer> mostAtRiskFirst() {
    return IntStream.range(0, tasks())
        .boxed()
        .sorted(
            Comparator.comparing(this::failure).thenComparingDouble(this::highestMiss).reversed())
        .toList();
  }

  /** Returns a task's worst verdict. All those that hold count alike. */
  Verdict failure(int index) {
    return under(index)
        .map(TaskAnalysis::verdict)
        .filter(verdict -> !verdict.holds())
        .max(Comparator.naturalOrder())
        .orElse(Verdict.MET);
  }

  private double highestMiss(int index) {
    return under(index)
        .flatMap(task -> foremost(task).stream())
        .mapToDouble(finding -> finding.result().miss())
        .max()
        .orElse(1);
  }

  private Stream<TaskAnalysis> under(int index) {
    return analyses.stream().map(analysis -> analysis.tasks().get(index));
  }

  /** Returns the one result that stands for a task. */
  static Optional<Finding> foremost(TaskAnalysis task) {
    return task.headline(Question.LONG_RUN).or(() -> task.headline(Question.WORST_CASE));
  }

  String prefix(Analysis analysis) {
    return areSeveral() ? analysis.spec().policy() + ": " : "";
  }

  /** Returns a row, with the policy's column only if that is needed. */
  <T> List<T> columns(List<T> before, T policy, List<T> after) {
    return Stream.of(before, areSeveral() ? List.of(policy) : List.<T>of(), after)
        .flatMap(List::stream)
        .toList();
  }

  /** Returns the clauses of all policies. One that holds under each is given once, with no name. */
  List<String> clauses(Function<Analysis, List<String>> source) {
    List<List<String>> each = analyses.stream().map(source).toList();
    return IntStream.range(0, each.size())
        .boxed()
        .flatMap(
            i ->
                each.get(i).stream()
                    .map(
                        clause ->
                            each.stream().allMatch(list -> list.contains(clause))
                                ? clause
                                : prefix(analyses.get(i)) + clause))
        .distinct()
        .toList();
  }
}
