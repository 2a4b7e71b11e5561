package org.stochrt.simulator.extreme;

/**
 * The generalized extreme value distribution G(x) = exp(−exp(−y)), where the reduced variate is y =
 * log(1 + ξ(x − μ)/σ)/ξ.
 *
 * @param location μ
 * @param scale σ
 * @param shape ξ
 */
record Gev(double location, double scale, double shape) {
  /**
   * Below −1 the likelihood has no maximum, and far above 1 it favours a spike at the least value.
   */
  static final double MIN_SHAPE = -0.999;

  static final double MAX_SHAPE = 3;

  /** Returns y, which is infinite outside the support. */
  double reduced(double x) {
    double z = (x - location) / scale;
    double stretch = shape * z;
    if (Math.abs(stretch) < 1e-5) {
      return z * (1 - stretch / 2 + stretch * stretch / 3);
    }
    return Math.log(Math.max(0, 1 + stretch)) / shape;
  }

  /** Returns the x with this reduced variate. */
  double at(double reduced) {
    return location + scale * (shape == 0 ? reduced : Math.expm1(shape * reduced) / shape);
  }

  /** Returns the log-likelihood, which is −∞ for a value outside the support or a barred shape. */
  double logLikelihood(double[] sample) {
    if (shape < MIN_SHAPE || shape > MAX_SHAPE) {
      return Double.NEGATIVE_INFINITY;
    }
    double sum = -sample.length * Math.log(scale);
    for (double x : sample) {
      double y = reduced(x);
      sum -= (1 + shape) * y + Math.exp(-y);
    }
    return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
  }
}
