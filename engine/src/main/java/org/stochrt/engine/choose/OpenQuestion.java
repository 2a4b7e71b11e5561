package org.stochrt.engine.choose;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.judge.Headline;

/**
 * One question, and whether an analyzer promises to bring it nearer to an end.
 *
 * @param known all results for its task or objective
 * @param own those of that analyzer
 * @param limit the limit on it, or 1
 * @param undecided whether a verdict waits for it
 * @param figure whether its number is wanted in this round
 * @param timed whether a full answer has response times
 * @param trial whether it is one of a search's many, which ask only for a verdict
 */
record OpenQuestion(
    Question question,
    List<Result> known,
    List<Result> own,
    double limit,
    boolean undecided,
    boolean figure,
    boolean timed,
    boolean trial) {
  /** The ratio of the ends at which a question is settled. */
  private static final double CLOSE = 1.03;

  /**
   * A plain run sees few misses below this share, and no affordable one sees any below the next.
   */
  private static final double RARE = 1e-4;

  private static final double INVISIBLE = 1e-7;

  /** The ratio of the ends at which a rare miss is known well enough. */
  private static final double ROUGH = 2;

  /** A forecast may be too wide by this factor. */
  private static final double LEEWAY = 100;

  /**
   * Returns whether a run is worth its work.
   *
   * @param growth its budget over that of the analyzer's last run
   * @param lastRound whether it is so dear that only a question which it would settle is worth it
   */
  boolean isWorth(Offer offer, double growth, boolean lastRound) {
    if (offer.guarantee() == Guarantee.APPROXIMATION) {
      return figure && known.stream().noneMatch(result -> result.question() == question);
    }
    // Near a limit, where a search's trials lie, two proven ends close far sooner than an interval.
    if (trial
        && !offer.guarantee().isProven()
        && answers()
            .anyMatch(
                result ->
                    result.guarantee().isProven()
                        && result.low() > 0
                        && (!lastRound || isWithin(result, Headline.WIDE, 0)))) {
      return false;
    }
    Optional<Result> last = last();
    if (last.isEmpty()) {
      return (undecided || (figure && !lastRound)) && isWorthTrying(offer);
    }
    Result result = last.get();
    if (!offer.isRefinable() || forecast(growth) >= narrowest()) {
      return false;
    }
    // The dearest run is not for a limit that it cannot reach, where none has seen a miss.
    if (lastRound
        && result.guarantee() == Guarantee.ESTIMATE
        && result.miss() == 0
        && forecast(growth) > LEEWAY * limit) {
      return false;
    }
    if (undecided
        || !figure
        || isWithin(offer.isForRareMisses() ? ROUGH : CLOSE, Result.SMALLEST)) {
      return undecided;
    }
    // With no lower end, only a run that was too short to say anything gains from being longer.
    return result.low() == 0
        ? !lastRound
            && !result.guarantee().isProven()
            && (result.high() > RARE || offer.isForRareMisses())
        : !lastRound || forecast(growth) <= (CLOSE - 1) * result.low();
  }

  private boolean isWorthTrying(Offer offer) {
    if (offer.guarantee().isProven()) {
      return undecided
          ? answers().noneMatch(result -> result.guarantee() == Guarantee.EXACT)
          : !isWithin(CLOSE, Result.SMALLEST);
    }
    if (offer.isForRareMisses()) {
      return isRare() && !isWithin(undecided ? CLOSE : ROUGH, Result.SMALLEST);
    }
    if (timed
        && answers().noneMatch(result -> result.responseTime().isPresent() || result.low() == 1)) {
      return true;
    }
    // A further way of sampling helps only where what is known is of little use, and in no trial.
    return answers()
        .noneMatch(
            result ->
                result.guarantee().isProven()
                    ? isWithin(result, undecided ? CLOSE : Headline.WIDE, undecided ? 0 : INVISIBLE)
                    : trial || isWithin(result, Headline.WIDE, RARE));
  }

  /** Returns whether the share is known to be small, and not proven to be next to nothing. */
  private boolean isRare() {
    List<Result> firm =
        known.stream().filter(r -> r.guarantee() != Guarantee.APPROXIMATION).toList();
    return firm.stream().anyMatch(result -> result.miss() < RARE)
        && firm.stream()
            .noneMatch(result -> result.high() <= Result.SMALLEST || result.low() > RARE);
  }

  /** Returns the width that the analyzer's answer will have. Untried, it has none to go by. */
  double forecast(double growth) {
    return last()
        .map(
            result ->
                (result.high() - result.low())
                    / (result.guarantee() == Guarantee.ESTIMATE && result.miss() > 0
                        ? Math.sqrt(growth)
                        : growth))
        .orElse(Double.POSITIVE_INFINITY);
  }

  private Optional<Result> last() {
    return own.stream().filter(result -> result.question() == question).findFirst();
  }

  private double narrowest() {
    return answers().mapToDouble(result -> result.high() - result.low()).min().orElse(1);
  }

  private Stream<Result> answers() {
    return known.stream()
        .filter(
            result ->
                result.question() == question && result.guarantee() != Guarantee.APPROXIMATION);
  }

  private boolean isWithin(double ratio, double floor) {
    return answers().anyMatch(result -> isWithin(result, ratio, floor));
  }

  private static boolean isWithin(Result result, double ratio, double floor) {
    return result.high() <= Math.max(ratio * result.low(), floor);
  }
}
