package org.stochrt.model.distribution;

import com.google.common.math.LongMath;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;

/** Equally likely values a fixed step apart, never expanded beyond the grid that is asked for. */
public final class SteppedUniform implements Distribution {
  private final double first;
  private final double gap;
  private final long count;

  /** Creates the distribution of {@code first + i * gap}, for i below {@code count}. */
  public SteppedUniform(double first, double gap, long count) {
    this.first = first;
    this.gap = count == 1 ? 0 : gap;
    this.count = count;
  }

  boolean isWhole() {
    return first == Math.rint(first) && gap == Math.rint(gap);
  }

  @Override
  public double mean() {
    return (min() + max()) / 2;
  }

  @Override
  public double variance() {
    return gap * gap * ((double) count * count - 1) / 12;
  }

  @Override
  public double min() {
    return first;
  }

  @Override
  public double max() {
    return value(count - 1);
  }

  /** Thirty steps of 0.1 must give 3, and not a hair more, which would be rounded up to 4. */
  private double value(long index) {
    double value = first + gap * index;
    return Math.abs(value - Math.rint(value)) <= 2 * Math.ulp(value) && index > 0
        ? Math.rint(value)
        : value;
  }

  @Override
  public double survival(double x) {
    return (double) (count - countUpTo(x)) / count;
  }

  @Override
  public double cumulative(double x) {
    return (double) countUpTo(x) / count;
  }

  private long countUpTo(double x) {
    if (x < first || x >= max()) {
      return x < first ? 0 : count;
    }
    long index = (long) ((x - first) / gap);
    return value(index) > x ? index : value(index + 1) > x ? index + 1 : index + 2;
  }

  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    return () -> value(random.nextLong(count));
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }

  @Override
  public long lattice() {
    return isWhole() ? LongMath.gcd((long) first, (long) gap) : 1;
  }

  @Override
  public Pmf mass(long step, Rounding rounding, long limit) {
    if (!isWhole()) {
      return Distribution.super.mass(step, rounding, limit);
    }
    var mass = Pmf.builder();
    long done = 0;
    while (done < count) {
      long cell = rounding.divide((long) value(done), step);
      if (cell > limit / step) {
        break;
      }
      long through =
          countUpTo((double) (rounding == Rounding.UP ? cell * step : (cell + 1) * step - 1));
      mass.add(cell, (double) (through - done) / count);
      done = through;
    }
    return mass.addTail((double) (count - done) / count).build();
  }

  @Override
  public double points(long step, long limit) {
    double cells = Distribution.super.points(step, limit);
    return isWhole() ? Math.min((double) count, cells) : cells;
  }
}
