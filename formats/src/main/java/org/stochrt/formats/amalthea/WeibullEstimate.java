package org.stochrt.formats.amalthea;

import java.util.Optional;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.numbers.gamma.Gamma;
import org.apache.commons.numbers.gamma.IncompleteGamma;

/**
 * The Weibull distribution that leaves a given mass beyond 1, and has a given mean once it is cut
 * there. With r the reciprocal of its shape and h = −ln(mass), its scale is h^−r.
 *
 * @param mean its mean before the cut
 * @param sd its standard deviation before the cut
 */
record WeibullEstimate(double mean, double sd) {
  private static final double NARROWEST = 1e-4;
  private static final double WIDEST = 8;

  static Optional<WeibullEstimate> fit(double cutMean, double beyond) {
    if (!(beyond > 0 && beyond < 1)) {
      return Optional.empty();
    }
    double h = -Math.log(beyond);
    UnivariateFunction excess =
        r -> Math.pow(h, -r) * IncompleteGamma.Lower.value(1 + r, h) / (1 - beyond) - cutMean;
    if (!(excess.value(NARROWEST) > 0 && excess.value(WIDEST) < 0)) {
      return Optional.empty();
    }
    double r = new BrentSolver(1e-13, 1e-15, 0).solve(1000, excess, NARROWEST, WIDEST);
    double scale = Math.pow(h, -r);
    double first = Gamma.value(1 + r);
    return Optional.of(
        new WeibullEstimate(
            scale * first, scale * Math.sqrt(Gamma.value(1 + 2 * r) - first * first)));
  }
}
