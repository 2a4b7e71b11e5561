package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.List;

/** The terms of Chernoff's exponent under some tilts, laid out to follow all of them at once. */
final class TiltTable {
  final int[] indices;
  final double[] thetas;

  /** What one job of each task adds under each tilt, and what a window's ends add. */
  final double[][] growths;

  final double[] spreads;

  /** The least load of each task's jobs. */
  final double[] least;

  TiltTable(List<TiltedWork> works, int[] indices) {
    this.indices = indices;
    thetas = Arrays.stream(indices).mapToDouble(TiltedWork::theta).toArray();
    growths =
        works.stream()
            .map(work -> Arrays.stream(indices).mapToDouble(i -> work.tilt(i).growth).toArray())
            .toArray(double[][]::new);
    spreads =
        Arrays.stream(indices)
            .mapToDouble(i -> works.stream().mapToDouble(work -> work.tilt(i).spread).sum())
            .toArray();
    least = works.stream().mapToDouble(work -> work.least).toArray();
  }

  /** Makes a window longer by one job and some ticks, and returns the place of its best tilt. */
  int add(double[] exponents, int task, long ticks) {
    double[] growth = growths[task];
    double length = (double) ticks;
    double lowest = Double.POSITIVE_INFINITY;
    int best = 0;
    for (int tilt = 0; tilt < exponents.length; tilt++) {
      double exponent = exponents[tilt] + growth[tilt] - thetas[tilt] * length;
      exponents[tilt] = exponent;
      if (exponent < lowest) {
        lowest = exponent;
        best = tilt;
      }
    }
    return best;
  }
}
