package org.stochrt.model.family;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.stochrt.api.Distribution;

/** The Weibull distribution, conditioned on a range. */
public final class Weibull extends MomentFamily {
  private static final double ZETA_3_OVER_ZETA_2 = 0.7307629694014385;

  @Override
  public String name() {
    return "weibull";
  }

  @Override
  public String description() {
    return "Weibull, conditioned on min to max";
  }

  @Override
  double roomForNormal(double mean, Range range) {
    return 0;
  }

  /** The coefficient of variation fixes the shape. */
  private static double inverseShape(double variation) {
    if (variation < 1e-5) {
      // The log-gammas would cancel; their series starts ζ(2) r² − 2 ζ(3) r³.
      double first = variation * Math.sqrt(6) / Math.PI;
      return first * (1 + ZETA_3_OVER_ZETA_2 * first);
    }
    double target = Math.log1p(variation * variation);
    return new BrentSolver(1e-14, 1e-18, 0)
        .solve(500, r -> LogGamma.value(1 + 2 * r) - 2 * LogGamma.value(1 + r) - target, 1e-7, 50);
  }

  @Override
  Distribution member(double mean, double sd, Range range) {
    double inverse = inverseShape(sd / mean);
    double shape = 1 / inverse;
    double scale = mean / Math.exp(LogGamma.value(1 + inverse));
    double from = Math.pow(range.min() / scale, shape);
    double to = Math.pow(range.max() / scale, shape);
    return Truncated.of(
        WeibullDistribution.of(shape, scale),
        range,
        mean,
        sd,
        k ->
            (k == 1 ? mean : mean * mean + sd * sd)
                * GammaDistribution.of(1 + k * inverse, 1).probability(from, to));
  }
}
