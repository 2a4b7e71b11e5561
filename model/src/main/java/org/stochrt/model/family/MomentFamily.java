package org.stochrt.model.family;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Time;
import org.stochrt.model.distribution.SteppedUniform;

/** A family stated by its mean and standard deviation before a range cuts it. */
abstract class MomentFamily implements DistributionType {
  static final Option<Time> MEAN =
      Option.unroundedTime("mean", "the mean before min and max cut it");
  static final Option<Time> SD =
      Option.unroundedTime("sd", "the standard deviation before min and max cut it");

  /** Below this ratio of sd to the distance from a bound, the skewness is under 1e-4. */
  private static final double NEARLY_NORMAL = 2e-5;

  @Override
  public List<Option<?>> options() {
    return List.of(MEAN, SD, Range.MIN, Range.MAX);
  }

  @Override
  public Distribution create(Options parameters, ToDoubleFunction<Time> ticks) {
    double mean = ticks.applyAsDouble(parameters.get(MEAN));
    double sd = ticks.applyAsDouble(parameters.get(deviation()));
    Range range = Range.of(parameters, ticks);
    if (range.min() == range.max()) {
      return new SteppedUniform(range.min(), 0, 1);
    }
    if (sd == 0) {
      if (mean < range.min() || mean > range.max()) {
        throw new InputException(
            "sd is 0 and the mean lies outside min and max", "move the mean or the range");
      }
      return new SteppedUniform(mean, 0, 1);
    }
    try {
      // Such a peak has shape parameters that the special functions cannot take.
      return sd < NEARLY_NORMAL * roomForNormal(mean, range)
          ? new Normal().member(mean, sd, range)
          : member(mean, sd, range);
    } catch (IllegalArgumentException | IllegalStateException | ArithmeticException e) {
      throw new InputException(
          "no " + name() + " distribution has this mean and sd in this range",
          "check mean, sd, min and max");
    }
  }

  /** Returns how far the mean is from the family's own bounds, or 0 if it never looks normal. */
  double roomForNormal(double mean, Range range) {
    return mean;
  }

  /** Returns the parameter that gives the standard deviation. */
  Option<Time> deviation() {
    return SD;
  }

  /** Returns the member with these moments, both in ticks, where sd is above 0. */
  abstract Distribution member(double mean, double sd, Range range);
}
