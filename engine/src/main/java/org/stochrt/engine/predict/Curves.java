package org.stochrt.engine.predict;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.stochrt.api.Curve;
import org.stochrt.api.Result;
import org.stochrt.model.Interval;

/** Combines exceedance curves, each of which is a step function. */
final class Curves {
  private Curves() {}

  /** Returns a curve's point that holds at a time, with its band. */
  static Interval at(Curve curve, double time) {
    int low = 0;
    int high = curve.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (curve.time(middle) <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    if (low == 0) {
      return new Interval(1, 1, 1);
    }
    double value = curve.probability(low - 1);
    return new Interval(
        value, Math.min(value, curve.low(low - 1)), Math.max(value, curve.high(low - 1)));
  }

  /** Returns a function's values at the times of some curves. */
  static Curve over(List<Curve> curves, DoubleFunction<Interval> function) {
    double[] times =
        curves.stream()
            .flatMapToDouble(curve -> IntStream.range(0, curve.size()).mapToDouble(curve::time))
            .sorted()
            .distinct()
            .toArray();
    var combined = Curve.builder();
    int count = Math.min(times.length, Curve.MAX_POINTS);
    for (long i = 0; i < count; i++) {
      double time = times[(int) (i * (times.length - 1) / Math.max(1, count - 1))];
      Interval point = function.apply(time);
      combined.add(time, point.value(), point.low(), point.high());
    }
    return combined.build();
  }

  /** Returns the least time that is exceeded no more often than a level allows. */
  static double quantile(Curve curve, double level) {
    return IntStream.range(0, curve.size())
        .filter(i -> curve.probability(i) <= 1 - level)
        .mapToDouble(curve::time)
        .findFirst()
        .orElse(Double.NaN);
  }

  static Optional<Curve> of(Result result) {
    return result.exceedance().filter(curve -> curve.size() > 0);
  }
}
