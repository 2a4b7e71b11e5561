package org.stochrt.engine.choose;

import java.util.List;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Finding;
import org.stochrt.engine.judge.Headline;

/** Whether an offer could add to what is already known about a task. */
final class Usefulness {
  /** A bracket this tight is as good as exact. */
  private static final double TIGHT = 1.02;

  /** An interval this wide rests on a few dozen misses. */
  private static final double ROUGH = 2;

  /** No affordable sample can see a probability below this. */
  private static final double INVISIBLE = 1e-7;

  private static final double NO_MISS_SEEN = 1e-4;

  private Usefulness() {}

  static boolean hasTightRatio(List<Finding> known) {
    return known.stream()
        .map(Finding::result)
        .anyMatch(result -> result.question() == Question.LONG_RUN && isTight(result));
  }

  /**
   * Returns whether the offer answers a question better than the known results do.
   *
   * @param timed whether a full answer has response times
   */
  static boolean wouldAdd(Offer offer, List<Finding> known, boolean timed) {
    if (offer.isForRareMisses()) {
      return isTooRare(known.stream().map(Finding::result).toList());
    }
    return offer.questions().stream()
        .anyMatch(
            question ->
                isOpen(
                    question,
                    offer.guarantee(),
                    timed,
                    known.stream()
                        .map(Finding::result)
                        .filter(result -> result.question() == question)
                        .toList()));
  }

  /** Returns whether the ratio is known to be small, but neither how small nor that it is 0. */
  private static boolean isTooRare(List<Result> known) {
    return known.stream()
            .anyMatch(
                result ->
                    result.guarantee() != Guarantee.APPROXIMATION && result.miss() < NO_MISS_SEEN)
        && known.stream()
            .noneMatch(
                result ->
                    result.high()
                        <= (result.question() == Question.LONG_RUN
                            ? Math.max(ROUGH * result.low(), Result.SMALLEST)
                            : Result.SMALLEST));
  }

  private static boolean isOpen(
      Question question, Guarantee offered, boolean timed, List<Result> known) {
    if (offered == Guarantee.APPROXIMATION) {
      return known.isEmpty();
    }
    // Response times alone are worth an estimate, but not another proof.
    if (timed
        && question == Question.LONG_RUN
        && !offered.isProven()
        && known.stream()
            .noneMatch(result -> result.responseTime().isPresent() || result.low() == 1)) {
      return true;
    }
    return known.stream().noneMatch(offered.isProven() ? Usefulness::isTight : Usefulness::isSharp);
  }

  private static boolean isTight(Result result) {
    return result.guarantee().isProven()
        && result.high() <= Math.max(TIGHT * result.low(), Result.SMALLEST);
  }

  private static boolean isSharp(Result result) {
    double floor = result.guarantee().isProven() ? INVISIBLE : NO_MISS_SEEN;
    return result.high() <= Math.max(Headline.WIDE * result.low(), floor);
  }
}
