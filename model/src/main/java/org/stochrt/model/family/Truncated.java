package org.stochrt.model.family;

import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.stochrt.api.Distribution;
import org.stochrt.api.InputException;

/** A library distribution, shifted and stretched, and conditioned on a range. */
final class Truncated implements Distribution {
  /** With less mass than this in the range, inversion beats rejection. */
  private static final double REJECTION_MASS = 0.05;

  private final ContinuousDistribution base;
  private final double origin;
  private final double scale;
  private final double min;
  private final double max;
  private final double kept;
  private final double mean;
  private final double variance;

  /** Creates {@code origin + scale * base} on [min, max], whose moments the caller knows. */
  Truncated(
      ContinuousDistribution base,
      double origin,
      double scale,
      Range range,
      double mean,
      double variance) {
    this.base = base;
    this.origin = origin;
    this.scale = scale;
    min = range.min();
    max = range.max();
    kept = between(min, max);
    if (!(kept > 1e-200 && Double.isFinite(mean + variance))) {
      throw new InputException(
          "the distribution has next to no mass between min and max",
          "check mean, sd, min and max");
    }
    this.mean = Math.max(min, Math.min(max, mean));
    this.variance = Math.max(0, Math.min(variance, (max - min) * (max - min) / 4));
  }

  /** Creates {@code base} on a range, from the partial moments E[X^k; X in range]. */
  static Truncated of(
      ContinuousDistribution base,
      Range range,
      double uncutMean,
      double uncutSd,
      IntToDoubleFunction partialMoment) {
    double kept = base.probability(range.min(), range.max());
    if (base.cumulativeProbability(range.min()) + base.survivalProbability(range.max()) < 1e-18) {
      return new Truncated(base, 0, 1, range, uncutMean, uncutSd * uncutSd);
    }
    double mean = partialMoment.applyAsDouble(1) / kept;
    return new Truncated(
        base, 0, 1, range, mean, partialMoment.applyAsDouble(2) / kept - mean * mean);
  }

  private double between(double from, double to) {
    return base.probability((from - origin) / scale, (to - origin) / scale);
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double variance() {
    return variance;
  }

  @Override
  public double min() {
    return min;
  }

  @Override
  public double max() {
    return max;
  }

  @Override
  public double survival(double x) {
    return x <= min ? 1 : x >= max ? 0 : Math.min(1, between(x, max) / kept);
  }

  @Override
  public double cumulative(double x) {
    return x <= min ? 0 : x >= max ? 1 : Math.min(1, between(min, x) / kept);
  }

  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    if (kept < REJECTION_MASS) {
      return inversion(random);
    }
    ContinuousDistribution.Sampler draws = base.createSampler(random::nextLong);
    return () -> {
      double x;
      do {
        x = origin + scale * draws.sample();
      } while (x < min || x > max);
      return x;
    };
  }

  private DoubleSupplier inversion(RandomGenerator random) {
    double below = base.cumulativeProbability((min - origin) / scale);
    double above = base.survivalProbability((max - origin) / scale);
    return () -> {
      double share = kept * (1 - random.nextDouble());
      double x =
          below < above
              ? base.inverseCumulativeProbability(below + share)
              : base.inverseSurvivalProbability(above + share);
      return Math.max(min, Math.min(max, origin + scale * x));
    };
  }
}
