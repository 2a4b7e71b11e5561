package org.stochrt.engine.judge;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;

/** Finds results that exclude each other. */
public final class CrossCheck {
  /** The chance that an analysis with no bug shows a contradiction. */
  private static final double FALSE_ALARM = 1e-4;

  /** Intervals rest on a few dozen batches, so their far tails are Student's and not normal. */
  private static final int DEGREES_OF_FREEDOM = 15;

  private static final double ROUND_OFF = 1e-7;

  private final double widening;

  /**
   * Prepares the check of one analysis.
   *
   * @param findings all of its results
   * @param analyses the number of such analyses that share the chance of a false alarm
   */
  public CrossCheck(Stream<Finding> findings, long analyses) {
    widening =
        widening(
            (double) analyses
                * findings
                    .filter(finding -> finding.result().guarantee() == Guarantee.ESTIMATE)
                    .count());
  }

  /** Returns the contradictions among one task's results. */
  public List<Contradiction> contradictions(String task, List<Finding> findings) {
    List<Contradiction> found = new ArrayList<>();
    for (Finding above : findings) {
      for (Finding below : findings) {
        if (haveOneModel(above, below) && excludes(above.result(), below.result())) {
          found.add(new Contradiction(task, above, below));
        }
      }
    }
    return List.copyOf(found);
  }

  /** Bonferroni: the factor that turns each 99% interval into its share of the false alarms. */
  private static double widening(double estimates) {
    if (estimates == 0) {
      return 1;
    }
    var student = TDistribution.of(DEGREES_OF_FREEDOM);
    return student.inverseSurvivalProbability(FALSE_ALARM / 2 / estimates)
        / student.inverseSurvivalProbability(0.005);
  }

  private static boolean haveOneModel(Finding one, Finding other) {
    return one.model() == other.model() && !one.isPrediction() && !other.isPrediction();
  }

  private boolean excludes(Result above, Result below) {
    // The worst case may well lie above the long run, but never below it.
    boolean comparable =
        above.question() == below.question() || above.question() == Question.LONG_RUN;
    return comparable
        && !above.isReplay()
        && !below.isReplay()
        && end(above, above.low()) > end(below, below.high()) * (1 + ROUND_OFF) + Result.SMALLEST;
  }

  private double end(Result result, double end) {
    return result.guarantee() == Guarantee.ESTIMATE
        ? result.miss() + widening * (end - result.miss())
        : end;
  }
}
