package org.stochrt.simulator.extreme;

import java.util.Optional;
import java.util.stream.IntStream;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.service.ExtremeValueFit;
import org.stochrt.api.service.HypothesisTest;

/** Turns a fit to response times into a result. */
public final class TailResult {
  private static final int CURVE_POINTS = 200;

  /** The curve ends where the exceedance has fallen to this. */
  private static final double CURVE_FLOOR = 1e-12;

  private static final int DEADLINE_POINTS = 10_000;

  private TailResult() {}

  /** Returns the result of a task, with any objection to the fit as a warning. */
  public static Result of(Task task, ExtremeValueFit fit, Optional<String> objection) {
    double miss = Math.min(1, miss(task, fit));
    HypothesisTest test = fit.goodnessOfFit();
    var result =
        Result.approximation(Question.LONG_RUN, Math.max(Result.SMALLEST, miss))
            .exceedance(curve(fit))
            .assume("late jobs run on, so that no response time is cut off")
            .assume("long response times do not come in bursts")
            .details(
                Details.builder()
                    .count("block", fit.block())
                    .count("maxima", fit.maxima())
                    .time("location", fit.location())
                    .time("scale", fit.scale())
                    .number("shape", fit.shape())
                    .group(
                        "goodnessOfFit",
                        Details.builder()
                            .text("name", test.name())
                            .number("statistic", test.statistic())
                            .number("pValue", test.pValue())
                            .flag("rejected", test.rejected())
                            .build())
                    .build());
    objection.ifPresent(
        reason ->
            result.warn("the fit was forced, although " + reason + "; check it by simulation"));
    if (fit.exceedance((double) task.minDeadline())
        > -Math.expm1(-Math.log(fit.maxima()) / fit.block())) {
      result.warn(
          "the deadline lies below nearly all block maxima, where the fit says little; simulation"
              + " suits such frequent misses");
    }
    return result.build();
  }

  private static double miss(Task task, ExtremeValueFit fit) {
    if (task.deadline().isPresent()) {
      return fit.exceedance(task.maxDeadline());
    }
    Distribution gap = task.period();
    long longest = gap.upperQuantile(CURVE_FLOOR);
    long step = gap.points(1, longest) <= DEADLINE_POINTS ? 1 : longest / DEADLINE_POINTS + 1;
    Pmf deadlines = gap.mass(step, Rounding.DOWN, longest);
    return IntStream.range(0, deadlines.size())
        .mapToDouble(
            i -> deadlines.probability(i) * fit.exceedance((double) (deadlines.value(i) * step)))
        .sum();
  }

  /** The points are evenly spaced in the reduced variate, from where G is e^(−10·block). */
  private static Curve curve(ExtremeValueFit fit) {
    var gev = new Gev(fit.location(), fit.scale(), fit.shape());
    double first = -Math.log(10.0 * fit.block());
    double last = -Math.log(CURVE_FLOOR * fit.block());
    var curve = Curve.builder();
    IntStream.range(0, CURVE_POINTS)
        .mapToDouble(i -> Math.max(0, gev.at(first + (last - first) * i / (CURVE_POINTS - 1))))
        .sorted()
        .distinct()
        .forEach(time -> curve.add(time, fit.exceedance(time)));
    return curve.build();
  }
}
