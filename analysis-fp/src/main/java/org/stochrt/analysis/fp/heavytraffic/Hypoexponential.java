package org.stochrt.analysis.fp.heavytraffic;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The survival function of a sum of exponentials.
 *
 * <p>The paper's mixture weights are singular at equal rates. Here the sum is a chain of phases,
 * whose transition matrix is squared again and again. That needs no subtraction, whatever the
 * rates. The logarithm is tabulated on a geometric grid and interpolated by cubics.
 */
final class Hypoexponential {
  private static final int STEPS_PER_OCTAVE = 64;
  private static final int TAYLOR_TERMS = 12;

  private final double[] points;
  private final double[] logs;
  private final double[] hazards;

  Hypoexponential(double[] rates) {
    double step = 1e-3 / Arrays.stream(rates).max().orElseThrow();
    double[][] transition = transition(rates, step);
    double[] phase = new double[rates.length];
    phase[0] = 1;
    DoubleStream.Builder at = DoubleStream.builder().add(0);
    DoubleStream.Builder log = DoubleStream.builder().add(0);
    DoubleStream.Builder hazard = DoubleStream.builder().add(0);
    double x = 0;
    double survival = 1;
    for (int i = 1; survival > 1e-290; i++) {
      phase = times(phase, transition, 0);
      x += step;
      survival = Arrays.stream(phase).sum();
      at.add(x);
      log.add(Math.log(survival));
      hazard.add(rates[rates.length - 1] * phase[rates.length - 1] / survival);
      if (i > STEPS_PER_OCTAVE && i % STEPS_PER_OCTAVE == 0) {
        step *= 2;
        transition = squared(transition, rates, step);
      }
    }
    points = at.build().toArray();
    logs = log.build().toArray();
    hazards = hazard.build().toArray();
  }

  double logSurvival(double x) {
    int found = Arrays.binarySearch(points, x);
    int i = Math.max(0, found >= 0 ? found : -found - 2);
    if (i == points.length - 1) {
      return logs[i] - hazards[i] * (x - points[i]);
    }
    double width = points[i + 1] - points[i];
    double s = (x - points[i]) / width;
    return logs[i]
        + s * s * (3 - 2 * s) * (logs[i + 1] - logs[i])
        + width * s * (1 - s) * (s * hazards[i + 1] - (1 - s) * hazards[i]);
  }

  /** Sums the Taylor series of the matrix exponential, over a step far shorter than any phase. */
  private static double[][] transition(double[] rates, double step) {
    double[][] matrix = new double[rates.length][rates.length];
    for (int from = 0; from < rates.length; from++) {
      double[] term = new double[rates.length];
      term[from] = 1;
      matrix[from][from] = 1;
      for (int order = 1; order <= TAYLOR_TERMS; order++) {
        for (int to = Math.min(rates.length - 1, from + order); to >= from; to--) {
          double inflow = to > from ? term[to - 1] * rates[to - 1] : 0;
          term[to] = (inflow - term[to] * rates[to]) * step / order;
          matrix[from][to] += term[to];
        }
      }
    }
    return matrix;
  }

  private static double[][] squared(double[][] matrix, double[] rates, double step) {
    double[][] square = new double[rates.length][];
    for (int from = 0; from < rates.length; from++) {
      square[from] = times(matrix[from], matrix, from);
      // Squaring a value near 1 would double its error each time.
      square[from][from] = Math.exp(-rates[from] * step);
    }
    return square;
  }

  private static double[] times(double[] row, double[][] upperTriangle, int first) {
    double[] product = new double[row.length];
    for (int from = first; from < row.length; from++) {
      for (int to = from; to < row.length; to++) {
        product[to] += row[from] * upperTriangle[from][to];
      }
    }
    return product;
  }
}
