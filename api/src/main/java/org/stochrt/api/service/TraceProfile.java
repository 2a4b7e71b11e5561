package org.stochrt.api.service;

import java.util.List;
import java.util.Optional;

/** What a measured trace holds. Times are in the unit of its samples. */
public interface TraceProfile {
  /** Returns the number of samples. */
  int count();

  /** Returns the mean. */
  double mean();

  /** Returns the standard deviation. */
  double standardDeviation();

  /** Returns the least sample with at least this share at or below it; 0 and 1 give the ends. */
  double quantile(double level);

  /** Returns the autocorrelation at lags 1, 2, and so on; none for a constant trace. */
  List<Double> autocorrelation();

  /** Returns the test of independence. */
  HypothesisTest independence();

  /** Returns the test of identical distribution. */
  HypothesisTest identicalDistribution();

  /** Returns the fit to block maxima, unless it was declined. */
  Optional<ExtremeValueFit> fit();

  /** Returns why there is no fit. */
  Optional<String> refusal();
}
