package org.stochrt.report.html;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.engine.Analysis;

/** The analyses of one task set. Their policies are named only if there are several. */
record Policies(List<Analysis> analyses) {
  boolean areSeveral() {
    return analyses.size() > 1;
  }

  /** Returns the number of tasks, which stand in the same order under each policy. */
  int tasks() {
    return analyses.get(0).tasks().size();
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
