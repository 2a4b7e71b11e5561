package org.stochrt.api.service;

import java.util.List;

/** A generalized extreme value distribution fitted to block maxima. */
public interface ExtremeValueFit {
  /** Returns the number of samples in a block. */
  int block();

  /** Returns the number of maxima. */
  int maxima();

  /** Returns the location μ. */
  double location();

  /** Returns the scale σ. */
  double scale();

  /** Returns the shape ξ: positive for a heavy tail. SciPy's has the opposite sign. */
  double shape();

  /** Returns the test of the fit. */
  HypothesisTest goodnessOfFit();

  /** Returns the probability that one sample exceeds {@code time}. */
  double exceedance(double time);

  /** Returns the times that one sample exceeds with probability 1e-3, 1e-4, and on to 1e-9. */
  List<ReturnLevel> returnLevels();

  /**
   * A time that is rarely exceeded.
   *
   * @param exceedance the probability that one sample exceeds it
   * @param time the fitted value
   * @param low the lower end of its 99% interval
   * @param high the upper end, which may be infinite
   */
  record ReturnLevel(double exceedance, double time, double low, double high) {}
}
