package org.stochrt.model.family;

import java.util.function.ToDoubleFunction;
import org.stochrt.api.InputException;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Time;

/** The {@code min} and {@code max} of a family, in ticks. */
record Range(double min, double max) {
  static final Option<Time> MIN =
      Option.time("min", "the least value").withDefault(Time.parse("0"));
  static final Option<Time> MAX = Option.time("max", "the largest value");

  Range {
    if (min > max) {
      throw new InputException("min is above max", "swap them");
    }
  }

  static Range of(Options parameters, ToDoubleFunction<Time> ticks) {
    return new Range(
        ticks.applyAsDouble(parameters.get(MIN)),
        parameters.find(MAX).map(ticks::applyAsDouble).orElse(Double.POSITIVE_INFINITY));
  }

  Range requireMax() {
    if (Double.isInfinite(max)) {
      throw new InputException("'max' is missing", "give the largest value");
    }
    return this;
  }
}
