package org.stochrt.analysis.fp.bounds;

/** The logarithm of the generating function M(θ), and the mean and variance under the tilt θ. */
record Cumulants(double log, double mean, double variance) {
  static final Cumulants NONE = new Cumulants(0, 0, 0);

  Cumulants plus(Cumulants other) {
    return new Cumulants(log + other.log, mean + other.mean, variance + other.variance);
  }
}
