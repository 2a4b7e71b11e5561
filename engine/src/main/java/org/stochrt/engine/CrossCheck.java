package org.stochrt.engine;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.statistics.distribution.TDistribution;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;

/** Finds results that exclude each other. */
final class CrossCheck {
  /** The chance that an analysis with no bug shows a contradiction. */
  private static final double FALSE_ALARM = 1e-4;

  /** Intervals rest on a few dozen batches, so their far tails are Student's and not normal. */
  private static final int DEGREES_OF_FREEDOM = 15;

  private static final double ROUND_OFF = 1e-7;

  private CrossCheck() {}

  static List<Contradiction> contradictions(List<TaskAnalysis> tasks) {
    long estimates =
        tasks.stream()
            .flatMap(task -> task.findings().stream())
            .filter(finding -> finding.result().guarantee() == Guarantee.ESTIMATE)
            .count();
    double widening = widening(estimates);
    List<Contradiction> found = new ArrayList<>();
    for (TaskAnalysis task : tasks) {
      for (Finding above : task.findings()) {
        for (Finding below : task.findings()) {
          if (excludes(above.result(), below.result(), widening)) {
            found.add(new Contradiction(task.task().name(), above, below));
          }
        }
      }
    }
    return List.copyOf(found);
  }

  /** Bonferroni: the factor that turns each 99% interval into its share of the false alarms. */
  private static double widening(long estimates) {
    if (estimates == 0) {
      return 1;
    }
    var student = TDistribution.of(DEGREES_OF_FREEDOM);
    return student.inverseSurvivalProbability(FALSE_ALARM / 2 / estimates)
        / student.inverseSurvivalProbability(0.005);
  }

  private static boolean excludes(Result above, Result below, double widening) {
    // The worst case may well lie above the long run, but never below it.
    boolean comparable =
        above.question() == below.question() || above.question() == Question.LONG_RUN;
    return comparable
        && !above.isReplay()
        && !below.isReplay()
        && end(above, above.low(), widening)
            > end(below, below.high(), widening) * (1 + ROUND_OFF) + Result.SMALLEST;
  }

  private static double end(Result result, double end, double widening) {
    return result.guarantee() == Guarantee.ESTIMATE
        ? result.miss() + widening * (end - result.miss())
        : end;
  }
}
