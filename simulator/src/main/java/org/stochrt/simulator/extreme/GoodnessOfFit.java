package org.stochrt.simulator.extreme;

import java.util.SplittableRandom;
import org.stochrt.api.service.HypothesisTest;

/**
 * The Anderson–Darling test of a fitted {@link Gev}. Tables for known parameters would pass almost
 * anything, so the p-value comes from samples of the fit that are fitted in turn. It stops early
 * once the fit is clearly good, after Besag and Clifford, "Sequential Monte Carlo p-values".
 */
final class GoodnessOfFit {
  private static final double LEVEL = 0.01;
  private static final int MAX_SAMPLES = 199;
  private static final int ENOUGH_WORSE = 10;

  /** Beyond this size, the distribution of the statistic hardly changes. */
  private static final int MAX_SIZE = 100;

  private static final double SMALLEST_LOG = -50;

  private GoodnessOfFit() {}

  static HypothesisTest of(double[] sorted, Gev fit) {
    double statistic = andersonDarling(sorted, fit);
    var random = new SplittableRandom(1);
    var standard = new Gev(0, 1, fit.shape());
    int worse = 0;
    int samples = 0;
    for (; samples < MAX_SAMPLES && worse < ENOUGH_WORSE; samples++) {
      double[] sample =
          random
              .doubles(Math.min(sorted.length, MAX_SIZE))
              .map(u -> standard.at(-Math.log(-Math.log(u))))
              .sorted()
              .toArray();
      worse += andersonDarling(sample, GevEstimation.byLikelihood(sample)) >= statistic ? 1 : 0;
    }
    double p = worse == ENOUGH_WORSE ? (double) worse / samples : (worse + 1.0) / (samples + 1);
    boolean rejected = p <= LEVEL;
    return new HypothesisTest(
        "Anderson-Darling",
        statistic,
        p,
        rejected,
        rejected
            ? "the block maxima do not follow an extreme-value distribution"
            : "the block maxima agree with an extreme-value distribution");
  }

  private static double andersonDarling(double[] sorted, Gev fit) {
    int n = sorted.length;
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double logBelow = -Math.exp(-fit.reduced(sorted[i]));
      double logAbove = Math.log(-Math.expm1(logBelow));
      sum += (2 * i + 1) * Math.max(SMALLEST_LOG, logBelow);
      sum += (2 * (n - i) - 1) * Math.max(SMALLEST_LOG, logAbove);
    }
    return -n - sum / n;
  }
}
