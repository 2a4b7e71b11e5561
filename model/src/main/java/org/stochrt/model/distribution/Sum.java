package org.stochrt.model.distribution;

import com.google.common.base.Suppliers;
import com.google.common.math.LongMath;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Timebase;
import org.stochrt.model.arithmetic.Convolution;

/** The sum of independent distributions on whole ticks. */
public final class Sum implements Distribution {
  /** The multiplications that a convolution may spend on being finer than it was asked to be. */
  private static final double SPARE_WORK = 3e7;

  private static final double MULTIPLICATIONS_PER_POINT = 200;
  private static final double NEGLIGIBLE = 1e-40;

  private final List<Distribution> parts;
  private final Supplier<DoubleUnaryOperator> survival = Suppliers.memoize(this::survivalFunction);

  private Sum(List<Distribution> parts) {
    this.parts = parts;
  }

  /** Returns the sum of one or more parts. */
  public static Distribution of(List<Distribution> parts) {
    var sum = new Sum(parts.stream().flatMap(part -> part.summands().stream()).toList());
    if (sum.parts.size() == 1) {
      return sum.parts.get(0);
    }
    return sum.isConstant() && sum.measurements().isEmpty() ? Discrete.of((long) sum.min()) : sum;
  }

  private double total(ToDoubleFunction<Distribution> figure) {
    return parts.stream().mapToDouble(figure).sum();
  }

  @Override
  public double mean() {
    return total(Distribution::mean);
  }

  @Override
  public double statedMean() {
    return total(Distribution::statedMean);
  }

  @Override
  public double variance() {
    return total(Distribution::variance);
  }

  @Override
  public double min() {
    return total(Distribution::min);
  }

  @Override
  public double max() {
    return total(Distribution::max);
  }

  /** Exact where the convolution is cheap. Otherwise it comes from a coarser grid, and is high. */
  @Override
  public double survival(double x) {
    return x < min() ? 1 : x >= max() ? 0 : Math.min(1, survival.get().applyAsDouble(x));
  }

  private DoubleUnaryOperator survivalFunction() {
    List<Distribution> random = parts.stream().filter(part -> !part.isConstant()).toList();
    if (random.size() < parts.size()) {
      // Constants only shift the rest, which is often one part and needs no table.
      double shift = total(part -> part.isConstant() ? part.min() : 0);
      Distribution rest = of(random);
      return x -> rest.survival(x - shift);
    }
    long limit = (long) total(part -> (double) part.upperQuantile(NEGLIGIBLE));
    long cell = Math.max(1, lattice());
    while (work(cell, limit) > SPARE_WORK && cell < limit) {
      cell *= 2;
    }
    long step = cell;
    Pmf table = convolve(step, Rounding.UP, limit + step * parts.size());
    return x -> table.survival(x / step);
  }

  @Override
  public long upperQuantile(double probability) {
    // Beyond the table, the union bound still gives a value that is high enough.
    long union =
        (long)
            Math.min(
                total(part -> (double) part.upperQuantile(probability / parts.size())),
                (double) Timebase.MAX_TICKS);
    return probability < 1e-12
        ? union
        : Math.min(union, Distribution.super.upperQuantile(probability));
  }

  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    DoubleSupplier[] draws =
        parts.stream().map(part -> part.sampler(random)).toArray(DoubleSupplier[]::new);
    return () -> {
      double sum = 0;
      for (DoubleSupplier draw : draws) {
        sum += draw.getAsDouble();
      }
      return sum;
    };
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }

  @Override
  public long lattice() {
    return parts.stream().mapToLong(Distribution::lattice).reduce(0, LongMath::gcd);
  }

  /**
   * Adds the parts on the finest affordable grid and rounds once, so that errors do not pile up.
   */
  @Override
  public Pmf mass(long step, Rounding rounding, long limit) {
    long reach = LongMath.saturatedAdd(limit, step);
    long fine = LongMath.gcd(step, lattice());
    for (long split = Math.min(1024, step);
        fine < step && work(fine, reach) > SPARE_WORK;
        split--) {
      if (step % split == 0) {
        fine = step / split;
      }
    }
    return convolve(fine, rounding, reach).onGrid(step / fine, rounding, limit / fine);
  }

  private Pmf convolve(long step, Rounding rounding, long limit) {
    Pmf sum = Pmf.of(0);
    for (Distribution part : parts) {
      sum = Convolution.of(sum, part.mass(step, rounding, room(part, step, limit)), limit / step);
    }
    return sum;
  }

  /** Returns the most that a part can take before the least of the others passes a limit. */
  private long room(Distribution part, long step, long limit) {
    double others = total(other -> Math.floor(other.min() / step)) - Math.floor(part.min() / step);
    return Math.max(0, limit - LongMath.saturatedMultiply((long) others, step));
  }

  /** Counts the expansion of the parts too, which is most of the work if only one is wide. */
  private double work(long step, long limit) {
    return multiplications(step, limit)
        + MULTIPLICATIONS_PER_POINT * total(part -> part.points(step, room(part, step, limit)));
  }

  private double multiplications(long step, long limit) {
    double work = 0;
    double points = 1;
    double span = 0;
    for (Distribution part : parts) {
      double own = part.points(step, room(part, step, limit));
      work += points * own;
      span += (Math.min(part.max(), (double) limit) - part.min()) / step + 2;
      points = Math.min(points * own, Math.max(1, Math.min(span, (double) limit / step + 1)));
    }
    return work;
  }

  @Override
  public double points(long step, long limit) {
    double combinations =
        parts.stream().mapToDouble(part -> part.points(1, limit)).reduce(1, (a, b) -> a * b);
    double cells = Math.min(combinations, Distribution.super.points(step, limit) + parts.size());
    return Math.max(cells, multiplications(step, limit) / MULTIPLICATIONS_PER_POINT);
  }

  @Override
  public OptionalLong measurements() {
    return parts.stream().flatMapToLong(part -> part.measurements().stream()).min();
  }

  @Override
  public List<Distribution> summands() {
    return parts;
  }
}
