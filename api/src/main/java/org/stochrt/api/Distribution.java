package org.stochrt.api;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/**
 * The distribution of a random time, in ticks. It is immutable, and never takes a negative value.
 *
 * <p>One that a {@link DistributionType} creates may take any real value. It is rounded before it
 * goes into a {@link Task}, so those that analyzers see take whole values only.
 */
public interface Distribution {
  /** Returns the mean, which is finite. */
  double mean();

  /** Returns the variance, which is finite. */
  double variance();

  /** Returns the lower end of the support. */
  double min();

  /** Returns the upper end of the support, which may be infinite. */
  double max();

  /** Returns P(X &gt; x). Compute it directly: {@code 1 - cumulative(x)} loses the tail. */
  double survival(double x);

  /**
   * Returns a source of independent draws that takes all its randomness from {@code random}. It
   * must have no memory: analyzers are free to go by {@link #survival} instead.
   */
  DoubleSupplier sampler(RandomGenerator random);

  /** Returns P(X &le; x). Override it where the lower tail can be had more accurately. */
  default double cumulative(double x) {
    return 1 - survival(x);
  }

  /** Returns whether single values carry mass. If not, the default tick is made fine enough. */
  default boolean isDiscrete() {
    return false;
  }

  /** Returns whether there is only one value. */
  default boolean isConstant() {
    return min() == max();
  }

  /** Returns a whole number that divides every rounded value, or 0 if all values are 0. */
  default long lattice() {
    return 1;
  }

  /**
   * Returns the mass on a grid: point {@code i} of the result stands for {@code i * step} ticks.
   * Grid points above {@code limit} ticks go to the {@link Pmf#tail()}.
   *
   * <p>The result is exact if {@code step} divides {@link #lattice()}. Otherwise it is
   * stochastically no smaller than this distribution when rounded up, and no larger when rounded
   * down. Ask {@link #points} first: the cost is in proportion.
   */
  default Pmf mass(long step, Rounding rounding, long limit) {
    return GridMass.of(this, step, rounding, limit);
  }

  /** Returns at least the number of points in {@link #mass}, at little cost. */
  default double points(long step, long limit) {
    return Math.max(0, Math.ceil(Math.min(max(), (double) limit) / step) - Math.floor(min() / step))
        + 1;
  }

  /**
   * Returns a whole number of ticks, as a rule the least, exceeded with at most this probability.
   */
  default long upperQuantile(double probability) {
    long low = (long) Math.ceil(min()) - 1;
    long high = (long) Math.min(Math.ceil(max()), (double) Timebase.MAX_TICKS);
    while (high - low > 1) {
      long middle = (low + high) >>> 1;
      if (survival((double) middle) <= probability) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Returns the samples in their recorded order, if this is a measured trace. */
  default Optional<Trace> trace() {
    return Optional.empty();
  }

  /** Returns how many measurements this rests on, if it was measured and that is known. */
  default OptionalLong measurements() {
    return OptionalLong.empty();
  }

  /** Returns the independent parts that add up to this one: just itself, unless it is a sum. */
  default List<Distribution> summands() {
    return List.of(this);
  }

  /**
   * Returns how successive times depend on each other, if they do. All other methods, the sampler
   * too, describe one time taken from the long run. In a sum, ask each of the {@link #summands()}.
   *
   * @since 1.1
   */
  default Optional<Modulation> modulation() {
    return Optional.empty();
  }

  /**
   * Returns the mean with each member of a family, and each measurement, as it was before its
   * rounding to ticks. Tables count as rounded. Rank by it, so that means which tie as typed do so
   * in every unit.
   *
   * @since 1.1
   */
  default double statedMean() {
    return mean();
  }
}
