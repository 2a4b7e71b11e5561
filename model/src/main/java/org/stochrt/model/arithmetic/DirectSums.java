package org.stochrt.model.arithmetic;

import java.util.Arrays;

/** Convolution term by term. Nothing is subtracted, so every cell keeps its relative accuracy. */
final class DirectSums {

  /** From this many cells and taps on, it pays to prepare the operands for vector instructions. */
  private static final int MANY_CELLS = 512;

  private static final int MANY_TAPS = 32;

  /** Keeps five arrays in the fastest cache. */
  private static final int BLOCK = 640;

  private DirectSums() {}

  /** Returns the work for {@code length} cells and {@code width} taps, {@code points} not zero. */
  static double work(double length, double width, double points) {
    if (paysInBlocks(length, width, points)) {
      return ArithmeticCost.VECTOR_PRODUCT.times(length * (width + MANY_TAPS / 2.0))
          + ArithmeticCost.CELL.times(width);
    }
    return length
            * Math.min(
                ArithmeticCost.DENSE_PRODUCT.times(width + 2),
                ArithmeticCost.SPARSE_PRODUCT.times(points))
        + ArithmeticCost.CELL.times(width);
  }

  private static boolean paysInBlocks(double length, double width, double points) {
    return length >= MANY_CELLS && width >= MANY_TAPS && 2 * points > width;
  }

  /** Returns the first {@code length} cells of the convolution. */
  static double[] convolve(Mass signal, Mass taps, int length) {
    double[] sum = new double[length];
    if (paysInBlocks(signal.length(), taps.length(), taps.points())) {
      addInBlocks(signal, taps, sum);
      return sum;
    }
    for (int k = 0; k < Math.min(taps.length(), length); ) {
      int count = Math.min(signal.length(), length - k);
      if (taps.cell(k) == 0) {
        k++;
      } else if (taps.cell(k + 1) == 0 && taps.cell(k + 2) == 0) {
        addOne(signal, count, taps.cell(k), sum, k);
        k++;
      } else {
        addFour(signal, count, taps, sum, k);
        k += 4;
      }
    }
    return sum;
  }

  /**
   * Adds a block of the signal at a time, four taps a sweep. The compiler uses vector instructions
   * only where all arrays have the same index, so it works on shifted copies of both.
   */
  private static void addInBlocks(Mass signal, Mass taps, double[] sum) {
    double[][] shifted = new double[4][BLOCK + 3];
    double[] window = new double[BLOCK + 3];
    for (int start = 0; start < Math.min(signal.length(), sum.length); start += BLOCK) {
      int count = Math.min(BLOCK, signal.length() - start);
      for (int shift = 0; shift < shifted.length; shift++) {
        Arrays.fill(shifted[shift], count, BLOCK + 3, 0);
        System.arraycopy(signal.cells, signal.from + start, shifted[shift], shift, count);
        Arrays.fill(shifted[shift], 0, shift, 0);
      }
      for (int k = 0; k < Math.min(taps.length(), sum.length - start); k += 4) {
        int cells = Math.min(count + 3, sum.length - start - k);
        System.arraycopy(sum, start + k, window, 0, cells);
        sweep(window, cells, shifted[0], shifted[1], shifted[2], shifted[3], taps, k);
        System.arraycopy(window, 0, sum, start + k, cells);
      }
    }
  }

  private static void sweep(
      double[] window,
      int cells,
      double[] x0,
      double[] x1,
      double[] x2,
      double[] x3,
      Mass taps,
      int k) {
    double p0 = taps.cell(k);
    double p1 = taps.cell(k + 1);
    double p2 = taps.cell(k + 2);
    double p3 = taps.cell(k + 3);
    for (int i = 0; i < cells; i++) {
      window[i] += (p0 * x0[i] + p1 * x1[i]) + (p2 * x2[i] + p3 * x3[i]);
    }
  }

  static void addOne(Mass signal, int count, double tap, double[] sum, int k) {
    double[] cells = signal.cells;
    int from = signal.from;
    for (int i = 0; i < count; i++) {
      sum[k + i] += tap * cells[from + i];
    }
  }

  /** Four taps a sweep, because loads and stores limit the speed, and not the products. */
  private static void addFour(Mass signal, int count, Mass taps, double[] sum, int k) {
    double[] cells = signal.cells;
    int from = signal.from;
    double p0 = taps.cell(k);
    double p1 = taps.cell(k + 1);
    double p2 = taps.cell(k + 2);
    double p3 = taps.cell(k + 3);
    double x1 = 0;
    double x2 = 0;
    double x3 = 0;
    for (int i = 0; i < count; i++) {
      double x0 = cells[from + i];
      sum[k + i] += (p0 * x0 + p1 * x1) + (p2 * x2 + p3 * x3);
      x3 = x2;
      x2 = x1;
      x1 = x0;
    }
    for (int i = k + count; i < Math.min(sum.length, k + count + 3); i++) {
      sum[i] += p1 * x1 + p2 * x2 + p3 * x3;
      x3 = x2;
      x2 = x1;
      x1 = 0;
    }
  }
}
