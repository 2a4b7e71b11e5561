package org.stochrt.engine.experiment;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.judge.Judge;

/**
 * What one analyzer says of a whole set under one policy.
 *
 * @param miss the highest miss probability of any task
 * @param approximate whether a formula with no guarantee gave it
 * @param canReject whether any result has a lower end, which a sufficient test lacks
 */
record SetOutcome(Kind kind, double miss, boolean approximate, boolean canReject) {
  /** The later of two tasks' kinds is that of their set. */
  enum Kind {
    ACCEPTED,
    UNKNOWN,
    REJECTED,
    NOT_APPLICABLE
  }

  /** Takes one analyzer's rows, and the limit for those that state none. */
  static SetOutcome of(List<SweepRow> rows, double limit) {
    Collection<List<SweepRow>> byTask =
        rows.stream().collect(Collectors.groupingBy(SweepRow::task)).values();
    List<Result> results = rows.stream().flatMap(row -> row.result().stream()).toList();
    return new SetOutcome(
        byTask.size() < rows.get(0).tasks()
            ? Kind.NOT_APPLICABLE
            : byTask.stream()
                .map(task -> kind(task, limit))
                .max(Comparator.naturalOrder())
                .orElseThrow(),
        byTask.stream()
            .mapToDouble(
                task ->
                    task.stream()
                        .flatMap(row -> row.result().stream())
                        .min(Comparator.comparing(result -> result.question() != Question.LONG_RUN))
                        .map(Result::miss)
                        .orElse(1.0))
            .max()
            .orElseThrow(),
        results.stream().anyMatch(result -> result.guarantee() == Guarantee.APPROXIMATION),
        results.stream()
            .anyMatch(result -> result.guarantee() != Guarantee.BOUND || result.low() > 0));
  }

  private static Kind kind(List<SweepRow> task, double fallback) {
    List<Result> results = task.stream().flatMap(row -> row.result().stream()).toList();
    Optional<SweepRow.Detail> detail = task.get(0).detail();
    double limit = detail.map(SweepRow.Detail::limit).orElse(fallback);
    if (results.isEmpty()) {
      return task.get(0).analyzer().equals(Sweep.AUTOMATIC) ? Kind.UNKNOWN : Kind.NOT_APPLICABLE;
    }
    if (results.stream().allMatch(result -> result.guarantee() == Guarantee.APPROXIMATION)) {
      return results.stream().anyMatch(result -> result.miss() <= limit)
          ? Kind.ACCEPTED
          : Kind.REJECTED;
    }
    Verdict verdict =
        detail
            .map(SweepRow.Detail::verdict)
            .orElseGet(
                () ->
                    new Judge(
                            question ->
                                question == Question.LONG_RUN
                                    ? OptionalDouble.of(limit)
                                    : OptionalDouble.empty(),
                            List.of())
                        .judge(results.stream().map(result -> Finding.of("", result)).toList())
                        .verdict());
    return verdict.holds()
        ? Kind.ACCEPTED
        : verdict == Verdict.UNKNOWN ? Kind.UNKNOWN : Kind.REJECTED;
  }
}
