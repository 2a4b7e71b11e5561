package org.stochrt.engine.judge;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import org.stochrt.api.Burst;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Objective;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.text.Figures;

/**
 * Holds the results of a task, or of an objective, against its limits.
 *
 * @param limits the limit on each question, if stated
 * @param quantity what is limited, in words
 * @param caveats what keeps a result from deciding a verdict
 */
public record Judge(Function<Question, OptionalDouble> limits, String quantity, Caveats caveats) {
  /** A result is exact to this relative error, so a value this near its limit is at the limit. */
  private static final double ROUND_OFF = 1e-9;

  public Judge(Task task, Caveats caveats) {
    this(task::limit, "miss probability", caveats);
  }

  public Judge(Objective objective, Caveats caveats) {
    this(
        question -> question == Question.LONG_RUN ? objective.limit() : OptionalDouble.empty(),
        objective instanceof Burst ? "share of windows" : "miss probability",
        caveats);
  }

  public Judgement judge(List<Finding> findings) {
    return Arrays.stream(Question.values())
        .map(question -> judge(question, findings))
        .max(Comparator.comparing(Judgement::verdict))
        .orElseThrow();
  }

  /** Returns the verdict on the limit of one question. */
  public Judgement judge(Question question, List<Finding> findings) {
    OptionalDouble limit = limits.apply(question);
    return limit.isPresent()
        ? against(question, limit.getAsDouble(), findings)
        : Judgement.NO_LIMIT;
  }

  /** Returns whether more work could turn an unknown verdict into a known one. */
  public boolean isOpen(List<Finding> findings) {
    return judge(findings).verdict() == Verdict.UNKNOWN;
  }

  private Judgement against(Question question, double limit, List<Finding> findings) {
    double edge = limit * (1 + ROUND_OFF);
    String name = "the " + question + " limit of " + Figures.probability(limit);
    boolean onlyReplays = findings.stream().allMatch(finding -> finding.result().isReplay());
    List<Finding> evidence =
        findings.stream().filter(finding -> onlyReplays || !finding.result().isReplay()).toList();
    // The long-run ratio never exceeds the worst case, so evidence carries over one way each.
    Predicate<Result> above =
        r -> (r.question() == question || r.question() == Question.LONG_RUN) && r.low() > edge;
    Predicate<Result> within =
        r ->
            (r.question() == question || r.question() == Question.WORST_CASE)
                && r.high() <= edge
                && r.guarantee() != Guarantee.APPROXIMATION;
    Predicate<Result> replayAbove = r -> r.isReplay() && r.miss() > edge;
    Predicate<Result> vouches = within.and(r -> caveats.againstMet(r).isEmpty());
    Predicate<Result> proven = r -> r.guarantee().isProven();
    Judgement judgement =
        decide(evidence, above.and(proven), Verdict.VIOLATED, name)
            .or(() -> decide(findings, replayAbove, Verdict.LIKELY_VIOLATED, name))
            .or(() -> decide(evidence, vouches.and(proven), Verdict.MET, name))
            .or(() -> decide(evidence, above, Verdict.LIKELY_VIOLATED, name))
            .or(() -> decide(evidence, vouches, Verdict.LIKELY_MET, name))
            .orElseGet(
                () ->
                    open(
                        name,
                        evidence.stream()
                            .map(Finding::result)
                            .filter(within)
                            .flatMap(r -> caveats.againstMet(r).stream())
                            .findFirst()
                            .map(obstacle -> "the results are within it, but " + obstacle)
                            .orElseGet(() -> remedy(question, limit, evidence))));
    return caveats
        .againstViolated()
        .filter(obstacle -> judgement.verdict().compareTo(Verdict.UNKNOWN) > 0)
        .map(obstacle -> open(name, "the results are above it, but " + obstacle))
        .orElse(judgement);
  }

  private static Judgement open(String limit, String reason) {
    return new Judgement(Verdict.UNKNOWN, Optional.empty(), limit + " is open: " + reason);
  }

  private Optional<Judgement> decide(
      List<Finding> findings, Predicate<Result> test, Verdict verdict, String limit) {
    return findings.stream()
        .filter(finding -> test.test(finding.result()))
        .findFirst()
        .map(
            finding ->
                new Judgement(
                    verdict,
                    Optional.of(finding),
                    (finding.isPrediction() ? "the " : "")
                        + finding.label()
                        + " "
                        + claim(finding.result(), verdict)
                        + ", "
                        + (verdict.holds() ? "within " : "above ")
                        + limit));
  }

  private String claim(Result result, Verdict verdict) {
    String subject = "a " + result.question() + " " + quantity + " of ";
    if (result.guarantee() == Guarantee.EXACT || result.high() == 0) {
      return (result.guarantee().isProven() ? "proves " : "finds ")
          + subject
          + Figures.probability(result.miss());
    }
    if (result.isReplay() && !verdict.holds()) {
      return "finds "
          + subject
          + Figures.probability(result.miss())
          + " with the traces in their recorded order";
    }
    return (result.guarantee().isProven() ? "proves " : "estimates ")
        + subject
        + (verdict.holds()
            ? "at most " + Figures.upper(result.high())
            : "at least " + Figures.lower(result.low()));
  }

  private static String remedy(Question question, double limit, List<Finding> evidence) {
    List<Result> own =
        evidence.stream()
            .map(Finding::result)
            .filter(r -> r.question() == question && r.guarantee() != Guarantee.APPROXIMATION)
            .toList();
    if (own.isEmpty()) {
      OptionalDouble worst =
          evidence.stream()
              .map(Finding::result)
              .filter(r -> r.question() == Question.WORST_CASE && r.guarantee().isProven())
              .mapToDouble(Result::high)
              .min();
      return (worst.isPresent()
              ? "the worst-case bound of "
                  + Figures.upper(worst.getAsDouble())
                  + " is too high to settle it; "
              : "no bound or estimate answers it; ")
          + (question == Question.LONG_RUN
              ? "another analyzer or --effort thorough may"
              : "a safe bound would, and those need one core, fixed priorities, and abort or"
                  + " longest jobs that fit");
    }
    double high = own.stream().mapToDouble(Result::high).min().orElseThrow();
    double low = own.stream().mapToDouble(Result::low).max().orElseThrow();
    String range =
        low == 0 && high == 1
            ? "no result narrows it down; "
            : "it lies between " + Figures.lower(low) + " and " + Figures.upper(high) + "; ";
    if (question == Question.WORST_CASE) {
      return range
          + "bounds are pessimistic, so only less load would settle it, or a long-run limit"
          + " (max-miss) in its place";
    }
    if (limit == 0) {
      return range + "only a proof that no job is ever late can meet it, so state a limit above 0";
    }
    if (high < 1
        && own.stream().anyMatch(r -> r.guarantee() == Guarantee.ESTIMATE && r.miss() == 0)) {
      return range
          + "a simulation "
          + Figures.probability(Math.ceil(high / limit))
          + " times as long could settle it (simulation:jobs=N), or an exact analyzer with --effort"
          + " thorough";
    }
    return range + "a narrower bracket or interval would settle it: try --effort thorough";
  }
}
