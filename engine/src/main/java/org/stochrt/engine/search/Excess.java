package org.stochrt.engine.search;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Finding;
import org.stochrt.engine.evaluate.TaskAssessment;

/**
 * How far a task seems to be above its limits. It only steers a search, and never decides a
 * verdict. The scale is the root of the logarithm, on which a normal tail is straight.
 */
final class Excess {
  /** About how far the top of a bracket stays above its middle, once that is refined. */
  private static final double NARROW = 1.2;

  private Excess() {}

  /** Returns the largest excess over any limit, which is negative if all seem to hold. */
  static double of(TaskAssessment task) {
    return DoubleStream.concat(
            Arrays.stream(Question.values())
                .mapToDouble(asked -> over(task.task().limit(asked), asked, task.findings())),
            task.objectives().stream()
                .mapToDouble(
                    own -> over(own.objective().limit(), Question.LONG_RUN, own.findings())))
        .max()
        .orElseThrow();
  }

  private static double over(OptionalDouble limit, Question question, List<Finding> findings) {
    if (limit.isEmpty()) {
      return Double.NEGATIVE_INFINITY;
    }
    // A prediction decides alone, and lies above the results that it is made from.
    boolean predicted = findings.stream().anyMatch(Finding::isPrediction);
    List<Result> results =
        findings.stream()
            .filter(found -> !predicted || found.isPrediction())
            .map(Finding::result)
            .filter(result -> result.guarantee() != Guarantee.APPROXIMATION)
            .toList();
    double high =
        results.stream()
            .filter(r -> r.question() == question || r.question() == Question.WORST_CASE)
            .mapToDouble(Result::high)
            .min()
            .orElse(1);
    double low =
        results.stream()
            .filter(r -> r.question() == question)
            .mapToDouble(Result::low)
            .max()
            .orElse(0);
    // Refining stops at a verdict, so the top counts for more the nearer it is to the limit.
    double stated = limit.getAsDouble();
    double middle = NARROW * Math.sqrt(low) * Math.sqrt(high);
    double miss =
        low == 0 || (low <= stated && stated < high)
            ? high
            : Math.min(high, high <= stated ? Math.max(middle, high / stated * high) : middle);
    return miss == 0 ? Double.NEGATIVE_INFINITY : depth(limit.getAsDouble()) - depth(miss);
  }

  private static double depth(double probability) {
    return Math.sqrt(-Math.log(Math.min(1, probability)));
  }
}
