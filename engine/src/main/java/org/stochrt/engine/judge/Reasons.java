package org.stochrt.engine.judge;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.text.Figures;

/**
 * Says what a verdict rests on, or what would settle it.
 *
 * @param judge who gave the verdict
 * @param findings those that the judge was shown
 * @param quantity what is limited, in words
 * @param obstacle why the measurements leave the limit of a question open, if they are the cause
 * @param samples the clause that counts the measurements, or the empty string
 */
public record Reasons(
    Judge judge,
    List<Finding> findings,
    String quantity,
    Function<Question, Optional<String>> obstacle,
    String samples) {
  /** By about this factor, thorough effort can lower an upper end. */
  private static final double WITHIN_REACH = 30;

  /** Returns the reason as a lower-case clause, which is empty with no limit. */
  public String of(Judgement judgement) {
    Question question = judgement.question;
    double limit = judge.limits().apply(question).orElse(1);
    String name = "the " + question + " limit of " + Figures.probability(limit);
    return switch (judgement.ground) {
      case NO_LIMIT -> "";
      case CONTRADICTION -> judge.contradictions().get(0).reason();
      case RESULT -> decided(judgement, name);
      case HELD_BACK -> name + " is open: " + heldBack(judgement, limit);
      case OPEN ->
          name
              + " is open: "
              + obstacle
                  .apply(question)
                  .orElseGet(() -> remedy(question, limit, Judge.withoutReplays(findings)))
              + samples;
      case OBSERVED -> observed(judgement, limit);
    };
  }

  private String decided(Judgement judgement, String limit) {
    Finding finding = judgement.finding.orElseThrow();
    return (finding.isPrediction() ? "the " : "")
        + finding.label()
        + " "
        + claim(finding.result(), judgement.verdict())
        + (judgement.verdict().holds() ? ", within " : ", above ")
        + limit
        + samples
        + (judgement.doubts.isEmpty() ? "" : "; " + first(judgement.doubts, Doubt::what));
  }

  private static String heldBack(Judgement judgement, double limit) {
    return "the results are "
        + (judgement.finding.orElseThrow().result().miss() > limit ? "above" : "within")
        + " it, but in doubt: "
        + first(judgement.doubts, Doubt::toString);
  }

  private static String first(List<Doubt> doubts, Function<Doubt, String> text) {
    return text.apply(doubts.get(0)) + (doubts.size() > 1 ? " (the warnings have more)" : "");
  }

  private String observed(Judgement judgement, double limit) {
    Observation real = judge.observed().orElseThrow().real();
    return "the real system missed "
        + Figures.outOf(real.miss(), real.jobs(), "deadline")
        + switch (judgement.verdict()) {
          case LIKELY_VIOLATED -> ", above the limit of " + Figures.probability(limit);
          case LIKELY_MET ->
              ", more than the model allows, but within the limit of " + Figures.probability(limit);
          default ->
              judgement.doubts.isEmpty()
                  ? ", more than the model allows; model what it lacks, or observe for longer"
                  : ", but that is in doubt: " + first(judgement.doubts, Doubt::toString);
        };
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
    boolean canRefine = limit >= 1e-6;
    List<Result> own =
        evidence.stream()
            .map(Finding::result)
            .filter(r -> r.question() == question && r.guarantee() != Guarantee.APPROXIMATION)
            .toList();
    OptionalDouble worst =
        evidence.stream()
            .map(Finding::result)
            .filter(r -> r.question() == Question.WORST_CASE && r.guarantee().isProven())
            .mapToDouble(Result::high)
            .min();
    if (own.isEmpty()) {
      return (worst.isPresent()
              ? "the worst-case bound of "
                  + Figures.upper(worst.getAsDouble())
                  + " is too high to settle it; "
              : "no bound or estimate answers it; ")
          + (question == Question.LONG_RUN && canRefine
              ? "--effort thorough may let another analyzer answer"
              : "'stochrt compare' says what keeps each analyzer from it");
    }
    double high = own.stream().mapToDouble(Result::high).min().orElseThrow();
    double low = own.stream().mapToDouble(Result::low).max().orElseThrow();
    double capped = Math.max(low, Math.min(high, worst.orElse(1)));
    String range =
        low == 0 && capped == 1
            ? "no result narrows it down; "
            : "it lies between " + Figures.lower(low) + " and " + Figures.upper(capped) + "; ";
    if (question == Question.WORST_CASE) {
      return range
          + "bounds are pessimistic, so only less load would settle it, or a long-run limit"
          + " (max-miss) in its place";
    }
    if (limit == 0) {
      return range + "only a proof that no job is ever late can meet it, so state a limit above 0";
    }
    // Thorough effort does ten times the work, which narrows an interval by no more than that.
    List<Result> estimates = own.stream().filter(r -> r.guarantee() == Guarantee.ESTIMATE).toList();
    OptionalDouble seen =
        estimates.stream()
            .filter(r -> r.miss() > 0)
            .min(Comparator.comparingDouble(Result::high))
            .stream()
            .mapToDouble(Result::miss)
            .findAny();
    if (seen.isPresent()
        && Math.abs(Math.log(seen.getAsDouble() / limit))
            < Math.log(high / Math.max(low, high / 1e3)) / 20) {
      return range
          + "the estimate of "
          + Figures.significant(seen.getAsDouble(), 2)
          + " is too near the limit for more effort to tell; only more margin would settle it";
    }
    if (high <= WITHIN_REACH * limit || seen.orElse(0) > limit) {
      return range + "closer bounds or a narrower interval would settle it: try --effort thorough";
    }
    return range
        + (capped <= WITHIN_REACH * limit
            ? "no estimate reaches so low, and --effort thorough may not sharpen the bound enough; "
            : "more effort cannot close that gap; ")
        + (worst.isEmpty()
            ? "a bound could, and 'stochrt compare' says why none applies"
            : "a bound would with less load or a later deadline, and 'stochrt headroom' says how"
                + " much less");
  }
}
