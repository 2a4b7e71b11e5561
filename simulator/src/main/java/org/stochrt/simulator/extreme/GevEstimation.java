package org.stochrt.simulator.extreme;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimplePointChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.apache.commons.math3.special.Gamma;

/** Estimates a {@link Gev} from a sorted sample that is not constant. */
final class GevEstimation {
  /** Half the 99% point of χ² with one degree of freedom. */
  private static final double LIKELIHOOD_DROP = 3.3174483;

  private static final int MAX_STEPS = 400;
  private static final double TOLERANCE = 1e-3;

  private GevEstimation() {}

  /**
   * Returns the L-moment estimate of Hosking, Wallis and Wood, "Estimation of the generalized
   * extreme-value distribution by the method of probability-weighted moments". Its shape is moved
   * towards 0 until the support holds the whole sample.
   */
  static Gev byMoments(double[] sorted) {
    int n = sorted.length;
    double[] b = new double[3];
    for (int i = 0; i < n; i++) {
      b[0] += sorted[i] / n;
      b[1] += sorted[i] * i / (n - 1) / n;
      b[2] += sorted[i] * i / (n - 1) * (i - 1) / (n - 2) / n;
    }
    double spread = 2 * b[1] - b[0];
    double c = spread / (3 * b[2] - b[0]) - Math.log(2) / Math.log(3);
    double k = Math.max(-0.95, Math.min(0.95, 7.8590 * c + 2.9554 * c * c));
    for (; Math.abs(k) > 1e-3; k *= 0.8) {
      double gamma = Gamma.gamma(1 + k);
      double scale = spread * k / ((1 - Math.pow(2, -k)) * gamma);
      var gev = new Gev(b[0] - scale * (1 - gamma) / k, scale, -k);
      if (Double.isFinite(gev.logLikelihood(sorted))) {
        return gev;
      }
    }
    // The limit on the least value keeps its density from underflowing.
    double scale = Math.max(spread / Math.log(2), (b[0] - sorted[0]) / 100);
    return new Gev(b[0] - Gamma.GAMMA * scale, scale, 0);
  }

  /** Returns the maximum-likelihood estimate. */
  static Gev byLikelihood(double[] sorted) {
    ToDoubleFunction<Gev> likelihood = gev -> gev.logLikelihood(sorted);
    // A simplex can collapse early, so a fresh one checks its answer.
    Gev rough = maximize(likelihood, byMoments(sorted), sorted.length, 0.1);
    return maximize(likelihood, rough, sorted.length, TOLERANCE);
  }

  /**
   * Returns one end of the 99% profile-likelihood interval of the value at a reduced variate: its
   * extreme over all parameters whose likelihood is near enough to the best.
   *
   * @param sign 1 for the upper end, and −1 for the lower
   */
  static double profileLimit(double[] sorted, Gev best, double reduced, int sign) {
    double floor = best.logLikelihood(sorted) - LIKELIHOOD_DROP;
    double centre = best.at(reduced);
    Gev limit = best;
    // The logarithm of the slack is a barrier, which fades as the search nears the edge.
    for (double weight : new double[] {0.1, 0.002}) {
      ToDoubleFunction<Gev> reach =
          gev -> {
            double slack = gev.logLikelihood(sorted) - floor;
            double distance = sign * (gev.at(reduced) - centre) / best.scale();
            double gain = Math.signum(distance) * Math.log1p(Math.abs(distance) * sorted.length);
            return slack > 0 ? gain + weight * Math.log(slack) : Double.NEGATIVE_INFINITY;
          };
      limit = maximize(reach, limit, sorted.length, 10 * TOLERANCE);
    }
    return sign > 0 ? Math.max(centre, limit.at(reduced)) : Math.min(centre, limit.at(reduced));
  }

  /** Searches in steps of about one standard error, so neither unit nor sample size matters. */
  private static Gev maximize(ToDoubleFunction<Gev> goal, Gev start, int size, double tolerance) {
    double error = 1 / Math.sqrt(size);
    Function<double[], Gev> moved =
        by ->
            new Gev(
                start.location() + start.scale() * error * by[0],
                start.scale() * Math.exp(error * by[1]),
                start.shape() + error * by[2]);
    return moved.apply(
        new SimplexOptimizer(new SimplePointChecker<>(0, tolerance, MAX_STEPS))
            .optimize(
                MaxEval.unlimited(),
                new ObjectiveFunction(by -> goal.applyAsDouble(moved.apply(by))),
                GoalType.MAXIMIZE,
                new InitialGuess(new double[3]),
                new NelderMeadSimplex(3))
            .getPoint());
  }
}
