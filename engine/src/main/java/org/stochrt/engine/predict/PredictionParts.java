package org.stochrt.engine.predict;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.engine.Finding;
import org.stochrt.engine.judge.Headline;
import org.stochrt.model.Interval;

/**
 * Puts the parts of one prediction together.
 *
 * @param fit the findings about the fitted model
 * @param cautious those about its worst bootstrap model, with the unseen share at the max
 * @param bootstrap the range of a figure over those models, around its value in the worst
 * @param seen the outcomes in their order that count beside the model
 */
record PredictionParts(
    List<Finding> fit,
    List<Finding> cautious,
    Function<Function<Result, Optional<Double>>, Interval> bootstrap,
    List<Seen> seen) {
  static final String REPLAY = "replay";
  static final String OBSERVED = "observed";
  static final String STALLS = "stalls";

  /** The keys of the details that the verdict reads. */
  static final String WITHOUT_UNSEEN = "highWithoutUnseen";

  static final String CAUTIOUS = "cautious";
  static final String MODEL_LOW = "modelLow";
  static final String MODEL_HIGH = "modelHigh";

  /**
   * Outcomes in their order. Without a miss among them, their interval is 0.
   *
   * @param name their key in the details
   * @param miss their share of misses
   * @param curve their response times
   */
  record Seen(String name, Interval miss, Optional<Curve> curve) {}

  /** Returns the long-run prediction, and that of the worst case if a bound gives one. */
  List<Result> results(Supplier<Details.Builder> basis) {
    Optional<Interval> fitted = share(fit);
    if (fitted.isEmpty() && seen.isEmpty()) {
      return List.of();
    }
    Interval own = fitted.orElse(new Interval(0, 0, 1));
    Interval range = bootstrap.apply(result -> Optional.of(result.miss()));
    double ceiling = high(cautious.stream());
    Interval model = widened(own, range, ceiling);
    Interval withoutUnseen =
        new Interval(own.value(), own.value(), Math.max(own.value(), range.high()));
    Details.Builder details =
        basis.get().number("fit", fitted.map(Interval::value).orElse(Double.NaN));
    Interval miss = model;
    for (Seen outcomes : seen) {
      details.number(outcomes.name, outcomes.miss.value());
      miss = stretched(miss, outcomes.miss);
      withoutUnseen = stretched(withoutUnseen, outcomes.miss);
      model = outcomes.name.equals(OBSERVED) ? model : miss;
    }
    details
        .number(MODEL_LOW, model.low())
        .number(MODEL_HIGH, model.high())
        .number(WITHOUT_UNSEEN, withoutUnseen.high())
        .number(CAUTIOUS, share(cautious).map(Interval::value).orElse(Double.NaN));
    Headline.sharpest(fit, Question.LONG_RUN)
        .ifPresent(found -> details.text("fitAnalyzer", found.label()));
    var longRun = estimate(Question.LONG_RUN, miss).details(details.build());
    describeResponses(longRun);
    double worst = high(worstCase(cautious));
    return worst == 1
        ? List.of(longRun.build())
        : List.of(
            longRun.build(),
            estimate(
                    Question.WORST_CASE,
                    stretched(new Interval(Math.min(worst, high(worstCase(fit))), 0, worst), miss))
                .build());
  }

  private static Result.Builder estimate(Question question, Interval miss) {
    return Result.estimate(question, miss.value(), miss.low(), miss.high())
        .assume("further runs meet the conditions of those measured");
  }

  /** The cautious model stands for the worst draw, so only what lies beyond that one is added. */
  private static Interval widened(Interval fitted, Interval range, double cautious) {
    double high =
        Math.max(
            cautious + (cautious > 0 ? range.high() - range.value() : 0),
            cautious > 0 ? range.high() : 0);
    return new Interval(
        fitted.value(),
        Math.min(fitted.low(), range.low()),
        Math.min(1, Math.max(fitted.value(), high)));
  }

  /** The fit smooths rare long bursts away, so the larger share counts. */
  private static Interval stretched(Interval model, Interval other) {
    return other.value() == 0
        ? new Interval(model.value(), model.low(), Math.max(model.high(), other.high()))
        : new Interval(
            Math.max(model.value(), other.value()),
            model.low() == 0 ? other.low() : Math.min(model.low(), other.low()),
            Math.max(model.high(), other.high()));
  }

  private static Stream<Finding> worstCase(List<Finding> findings) {
    return findings.stream().filter(finding -> finding.result().question() == Question.WORST_CASE);
  }

  /** Returns the findings of whichever of two models has the higher upper end. */
  static List<Finding> worse(List<Finding> one, List<Finding> other) {
    return high(other.stream()) > high(one.stream()) ? other : one;
  }

  /** Returns the least upper end. One of the worst case holds for the long run too. */
  private static double high(Stream<Finding> findings) {
    return findings
        .map(Finding::result)
        .filter(result -> !result.isReplay())
        .mapToDouble(Result::high)
        .min()
        .orElse(1);
  }

  /** Returns the long-run share of a model: a sample's, held within what is proven. */
  private static Optional<Interval> share(List<Finding> findings) {
    List<Result> results =
        findings.stream()
            .map(Finding::result)
            .filter(result -> !result.isReplay() && result.guarantee() != Guarantee.APPROXIMATION)
            .toList();
    List<Result> proofs = results.stream().filter(result -> result.guarantee().isProven()).toList();
    double high = proofs.stream().mapToDouble(Result::high).min().orElse(1);
    double low =
        Math.min(
            high,
            proofs.stream()
                .filter(result -> result.question() == Question.LONG_RUN)
                .mapToDouble(Result::low)
                .max()
                .orElse(0));
    Optional<Result> sample =
        results.stream()
            .filter(
                result ->
                    result.guarantee() == Guarantee.ESTIMATE
                        && result.high() - result.low() < high - low)
            .min(Comparator.comparingDouble(result -> result.high() - result.low()));
    if (sample.isPresent() && (sample.get().miss() > 0 || low == 0)) {
      double value = Math.max(low, Math.min(high, sample.get().miss()));
      return Optional.of(
          new Interval(
              value,
              Math.min(value, Math.max(low, sample.get().low())),
              Math.max(value, sample.get().high())));
    }
    double middle = Math.max(low, Math.min(high, Math.sqrt(low) * Math.sqrt(high)));
    return low == 0 && high == 1
        ? Optional.empty()
        : Optional.of(new Interval(low > 0 ? middle : high, low, high));
  }

  private static Optional<Result> described(List<Finding> findings) {
    return Stream.concat(Headline.sharpest(findings, Question.LONG_RUN).stream(), findings.stream())
        .map(Finding::result)
        .filter(
            result ->
                result.question() == Question.LONG_RUN
                    && !result.isReplay()
                    && result.guarantee() != Guarantee.APPROXIMATION
                    && Curves.of(result).isPresent())
        .findFirst();
  }

  /** Gives the curve the same parts as the miss, point by point. */
  private void describeResponses(Result.Builder prediction) {
    Optional<Result> described = described(fit);
    if (described.isEmpty()) {
      return;
    }
    Curve fitted = Curves.of(described.get()).orElseThrow();
    Optional<Curve> ceiling = described(cautious).flatMap(Curves::of);
    List<Curve> others = seen.stream().flatMap(outcomes -> outcomes.curve.stream()).toList();
    Curve curve =
        Curves.over(
            Stream.concat(Stream.of(fitted), Stream.concat(ceiling.stream(), others.stream()))
                .toList(),
            time -> {
              Interval point =
                  widened(
                      Curves.at(fitted, time),
                      bootstrap.apply(
                          result -> Curves.of(result).map(drawn -> Curves.at(drawn, time).value())),
                      ceiling.map(own -> Curves.at(own, time).high()).orElse(1.0));
              double most =
                  others.stream()
                      .mapToDouble(other -> Curves.at(other, time).value())
                      .reduce(point.value(), Math::max);
              return new Interval(most, point.low(), Math.max(most, point.high()));
            });
    double mean =
        described
            .get()
            .responseTime()
            .map(times -> times.mean().orElse(Double.NaN))
            .orElse(Double.NaN);
    prediction
        .exceedance(curve)
        .responseTime(ResponseTime.of(mean, level -> Curves.quantile(curve, level)));
  }
}
