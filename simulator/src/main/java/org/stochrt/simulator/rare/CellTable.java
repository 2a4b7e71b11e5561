package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.model.distribution.AliasTable;

/** A distribution's points, gathered into few enough cells to be tilted again and again. */
final class CellTable {
  /** The mass that is cut off an unbounded time. */
  static final double CUT = 1e-20;

  private static final int MOST_CELLS = 1024;

  private final Pmf points;
  private final int[] firstPoints;

  /** For each point, the mass of its cell up to and including it. */
  private final double[] upTo;

  CellTable(Distribution time) {
    points = points(time);
    int size = points.size();
    long width =
        size <= MOST_CELLS ? 1 : 1 + (points.value(size - 1) - points.value(0)) / MOST_CELLS;
    firstPoints =
        IntStream.rangeClosed(0, size)
            .filter(
                i -> i == 0 || i == size || points.value(i) / width > points.value(i - 1) / width)
            .toArray();
    upTo = new double[size];
    for (int cell = 0; cell < size(); cell++) {
      for (int i = firstPoints[cell]; i < firstPoints[cell + 1]; i++) {
        upTo[i] = points.probability(i) + (i > firstPoints[cell] ? upTo[i - 1] : 0);
      }
    }
  }

  /** Returns the largest value that is kept. */
  static long limit(Distribution time) {
    return Double.isFinite(time.max()) ? (long) time.max() : time.upperQuantile(CUT);
  }

  static Pmf points(Distribution time) {
    return time.mass(1, Rounding.UP, limit(time));
  }

  int size() {
    return firstPoints.length - 1;
  }

  long smallest(int cell) {
    return points.value(firstPoints[cell]);
  }

  long largest(int cell) {
    return points.value(firstPoints[cell + 1] - 1);
  }

  double mass(int cell) {
    return upTo[firstPoints[cell + 1] - 1];
  }

  /** Draws a value of a cell. */
  long draw(int cell, RandomGenerator random) {
    int last = firstPoints[cell + 1] - 1;
    int found =
        last == firstPoints[cell]
            ? last
            : Arrays.binarySearch(upTo, firstPoints[cell], last, random.nextDouble() * upTo[last]);
    return points.value(found < 0 ? -found - 1 : found);
  }

  /** Returns a table that draws an index with a probability in proportion to its weight. */
  static AliasTable table(double[] weights) {
    double total = Arrays.stream(weights).sum();
    var pmf = Pmf.builder(weights.length);
    IntStream.range(0, weights.length).forEach(i -> pmf.add(i, weights[i] / total));
    return new AliasTable(pmf.build());
  }
}
