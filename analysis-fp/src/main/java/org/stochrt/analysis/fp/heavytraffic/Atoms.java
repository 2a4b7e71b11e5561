package org.stochrt.analysis.fp.heavytraffic;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Result;
import org.stochrt.api.Rounding;

/**
 * A distribution as weighted points, for taking expectations. A small one is held exactly. A large
 * one keeps two points in each of a number of bins, with that bin's first three moments.
 */
final class Atoms {
  static final Atoms ZERO = new Atoms(new double[] {0}, new double[] {1});

  private static final int BINS = 1024;
  private static final int MOST_EXPANDED = 50_000;
  private static final int MOST_EXACT_PAIRS = 16_384;

  /** Ascending. */
  final double[] values;

  final double[] weights;

  Atoms(double[] values, double[] weights) {
    this.values = values;
    this.weights = weights;
  }

  static Atoms of(Distribution distribution) {
    if (distribution.summands().size() > 1) {
      return distribution.summands().stream().map(Atoms::of).reduce(ZERO, Atoms::plus);
    }
    long end = distribution.upperQuantile(Result.SMALLEST);
    if (distribution.measurements().isEmpty() && distribution.points(1, end) > MOST_EXPANDED) {
      return sliced(distribution, end).coarsened(BINS);
    }
    Pmf pmf = distribution.mass(1, Rounding.UP, end);
    return new Atoms(
        IntStream.range(0, pmf.size()).mapToDouble(i -> (double) pmf.value(i)).toArray(),
        IntStream.range(0, pmf.size()).mapToDouble(pmf::probability).toArray());
  }

  /** Puts the mass of thin slices at their middles. The first holds the least value alone. */
  private static Atoms sliced(Distribution distribution, long end) {
    double[] edges =
        Arrays.stream(
                Bins.edges(
                    distribution.min(),
                    (double) end,
                    distribution.mean(),
                    distribution.variance(),
                    8 * BINS))
            .map(Math::rint)
            .distinct()
            .toArray();
    double[] values = new double[edges.length];
    double[] weights = new double[edges.length];
    double above = 1;
    for (int i = 0; i < edges.length; i++) {
      double survival = distribution.survival(edges[i]);
      values[i] = i == 0 ? edges[0] : (edges[i - 1] + 1 + edges[i]) / 2;
      weights[i] = Math.max(0, above - survival);
      above = survival;
    }
    return new Atoms(values, weights);
  }

  int size() {
    return values.length;
  }

  double min() {
    return values[0];
  }

  double max() {
    return values[size() - 1];
  }

  /** Returns the sum of weight times function. */
  double expect(DoubleUnaryOperator function) {
    double sum = 0;
    for (int i = size() - 1; i >= 0; i--) {
      sum += weights[i] * function.applyAsDouble(values[i]);
    }
    return sum;
  }

  double mass() {
    return expect(x -> 1);
  }

  double mean() {
    return expect(x -> x) / mass();
  }

  private double variance() {
    double mean = mean();
    return expect(x -> (x - mean) * (x - mean)) / mass();
  }

  /** Returns the points above zero, with their weights unchanged. */
  Atoms positive() {
    return min() > 0
        ? this
        : new Atoms(Arrays.copyOfRange(values, 1, size()), Arrays.copyOfRange(weights, 1, size()));
  }

  /** Returns at most twice as many points as bins. */
  Atoms coarsened(int count) {
    if (size() <= 2 * count) {
      return this;
    }
    var bins = new Bins(Bins.edges(min(), max(), mean(), variance(), count));
    bins.add(this, 0, 1);
    return bins.atoms();
  }

  /** Returns the distribution of the sum of this and an independent variable. */
  Atoms plus(Atoms other) {
    if (size() == 0 || other.size() == 0) {
      return size() == 0 ? this : other;
    }
    if ((long) size() * other.size() <= MOST_EXACT_PAIRS && Math.min(size(), other.size()) <= 16) {
      return exactSum(other).coarsened(BINS);
    }
    double variance = variance();
    double otherVariance = other.variance();
    if (otherVariance > variance) {
      return other.plus(this);
    }
    // The narrower term spans few of the sum's bins, so few of its points can matter.
    Atoms narrow =
        other.coarsened(
            (int) Math.max(32, BINS / 2.0 * Math.sqrt(otherVariance / (variance + otherVariance))));
    var bins =
        new Bins(
            Bins.edges(
                min() + narrow.min(),
                max() + narrow.max(),
                mean() + other.mean(),
                variance + otherVariance,
                BINS));
    Atoms wide = coarsened(BINS);
    for (int j = 0; j < narrow.size(); j++) {
      bins.add(wide, narrow.values[j], narrow.weights[j]);
    }
    return bins.atoms();
  }

  /** Merges a moved copy of the longer for each point of the shorter. */
  private Atoms exactSum(Atoms other) {
    if (other.size() > size()) {
      return other.exactSum(this);
    }
    var sum = new Atoms(new double[0], new double[0]);
    for (int j = other.size() - 1; j >= 0; j--) {
      sum = sum.mergedWith(this, other.values[j], other.weights[j]);
    }
    return sum;
  }

  private Atoms mergedWith(Atoms more, double shift, double factor) {
    double[] merged = new double[size() + more.size()];
    double[] mass = new double[merged.length];
    int count = 0;
    for (int i = 0, j = 0; i < size() || j < more.size(); ) {
      boolean own = j == more.size() || (i < size() && values[i] <= more.values[j] + shift);
      double value = own ? values[i] : more.values[j] + shift;
      if (count == 0 || merged[count - 1] != value) {
        merged[count++] = value;
      }
      mass[count - 1] += own ? weights[i++] : more.weights[j++] * factor;
    }
    return new Atoms(Arrays.copyOf(merged, count), Arrays.copyOf(mass, count));
  }
}
