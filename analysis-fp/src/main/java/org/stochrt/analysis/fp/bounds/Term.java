package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import org.stochrt.api.Pmf;

/** A number of independent jobs with one distribution, which has no tail cut off. */
final class Term {
  private final long count;
  private final Pmf pmf;

  /** Of the probabilities. Tilting adds to them, where a product could overflow. */
  private final double[] logs;

  Term(long count, Pmf pmf) {
    this(count, pmf, new double[pmf.size()]);
    Arrays.setAll(logs, i -> Math.log(pmf.probability(i)));
  }

  private Term(long count, Pmf pmf, double[] logs) {
    this.count = count;
    this.pmf = pmf;
    this.logs = logs;
  }

  /** Returns another number of the same jobs. */
  Term times(long jobs) {
    return new Term(jobs, pmf, logs);
  }

  long count() {
    return count;
  }

  Pmf pmf() {
    return pmf;
  }

  long min() {
    return pmf.value(0);
  }

  long max() {
    return pmf.value(pmf.size() - 1);
  }

  /** Applies a function that never falls to each value. */
  Term mapped(LongUnaryOperator function) {
    var mapped = Pmf.builder(pmf.size());
    for (int i = 0; i < pmf.size(); i++) {
      mapped.add(function.applyAsLong(pmf.value(i)), pmf.probability(i));
    }
    Pmf points = mapped.build();
    return points.size() == pmf.size() ? new Term(count, points, logs) : new Term(count, points);
  }

  /** Returns the excess over the least value, capped. */
  Term shifted(long cap) {
    return mapped(value -> Math.min(cap, value - min()));
  }

  /** Moves each value to the nearest multiple of a step. That is good for ranking, but not safe. */
  Term merged(long step) {
    return mapped(value -> (value + step / 2) / step * step);
  }

  /** Fills in the probabilities times exp(θx), over the largest, and returns its logarithm. */
  private double tilt(double theta, double[] weights) {
    double peak = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < weights.length; i++) {
      weights[i] = logs[i] + theta * pmf.value(i);
      peak = Math.max(peak, weights[i]);
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] = weights[i] == peak ? 1 : Math.exp(weights[i] - peak);
    }
    return peak;
  }

  /** Returns the distribution of one job tilted by exp(θx), point by point. */
  double[] tilted(double theta) {
    double[] weights = new double[pmf.size()];
    tilt(theta, weights);
    // A stream's sum is compensated, which is slow, and gains nothing on two points.
    double total = weights.length == 2 ? weights[0] + weights[1] : Arrays.stream(weights).sum();
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= total;
    }
    return weights;
  }

  Cumulants cumulants(double theta) {
    double[] weights = new double[pmf.size()];
    double peak = tilt(theta, weights);
    double total = 0;
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      total += weights[i];
      sum += weights[i] * pmf.value(i);
    }
    double mean = sum / total;
    double squares = 0;
    for (int i = 0; i < weights.length; i++) {
      squares += weights[i] * (pmf.value(i) - mean) * (pmf.value(i) - mean);
    }
    return new Cumulants(count * (peak + Math.log(total)), count * mean, count * squares / total);
  }
}
