package org.stochrt.model.distribution;

import com.google.common.base.Suppliers;
import com.google.common.math.LongMath;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;

/** One of several distributions on whole ticks, chosen anew for each draw. */
public sealed class Mixture implements Distribution permits Markov {
  private final List<Distribution> parts;
  private final double[] weights;
  private final double min;
  private final double max;

  // Every level that holds a task asks for its moments.
  private final Supplier<Double> mean = Suppliers.memoize(this::findMean);
  private final Supplier<Double> variance = Suppliers.memoize(this::findVariance);

  Mixture(List<Distribution> parts, double[] weights) {
    this.parts = parts;
    this.weights = weights;
    min = parts.stream().mapToDouble(Distribution::min).min().orElseThrow();
    max = parts.stream().mapToDouble(Distribution::max).max().orElseThrow();
  }

  /** Returns the mixture with these weights, which are rescaled to add up to 1. */
  public static Distribution of(List<Distribution> parts, List<Double> weights) {
    double total = weights.stream().mapToDouble(Double::doubleValue).sum();
    int[] possible = IntStream.range(0, parts.size()).filter(i -> weights.get(i) > 0).toArray();
    if (possible.length == 1) {
      return parts.get(possible[0]);
    }
    return new Mixture(
        Arrays.stream(possible).mapToObj(parts::get).toList(),
        Arrays.stream(possible).mapToDouble(i -> weights.get(i) / total).toArray());
  }

  private double expected(ToDoubleFunction<Distribution> figure) {
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> weights[i] * figure.applyAsDouble(parts.get(i)))
        .sum();
  }

  @Override
  public double mean() {
    return mean.get();
  }

  private double findMean() {
    return min + expected(part -> part.mean() - min);
  }

  @Override
  public double statedMean() {
    return expected(Distribution::statedMean);
  }

  @Override
  public double variance() {
    return variance.get();
  }

  private double findVariance() {
    return expected(part -> part.variance() + Math.pow(part.mean() - mean(), 2));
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
    return x < min() ? 1 : Math.min(1, expected(part -> part.survival(x)));
  }

  @Override
  public double cumulative(double x) {
    return x >= max() ? 1 : Math.min(1, expected(part -> part.cumulative(x)));
  }

  @Override
  public long upperQuantile(double probability) {
    long highest =
        parts.stream().mapToLong(part -> part.upperQuantile(probability)).max().orElseThrow();
    return Math.min(highest, Distribution.super.upperQuantile(probability));
  }

  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    Map<Long, Double> byIndex = new HashMap<>();
    IntStream.range(0, weights.length).forEach(i -> byIndex.put((long) i, weights[i]));
    DoubleSupplier choice = Discrete.of(byIndex).sampler(random);
    DoubleSupplier[] draws =
        parts.stream().map(part -> part.sampler(random)).toArray(DoubleSupplier[]::new);
    return () -> draws[(int) choice.getAsDouble()].getAsDouble();
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }

  @Override
  public long lattice() {
    return parts.stream().mapToLong(Distribution::lattice).reduce(0, LongMath::gcd);
  }

  @Override
  public Pmf mass(long step, Rounding rounding, long limit) {
    record Point(Pmf of, int index, double weight) {
      long value() {
        return of.value(index);
      }
    }
    var mass = Pmf.builder();
    var next = new PriorityQueue<>(Comparator.comparingLong(Point::value));
    for (int i = 0; i < weights.length; i++) {
      Pmf part = parts.get(i).mass(step, rounding, limit);
      mass.addTail(weights[i] * part.tail());
      if (part.size() > 0) {
        next.add(new Point(part, 0, weights[i]));
      }
    }
    while (!next.isEmpty()) {
      Point point = next.remove();
      mass.add(point.value(), point.weight() * point.of().probability(point.index()));
      if (point.index() + 1 < point.of().size()) {
        next.add(new Point(point.of(), point.index() + 1, point.weight()));
      }
    }
    return mass.build();
  }

  @Override
  public double points(long step, long limit) {
    return parts.stream().mapToDouble(part -> part.points(step, limit)).sum();
  }

  @Override
  public OptionalLong measurements() {
    return parts.stream().flatMapToLong(part -> part.measurements().stream()).min();
  }

  /** Returns the same choice among changed parts. */
  public Distribution map(UnaryOperator<Distribution> change) {
    List<Distribution> changed = parts.stream().map(change).toList();
    return modulation()
        .map(own -> Markov.of(own.chain(), changed))
        .orElseGet(() -> new Mixture(changed, weights));
  }

  /** Returns the probability of one of the {@link #parts()}. */
  public double weight(int part) {
    return weights[part];
  }

  /** Returns the distributions among which it chooses. */
  public List<Distribution> parts() {
    return parts;
  }
}
