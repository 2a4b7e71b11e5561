package org.stochrt.model.distribution;

import com.google.common.base.Suppliers;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Rounding;

/** A distribution on the real line, rounded to whole ticks. */
public final class Rounded implements Distribution {
  /** Wider than this, the rounding error is as good as uniform and Sheppard's correction holds. */
  private static final int WIDEST_EXPANSION = 50_000;

  private static final double NEGLIGIBLE = 1e-20;

  private record Moments(double mean, double variance) {}

  private final Distribution real;
  private final Rounding rounding;
  private final double min;
  private final double max;
  private final Supplier<Moments> moments = Suppliers.memoize(this::moments);

  private Rounded(Distribution real, Rounding rounding, long least) {
    this.real = real;
    this.rounding = rounding;
    // A continuous variable never takes the very ends of its support.
    boolean open = !real.isDiscrete() && !real.isConstant();
    boolean up = rounding == Rounding.UP;
    min = Math.max((double) least, open && up ? Math.floor(real.min()) + 1 : round(real.min()));
    max = Math.max(min, open && !up ? Math.ceil(real.max()) - 1 : round(real.max()));
  }

  /** Rounds each value to a whole one, and raises it to {@code least} if it is below. */
  public static Distribution of(Distribution real, Rounding rounding, long least) {
    if (real instanceof SteppedUniform stepped && stepped.isWhole() && real.min() >= least) {
      return real;
    }
    var rounded = new Rounded(real, rounding, least);
    return rounded.isConstant() ? Discrete.of((long) rounded.min) : rounded;
  }

  private double round(double x) {
    return rounding == Rounding.UP ? Math.ceil(x) : Math.floor(x);
  }

  @Override
  public double mean() {
    return moments.get().mean();
  }

  @Override
  public double variance() {
    return moments.get().variance();
  }

  private Moments moments() {
    long end = upperQuantile(NEGLIGIBLE);
    long start = start(end);
    if (end - start > WIDEST_EXPANSION) {
      double shift = rounding == Rounding.UP ? 0.5 : -0.5;
      return new Moments(Math.max(min, real.mean() + shift), real.variance() + 1.0 / 12);
    }
    double[] masses = new double[(int) (end - start) + 1];
    double above = 1;
    for (int i = 0; i < masses.length; i++) {
      double survival = survival((double) (start + i));
      masses[i] = Math.max(0, above - survival);
      above = survival;
    }
    double excess = IntStream.range(0, masses.length).mapToDouble(i -> masses[i] * i).sum();
    double variance =
        IntStream.range(0, masses.length)
            .mapToDouble(i -> masses[i] * Math.pow(i - excess, 2))
            .sum();
    return new Moments(start + excess, variance);
  }

  /** Returns where the mass begins, which for a narrow peak is far above {@link #min()}. */
  private long start(long end) {
    long low = (long) Math.min(min, (double) end);
    long high = end;
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (cumulative((double) middle) > NEGLIGIBLE) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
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
    return x < min ? 1 : x >= max ? 0 : real.survival(edge(x));
  }

  @Override
  public double cumulative(double x) {
    return x < min ? 0 : x >= max ? 1 : real.cumulative(edge(x));
  }

  /** Returns the largest real value that is rounded to x or less. */
  private double edge(double x) {
    double whole = Math.floor(x);
    return rounding == Rounding.UP
        ? whole
        : real.isDiscrete() ? Math.nextDown(whole + 1) : whole + 1;
  }

  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    DoubleSupplier draws = real.sampler(random);
    return () -> Math.max(min, Math.min(max, round(draws.getAsDouble())));
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }
}
