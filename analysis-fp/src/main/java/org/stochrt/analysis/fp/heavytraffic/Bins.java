package org.stochrt.analysis.fp.heavytraffic;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;

/** Gathers weighted points into bins, and gives each back as a two-point Gauss rule. */
final class Bins {
  private final double[] edges;

  /** For each bin, the moments 0 to 3 about its lower edge. */
  private final double[] moments;

  Bins(double[] edges) {
    this.edges = edges;
    moments = new double[4 * (edges.length - 1)];
  }

  /** Returns edges that are even near the mean and geometric far from it, to suit any tail. */
  static double[] edges(double min, double max, double mean, double variance, int count) {
    double scale = 2 * Math.sqrt(variance) + 1e-9 * (max - min) + 1e-9;
    double from = FastMath.asinh((min - mean) / scale);
    double to = FastMath.asinh((max - mean) / scale);
    double[] edges = new double[count + 1];
    Arrays.setAll(edges, i -> mean + scale * Math.sinh(from + (to - from) * i / count));
    edges[0] = min;
    edges[count] = max;
    return edges;
  }

  /** Adds points, each moved by {@code shift} and with its weight times {@code factor}. */
  void add(Atoms atoms, double shift, double factor) {
    int bin = 0;
    for (int i = 0; i < atoms.size(); i++) {
      double x = atoms.values[i] + shift;
      while (bin < edges.length - 2 && x > edges[bin + 1]) {
        bin++;
      }
      double offset = x - edges[bin];
      double term = atoms.weights[i] * factor;
      for (int order = 0; order < 4; order++) {
        moments[4 * bin + order] += term;
        term *= offset;
      }
    }
  }

  Atoms atoms() {
    DoubleStream.Builder values = DoubleStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int bin = 0; bin < edges.length - 1; bin++) {
      double mass = moments[4 * bin];
      if (mass < Double.MIN_NORMAL) {
        continue;
      }
      double width = edges[bin + 1] - edges[bin];
      double mean = moments[4 * bin + 1] / mass;
      double variance = moments[4 * bin + 2] / mass - mean * mean;
      // Below this the third moment is round-off, and would throw a point out of the bin.
      if (variance <= 1e-9 * width * width) {
        values.add(edges[bin] + mean);
        weights.add(mass);
        continue;
      }
      double lean =
          (moments[4 * bin + 3] / mass - mean * (3 * variance + mean * mean)) / (2 * variance);
      double reach = Math.sqrt(lean * lean + variance);
      values
          .add(edges[bin] + Math.max(0, mean + lean - reach))
          .add(edges[bin] + Math.min(width, mean + lean + reach));
      weights.add(mass * (reach + lean) / (2 * reach)).add(mass * (reach - lean) / (2 * reach));
    }
    return new Atoms(values.build().toArray(), weights.build().toArray());
  }
}
