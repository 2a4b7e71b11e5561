package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.model.arithmetic.Fourier;

/**
 * The Fourier transform φ of a tilted sum on a circle of 2^bits points.
 *
 * <p>Terms with many points go through an FFT. The others are evaluated only at the frequencies
 * asked for, because the product of many of them vanishes at nearly all.
 */
final class Spectrum {
  /** A frequency at which |φ| is proven to be below this is left out. */
  private static final double NEGLIGIBLE = 1e-13;

  private static final double TRIMMED = 1e-19;
  private static final int MOST_SPARSE = 48;

  /** A term with few points. */
  private static final class Sparse {
    final long count;
    final long[] values;
    final double[] weights;

    /** A bound on the change of one job's |φ| per radian. */
    final double slope;

    Sparse(Term term, double[] tilted, int[] kept) {
      count = term.count();
      values = Arrays.stream(kept).mapToLong(i -> term.pmf().value(i)).toArray();
      weights = Arrays.stream(kept).mapToDouble(i -> tilted[i]).toArray();
      long mode =
          values[
              IntStream.range(0, kept.length)
                  .reduce(0, (i, j) -> weights[i] >= weights[j] ? i : j)];
      slope =
          IntStream.range(0, kept.length)
              .mapToDouble(i -> weights[i] * Math.abs(values[i] - mode))
              .sum();
    }
  }

  private final int bits;
  private final List<Sparse> sparse = new ArrayList<>();
  private final List<Term> dense = new ArrayList<>();
  private final double theta;
  private final RootsOfUnity roots = new RootsOfUnity();
  private double[] denseProduct = new double[0];
  private double error = NEGLIGIBLE;
  private double work;

  /** The value at the last frequency. */
  double real;

  double imaginary;

  Spectrum(List<Term> terms, double theta, int bits) {
    this.bits = bits;
    this.theta = theta;
    for (Term term : terms) {
      double[] weights = term.tilted(theta);
      int[] kept = IntStream.range(0, weights.length).filter(i -> weights[i] > TRIMMED).toArray();
      error +=
          term.count()
              * (2e-15 * (kept.length > MOST_SPARSE ? bits : 1) + weights.length * TRIMMED);
      if (kept.length > MOST_SPARSE) {
        dense.add(term);
      } else {
        sparse.add(new Sparse(term, weights, kept));
      }
    }
    sparse.sort(Comparator.comparingDouble(term -> term.slope));
  }

  /** Returns a bound on the absolute error of φ at any frequency. */
  double error() {
    return error;
  }

  /** Returns the work if no frequency can be left out. */
  double mostWork() {
    double each =
        FixedPriorityCost.FREQUENCY.times(2)
            + sparse.stream()
                .mapToDouble(
                    term ->
                        FixedPriorityCost.ROOT_OF_UNITY.times(
                            term.values.length + Math.log((double) term.count)))
                .sum();
    return Math.scalb(each / 2 + FixedPriorityCost.TRANSFORM_CELL.times(dense.size()), bits);
  }

  boolean needsArrays() {
    return !dense.isEmpty();
  }

  /** Returns the work done so far. */
  double work() {
    return work;
  }

  /** Multiplies the transforms of the terms with many points. Call it once, before the rest. */
  void transform() {
    int size = 1 << bits;
    for (Term term : dense) {
      double[] cells = new double[size + 2];
      double[] wrapped = new double[size];
      double[] weights = term.tilted(theta);
      for (int i = 0; i < weights.length; i++) {
        wrapped[(int) (term.pmf().value(i) & (size - 1))] += weights[i];
      }
      Fourier.forward(wrapped);
      for (int k = 0; k <= size / 2; k++) {
        real = denseProduct.length == 0 ? 1 : denseProduct[2 * k];
        imaginary = denseProduct.length == 0 ? 0 : denseProduct[2 * k + 1];
        if (!vanishes()) {
          boolean edge = k == 0 || k == size / 2;
          multiply(
              wrapped[edge ? Math.min(k, 1) : 2 * k], edge ? 0 : wrapped[2 * k + 1], term.count());
          cells[2 * k] = real;
          cells[2 * k + 1] = imaginary;
        }
      }
      denseProduct = cells;
      work += FixedPriorityCost.TRANSFORM_CELL.times(size);
    }
  }

  /** Sets {@link #real} and {@link #imaginary} to φ at a frequency, unless it is negligible. */
  boolean evaluate(int frequency) {
    real = denseProduct.length == 0 ? 1 : denseProduct[2 * frequency];
    imaginary = denseProduct.length == 0 ? 0 : denseProduct[2 * frequency + 1];
    for (int i = 0; i < sparse.size() && !vanishes(); i++) {
      Sparse term = sparse.get(i);
      oneJob(term, frequency);
      multiply(roots.cos, roots.sin, term.count);
    }
    work += FixedPriorityCost.FREQUENCY.once();
    return !vanishes();
  }

  /** Returns whether φ is negligible at every frequency within a distance of this one. */
  boolean vanishesAround(int frequency, int distance) {
    double radians = Math.scalb(2 * Math.PI * distance, -bits);
    double exponent = Math.log(NEGLIGIBLE);
    for (int i = 0; i < sparse.size() && sparse.get(i).slope * radians < 1 && exponent < 0; i++) {
      Sparse term = sparse.get(i);
      oneJob(term, frequency);
      // |φ|^n ≤ exp(−n(1 − |φ|))
      exponent +=
          term.count
              * Math.max(
                  0,
                  1
                      - Math.sqrt(roots.cos * roots.cos + roots.sin * roots.sin)
                      - term.slope * radians
                      - 1e-14);
    }
    return exponent >= 0;
  }

  /** Leaves the transform of one job in the circle's fields. */
  private void oneJob(Sparse term, int frequency) {
    long stride = -((long) frequency << (RootsOfUnity.BITS - bits));
    double cos = 0;
    double sin = 0;
    for (int i = 0; i < term.values.length; i++) {
      roots.turn(stride * term.values[i]);
      cos += term.weights[i] * roots.cos;
      sin += term.weights[i] * roots.sin;
    }
    roots.cos = cos;
    roots.sin = sin;
    work += FixedPriorityCost.ROOT_OF_UNITY.times(term.values.length + 2);
  }

  private boolean vanishes() {
    return real * real + imaginary * imaginary < NEGLIGIBLE * NEGLIGIBLE;
  }

  /** Multiplies the value by (x + iy)^power. */
  private void multiply(double x, double y, long power) {
    double cos = x;
    double sin = y;
    for (long left = power; left > 0; left >>= 1) {
      if ((left & 1) == 1) {
        double product = real * cos - imaginary * sin;
        imaginary = real * sin + imaginary * cos;
        real = product;
      }
      double square = cos * cos - sin * sin;
      sin = 2 * cos * sin;
      cos = square;
      if (left > 1 && Math.abs(cos) + Math.abs(sin) < NEGLIGIBLE / 2) {
        // Going on would only reach subnormal numbers, which are slow.
        real = 0;
        imaginary = 0;
        return;
      }
    }
  }
}
