package org.stochrt.model.arithmetic;

/** Convolution term by term. Nothing is subtracted, so every cell keeps its relative accuracy. */
final class DirectSums {

  private DirectSums() {}

  /** Returns the work for {@code length} cells and {@code width} taps, {@code points} not zero. */
  static double work(double length, double width, double points) {
    return length
            * Math.min(
                ArithmeticCost.DENSE_PRODUCT.times(width + 2),
                ArithmeticCost.SPARSE_PRODUCT.times(points))
        + ArithmeticCost.CELL.times(width);
  }

  /** Returns the first {@code length} cells of the convolution. */
  static double[] convolve(Mass signal, Mass taps, int length) {
    double[] sum = new double[length];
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
