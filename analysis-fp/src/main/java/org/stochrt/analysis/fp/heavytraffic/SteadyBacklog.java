package org.stochrt.analysis.fp.heavytraffic;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A steady-state backlog: a sum of independent exponentials, of which there may be none. */
final class SteadyBacklog {
  static final SteadyBacklog NONE = new SteadyBacklog(new double[0]);

  private final double[] rates;
  private @Nullable Hypoexponential table;

  private SteadyBacklog(double[] rates) {
    this.rates = rates;
  }

  /** A task without variance has an infinite rate, and adds nothing. */
  static SteadyBacklog of(double... rates) {
    double slowest = Arrays.stream(rates).min().orElse(1);
    return new SteadyBacklog(Arrays.stream(rates).filter(rate -> rate < 1e12 * slowest).toArray());
  }

  boolean isZero() {
    return rates.length == 0;
  }

  /** Returns the rough cost of {@link #idleTimeSurvival}, in evaluations of the closed form. */
  int cost() {
    return rates.length > 1 ? 100 : 1;
  }

  double mean() {
    return Arrays.stream(rates).map(rate -> 1 / rate).sum();
  }

  double survival(double x) {
    if (x < 0 || isZero()) {
      return x < 0 ? 1 : 0;
    }
    return Math.exp(rates.length == 1 ? -rates[0] * x : table().logSurvival(x));
  }

  double draw(RandomGenerator random) {
    double sum = 0;
    for (double rate : rates) {
      sum += random.nextExponential() / rate;
    }
    return sum;
  }

  /** Returns P(I &gt; t) when the level starts from this backlog plus x. */
  double idleTimeSurvival(IdleTime idle, double t, double x) {
    if (rates.length <= 1) {
      return isZero() ? idle.survival(t, x) : idle.survival(t, x, rates[0]);
    }
    double room = idle.drain() * t - x;
    double sigma = idle.spread(t);
    if (sigma == 0) {
      return survival(room);
    }
    double alone = idle.survival(t, x);
    if (alone == 1) {
      return 1;
    }
    // By parts: the rise of the survival function in x, weighted by the chance of that much more.
    Hypoexponential sum = table();
    DoubleUnaryOperator logShape = b -> sum.logSurvival(b) - Math.pow((room - b) / sigma, 2) / 2;
    double width = Math.min(sigma, mean()) / 2;
    double peak = Quadrature.peak(logShape, Math.max(0, room), width);
    return alone
        + Quadrature.fromPeak(
            b -> idle.backlogDensity(t, x + b) * Math.exp(sum.logSurvival(b)), peak, width);
  }

  private Hypoexponential table() {
    if (table == null) {
      table = new Hypoexponential(rates);
    }
    return table;
  }
}
