package org.stochrt.analysis.dk.diazkim;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.stochrt.analysis.dk.Proven;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.model.Level;

/** Answers for a reserved task from the lone tasks of its {@link ReservedSupply}. */
final class ReservedTask {
  private final ReservedSupply supply;
  private final List<Level> levels;

  /** Starts from a level for which {@link ReservedSupply#refusal} is empty. */
  ReservedTask(Level level) {
    supply = new ReservedSupply(level);
    Level upper = ReservedSupply.alone(supply.least());
    Level lower = supply.isExact() ? upper : ReservedSupply.alone(supply.most());
    levels =
        supply.isExact() || LevelWorkload.of(lower).isBalanced()
            ? List.of(upper)
            : List.of(upper, lower);
  }

  /** Returns what to analyse: for the upper end, and then for any other lower one. */
  List<Level> levels() {
    return levels;
  }

  /** Returns the offer for the task, given those for its levels. */
  Offer offer(Function<Level, Offer> offers) {
    Offer upper = offers.apply(levels.get(0));
    if (supply.isExact() || upper.refusal().isPresent()) {
      return upper;
    }
    Offer both = Offer.of(Guarantee.BOUND, upper.work(), Question.LONG_RUN);
    return upper.isRefinable() ? both.refinable() : both;
  }

  /** Returns the result, if the brackets of its {@link #levels} include the upper one. */
  Optional<Result> result(Map<Task, Bracket> known) {
    Optional<Bracket> lower =
        levels.stream()
            .skip(supply.isExact() ? 0 : 1)
            .findFirst()
            .map(end -> known.get(end.task()));
    return Optional.ofNullable(known.get(levels.get(0).task())).map(upper -> result(upper, lower));
  }

  private Result result(Bracket upper, Optional<Bracket> lower) {
    double low = Math.min(upper.high(), lower.map(Bracket::floor).orElse(0.0));
    Result.Builder result =
        upper.isNeverLate() ? Proven.never() : Proven.between(low, upper.high());
    Result inService = upper.result();
    if (supply.isExact()) {
      inService.assumptions().forEach(result::assume);
      result.details(inService.details());
    } else {
      if (!upper.isNeverLate() && !Proven.isExact(low, upper.high())) {
        result.assume(supply.assumption());
      }
      double worstJob = inService.details().number("worstJob").orElseThrow();
      result.details(Details.builder().number("worstJob", worstJob).build());
    }
    if (supply.fixesResponseTimes()) {
      inService.responseTime().ifPresent(work -> result.responseTime(inTime(work, upper)));
      inService.exceedance().ifPresent(work -> result.exceedance(inTime(work)));
    }
    return result.build();
  }

  private ResponseTime inTime(ResponseTime work, Bracket bracket) {
    return ResponseTime.of(
        work.mean().isPresent() ? bracket.meanOf(supply::soonest) : Double.NaN,
        level -> supply.soonest(work.quantile(level).orElse(Double.NaN)));
  }

  private Curve inTime(Curve work) {
    var curve = Curve.builder();
    for (int i = 0; i < work.size(); i++) {
      curve.add(supply.soonest(work.time(i)), work.probability(i), work.low(i), work.high(i));
    }
    return curve.build();
  }
}
