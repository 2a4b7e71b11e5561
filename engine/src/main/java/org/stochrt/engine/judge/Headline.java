package org.stochrt.engine.judge;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Finding;
import org.stochrt.engine.run.Results;
import org.stochrt.model.Interval;

/** Picks the result that stands for a task. Each list has its most trustworthy findings first. */
public final class Headline {
  /** Beyond this ratio of its ends, a bracket says less than a good estimate does. */
  public static final double WIDE = 1.25;

  private Headline() {}

  /**
   * Returns the result to show. A prediction beats all, and a proof that no job misses beats a
   * sample that saw no miss.
   */
  public static Optional<Finding> of(List<Finding> findings, Question question) {
    if (findings.stream().anyMatch(Finding::isPrediction)) {
      return best(findings.stream().filter(Finding::isPrediction).toList(), question);
    }
    Optional<Finding> proof =
        best(findings, Question.WORST_CASE)
            .filter(found -> found.result().guarantee().isProven() && found.result().high() == 0);
    return sharpest(findings, question)
        .map(found -> sawNoMiss(found.result()) ? proof.orElse(found) : found);
  }

  /** Returns the findings with no long-run upper end above what is proven of the worst case. */
  public static List<Finding> capped(List<Finding> findings) {
    return findings.stream()
        .map(
            found ->
                findings.stream()
                    .filter(bound -> caps(bound, found))
                    .min(Comparator.comparingDouble(bound -> bound.result().high()))
                    .map(bound -> capped(found, bound))
                    .orElse(found))
        .toList();
  }

  private static boolean caps(Finding bound, Finding found) {
    Result result = found.result();
    return bound.result().question() == Question.WORST_CASE
        && bound.result().guarantee().isProven()
        && bound.result().high() < result.high()
        && bound.model() == found.model()
        && !found.isPrediction()
        && result.question() == Question.LONG_RUN
        && (result.guarantee() == Guarantee.BOUND || result.guarantee() == Guarantee.ESTIMATE);
  }

  private static Finding capped(Finding found, Finding bound) {
    Result result = found.result();
    double cap = bound.result().high();
    var range = new Interval(Math.min(cap, result.miss()), Math.min(cap, result.low()), cap);
    return Finding.of(
            found.label(),
            Results.with(result, result.guarantee(), range)
                .assume("the upper end is the worst case of " + bound.label())
                .build())
        .about(found.model());
  }

  private static boolean sawNoMiss(Result result) {
    return result.guarantee() == Guarantee.ESTIMATE && result.miss() == 0 && !result.isReplay();
  }

  /** Returns the most trustworthy answer. */
  public static Optional<Finding> best(List<Finding> findings, Question question) {
    return findings.stream().filter(finding -> finding.result().question() == question).findFirst();
  }

  /** Returns the best answer, unless it is a wide bound and an estimate is narrower. */
  public static Optional<Finding> sharpest(List<Finding> findings, Question question) {
    return best(findings, question)
        .map(
            best ->
                findings.stream()
                    .filter(other -> isSharper(other.result(), best.result()))
                    .findFirst()
                    .orElse(best));
  }

  private static boolean isSharper(Result other, Result best) {
    return best.guarantee() == Guarantee.BOUND
        && best.high() > WIDE * best.low()
        && other.question() == best.question()
        && other.guarantee() == Guarantee.ESTIMATE
        && !other.isReplay()
        && other.high() - other.low() < best.high() - best.low();
  }
}
