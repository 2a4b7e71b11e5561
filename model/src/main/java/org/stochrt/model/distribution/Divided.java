package org.stochrt.model.distribution;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.stochrt.api.Distribution;

/**
 * A time on whole ticks, counted in ticks that are {@code parts} times as long, and not rounded.
 */
public record Divided(Distribution time, long parts) implements Distribution {
  @Override
  public double mean() {
    return time.mean() / parts;
  }

  @Override
  public double statedMean() {
    return time.statedMean() / parts;
  }

  @Override
  public double variance() {
    return time.variance() / parts / parts;
  }

  @Override
  public double min() {
    return time.min() / parts;
  }

  @Override
  public double max() {
    return time.max() / parts;
  }

  @Override
  public double survival(double x) {
    return time.survival(fine(x));
  }

  @Override
  public double cumulative(double x) {
    return time.cumulative(fine(x));
  }

  /** A plain product would round the number just below a whole one up to it. */
  private double fine(double x) {
    double whole = Math.floor(x);
    return whole * parts + Math.min(parts - 1.0, Math.floor((x - whole) * parts));
  }

  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    DoubleSupplier draws = time.sampler(random);
    return () -> draws.getAsDouble() / parts;
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }
}
