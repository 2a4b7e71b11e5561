package org.stochrt.analysis.fp.heavytraffic;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Gauss–Legendre quadrature that splits only the panels that need it. The library's integrators
 * refine evenly, which misses a narrow peak or takes millions of points to find it.
 */
final class Quadrature {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(7);
  private static final double TOLERANCE = 1e-8;
  private static final int DEEPEST = 12;

  private Quadrature() {}

  /** Returns the integral over an interval, to an absolute error. */
  static double between(DoubleUnaryOperator f, double from, double to, double error) {
    return refine(f, from, to, panel(f, from, to), error, DEEPEST);
  }

  /** Returns the integral from 0 to infinity of a function with one peak of about this width. */
  static double fromPeak(DoubleUnaryOperator f, double peak, double width) {
    double sum = 0;
    for (int direction = 1; direction >= -1; direction -= 2) {
      double near = peak;
      double part;
      double step = width;
      do {
        double far = Math.max(0, near + direction * step);
        double whole = panel(f, Math.min(near, far), Math.max(near, far));
        part =
            refine(
                f,
                Math.min(near, far),
                Math.max(near, far),
                whole,
                TOLERANCE * (sum + whole),
                DEEPEST);
        sum += part;
        near = far;
        step *= 2;
      } while (near > 0 && part > TOLERANCE * TOLERANCE * sum);
    }
    return sum;
  }

  /** Returns where a concave function is largest on [0, end], to within a width. */
  static double peak(DoubleUnaryOperator f, double end, double width) {
    double low = 0;
    double high = end;
    for (int i = 0; i < 100 && high - low > width; i++) {
      double third = (high - low) / 3;
      if (f.applyAsDouble(low + third) < f.applyAsDouble(high - third)) {
        low += third;
      } else {
        high -= third;
      }
    }
    return low;
  }

  private static double refine(
      DoubleUnaryOperator f, double from, double to, double whole, double error, int depth) {
    double middle = (from + to) / 2;
    double left = panel(f, from, middle);
    double right = panel(f, middle, to);
    if (depth == 0 || Math.abs(left + right - whole) <= error + Double.MIN_NORMAL) {
      return left + right;
    }
    return refine(f, from, middle, left, error, depth - 1)
        + refine(f, middle, to, right, error, depth - 1);
  }

  private static double panel(DoubleUnaryOperator f, double from, double to) {
    double half = (to - from) / 2;
    return half * RULE.integrate(x -> f.applyAsDouble(from + half * (1 + x)));
  }
}
