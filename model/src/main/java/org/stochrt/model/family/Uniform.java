package org.stochrt.model.family;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.model.distribution.SteppedUniform;

/** The uniform distribution, continuous or in steps. */
public final class Uniform implements DistributionType {
  private static final Option<Time> STEP =
      Option.time("step", "the gap between values; continuous without it");

  @Override
  public String name() {
    return "uniform";
  }

  @Override
  public String description() {
    return "uniform from min to max";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(Range.MIN, Range.MAX, STEP);
  }

  @Override
  public Distribution create(Options parameters, ToDoubleFunction<Time> ticks) {
    Range range = Range.of(parameters, ticks).requireMax();
    double width = range.max() - range.min();
    if (width == 0) {
      return new SteppedUniform(range.min(), 0, 1);
    }
    Optional<Time> step = parameters.find(STEP);
    if (step.isEmpty()) {
      return new Truncated(
          UniformContinuousDistribution.of(range.min(), range.max()),
          0,
          1,
          range,
          range.min() + width / 2,
          width * width / 12);
    }
    double gap = ticks.applyAsDouble(step.get());
    double steps = Math.rint(width / gap);
    if (!(steps >= 1 && Math.abs(steps * gap - width) <= 4 * Math.ulp(range.max()))) {
      throw new InputException(
          "steps of " + step.get() + " do not lead from min to max",
          "give a step that divides the range");
    }
    if (steps >= Timebase.MAX_TICKS) {
      throw new InputException(
          "there are over 2^53 steps of " + step.get(), "give a longer step, or none");
    }
    return new SteppedUniform(range.min(), gap, (long) steps + 1);
  }
}
