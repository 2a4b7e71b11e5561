package org.stochrt.engine.judge;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.Burst;
import org.stochrt.api.Details;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.TimeKind;
import org.stochrt.engine.Finding;
import org.stochrt.engine.run.GatheredFindings;

/**
 * What a task's miss ratio p says of a burst, whatever the dependence. A window of w jobs holds p ×
 * w misses on average, so by Markov's inequality the share that holds m or more is at most p × w /
 * m. The other windows hold m − 1 at most, which gives a lower end.
 */
public final class BurstBound {
  private static final String LABEL = "miss-ratio";

  private BurstBound() {}

  /**
   * Returns a burst's findings, with the bound from its task's where that settles the verdict,
   * proves that there is no burst, or is all that there is.
   */
  public static List<Finding> addTo(
      List<Finding> own, Burst burst, List<Finding> ofTask, Judge judge) {
    List<Finding> all =
        Stream.concat(
                own.stream(),
                ofTask.stream()
                    .filter(
                        found ->
                            found.result().guarantee() != Guarantee.APPROXIMATION
                                && !found.result().isReplay())
                    .map(found -> from(found, burst))
                    .filter(found -> found.result().low() > 0 || found.result().high() < 1))
            .sorted(GatheredFindings.BY_TRUST)
            .toList();
    Optional<Finding> kept =
        judge
            .judge(all)
            .basis()
            .or(
                () ->
                    all.stream()
                        .findFirst()
                        .filter(best -> own.isEmpty() || best.result().high() == 0));
    return all.stream()
        .filter(found -> own.contains(found) || kept.equals(Optional.of(found)))
        .toList();
  }

  private static Finding from(Finding found, Burst burst) {
    Result ratio = found.result();
    double factor = (double) burst.within() / burst.misses();
    double high = Math.min(1, factor * ratio.high());
    double surplus =
        ratio.question() == Question.LONG_RUN
            ? ratio.low() * burst.within() - (burst.misses() - 1)
            : 0;
    double low =
        surplus <= Judge.ROUND_OFF * (burst.misses() - 1)
            ? 0
            : Math.min(high, surplus / (burst.within() - burst.misses() + 1));
    Result.Builder share =
        ratio.guarantee().isProven()
            ? Result.bound(Question.LONG_RUN, low, high)
            : Result.estimate(
                Question.LONG_RUN, Math.max(low, Math.min(high, factor * ratio.miss())), low, high);
    ratio.assumptions().forEach(share::assume);
    Result result =
        share
            .assume(
                "the misses may cluster in any way, so the share may lie far below the upper end")
            .sustainable(
                Arrays.stream(TimeKind.values())
                    .filter(ratio::isSustainable)
                    .toArray(TimeKind[]::new))
            .details(
                Details.builder()
                    .text("from", found.label())
                    .number("missRatio", ratio.high())
                    .build())
            .build();
    return found.isPrediction()
        ? Finding.prediction(found.model(), result)
        : Finding.of(LABEL, result).about(found.model());
  }
}
