package org.stochrt.model.distribution;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.Map;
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

  private static final int MOST_ATOMS = 5000;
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
    // An end of the support counts only if it carries mass, whatever isDiscrete() says.
    boolean up = rounding == Rounding.UP;
    boolean openBelow = up && !hasAtomAtMin(real);
    boolean openAbove = !up && !hasAtomAtMax(real);
    min = Math.max((double) least, openBelow ? Math.floor(real.min()) + 1 : round(real.min()));
    max = Math.max(min, openAbove ? Math.ceil(real.max()) - 1 : round(real.max()));
  }

  private static boolean hasAtomAtMin(Distribution real) {
    return real.isDiscrete() || real.isConstant() || real.cumulative(real.min()) > 0;
  }

  /** A density's mass shrinks with the width of a sliver, and an atom's does not. */
  private static boolean hasAtomAtMax(Distribution real) {
    double end = real.max();
    return real.isDiscrete()
        || real.isConstant()
        || (Double.isFinite(end)
            && real.survival(Math.nextDown(end)) > 0.9 * real.survival(end - 1024 * Math.ulp(end)));
  }

  /** Rounds each value to a whole one, and raises it to {@code least} if it is below. */
  public static Distribution of(Distribution real, Rounding rounding, long least) {
    if (real instanceof SteppedUniform stepped && stepped.isWhole() && real.min() >= least) {
      return real;
    }
    var rounded = new Rounded(real, rounding, least);
    return rounded.isConstant() ? Discrete.of((long) rounded.min) : rounded;
  }

  /** Returns whether a time stems from one without atoms. */
  static boolean isContinuous(Distribution time) {
    return time instanceof Rounded rounded && !rounded.real.isDiscrete();
  }

  private double round(double x) {
    return rounding == Rounding.UP ? Math.ceil(x) : Math.floor(x);
  }

  @Override
  public double mean() {
    return moments.get().mean();
  }

  @Override
  public double statedMean() {
    return real.statedMean();
  }

  @Override
  public double variance() {
    return moments.get().variance();
  }

  private Moments moments() {
    long end = upperQuantile(NEGLIGIBLE);
    long start = start(end);
    if (end - start > WIDEST_EXPANSION) {
      Map<Long, Double> atoms = new HashMap<>();
      // On a finer grid every time has an atom at its least value, so its origin is asked.
      if (hasAtomAtMin(
              real instanceof Divided fine && fine.time() instanceof Rounded own ? own.real : real)
          && collect(start - 1, 1, end, 0, atoms)) {
        Discrete listed = Discrete.of(atoms);
        return new Moments(listed.mean(), listed.variance());
      }
      double shift = rounding == Rounding.UP ? 0.5 : -0.5;
      return new Moments(Math.max(min, real.mean() + shift), real.variance() + 1.0 / 12);
    }
    // One cell more, for the rest of the tail. A variance of 0 would prove that it never occurs.
    double[] masses = new double[(int) (end - start) + 2];
    double above = 1;
    for (int i = 0; i < masses.length; i++) {
      double survival = start + i > end ? 0 : survival((double) (start + i));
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

  /**
   * Finds the ticks with mass above {@code low} and up to {@code high}, given the survival at both,
   * and returns whether they are few. Sheppard's correction is wrong for a few atoms far apart.
   */
  private boolean collect(
      long low, double aboveLow, long high, double aboveHigh, Map<Long, Double> atoms) {
    if (aboveLow <= aboveHigh) {
      return true;
    }
    if (high - low == 1) {
      atoms.put(high, aboveLow - aboveHigh);
      return atoms.size() <= MOST_ATOMS;
    }
    long middle = low + (high - low) / 2;
    double above = survival((double) middle);
    return collect(low, aboveLow, middle, above, atoms)
        && collect(middle, above, high, aboveHigh, atoms);
  }

  /** Returns where the mass begins, which for a narrow peak is far above {@link #min()}. */
  long start(long end) {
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
    return rounding == Rounding.UP ? whole : Math.nextDown(whole + 1);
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
