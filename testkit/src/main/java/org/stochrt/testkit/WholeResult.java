package org.stochrt.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Answers;
import org.stochrt.api.Curve;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;

/** Everything in a result as plain values, so that two can be compared. */
final class WholeResult {
  private WholeResult() {}

  static List<Object> of(Answers answers, Task task) {
    return List.of(
        answers.refusal(task), answers.results(task).stream().map(WholeResult::of).toList());
  }

  private static List<Object> of(Result result) {
    return List.of(
        result.toString(),
        result.responseTime().map(WholeResult::of),
        result.exceedance().map(WholeResult::of),
        of(result.details().toMap(Timebase.TICKS)),
        result.assumptions(),
        result.warnings(),
        result.isReplay());
  }

  private static List<Object> of(ResponseTime times) {
    return List.of(times.mean(), ResponseTime.LEVELS.stream().map(times::quantile).toList());
  }

  private static List<List<Double>> of(Curve curve) {
    return IntStream.range(0, curve.size())
        .mapToObj(i -> List.of(curve.time(i), curve.probability(i), curve.low(i), curve.high(i)))
        .toList();
  }

  private static List<String> of(Map<?, ? extends @Nullable Object> details) {
    List<String> entries = new ArrayList<>();
    details.forEach(
        (key, value) ->
            entries.add(
                key
                    + "="
                    + (value instanceof Curve curve
                        ? of(curve)
                        : value instanceof Map<?, ?> group ? of(group) : value)));
    return entries;
  }
}
