package org.stochrt.analysis.fp.heavytraffic;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;

/**
 * The first idle time I of a level from a backlog x: inverse Gaussian, with mean x/(1−ū) and shape
 * x²/v².
 *
 * <p>With σ = v√t, a = ((1−ū)t − x)/σ and b = ((1−ū)t + x)/σ, every formula here is the normal
 * density φ(a) times values of Mills' ratio R, or their slopes. In that form nothing overflows, and
 * nothing cancels in the tail.
 *
 * @param drain 1 − ū, which is positive
 * @param variance v²
 */
record IdleTime(double drain, double variance) {
  private static final double ROOT_2 = Math.sqrt(2);
  private static final double ROOT_2_PI = Math.sqrt(2 * Math.PI);

  /** A job that ends at t up to round-off has finished by t. */
  private static final double TIE = 1 + 1e-14;

  /** Returns σ. */
  double spread(double t) {
    return Math.sqrt(variance * t);
  }

  /** Returns P(I &gt; t) from the backlog x. */
  double survival(double t, double x) {
    double sigma = spread(t);
    if (sigma == 0) {
      return x > drain * t * TIE ? 1 : 0;
    }
    double a = (drain * t - x) / sigma;
    if (a < -9 || a > 39) {
      return a < 0 ? 1 : 0;
    }
    double gap = 2 * x / sigma;
    return gap * fall(a, a, 0, gap);
  }

  /** Returns P(I &gt; t) from the backlog x plus an exponential one of the given rate. */
  double survival(double t, double x, double rate) {
    double sigma = spread(t);
    if (sigma == 0) {
      return Math.exp(-rate * Math.max(0, drain * t - x));
    }
    double a = (drain * t - x) / sigma;
    if (a < -9) {
      return 1;
    }
    double b = (drain * t + x) / sigma;
    double h = rate * sigma - a;
    double exponent = rate * sigma * (rate * sigma - 2 * a) / 2;
    return survival(t, x)
        + Math.max(0, 2 * weighted(a, h, exponent) - (a + b) * fall(a, h, exponent, b - h));
  }

  /** Returns the derivative of {@link #survival(double, double)} in x, for σ above 0. */
  double backlogDensity(double t, double x) {
    double sigma = spread(t);
    double a = (drain * t - x) / sigma;
    double b = (drain * t + x) / sigma;
    return density(a) / sigma * (2 * descent(b) + (b - a) * mills(b));
  }

  /**
   * Draws by Michael, Schucany and Haas, "Generating random variates using transformations with
   * multiple roots".
   */
  double draw(double x, RandomGenerator random) {
    double mean = x / drain;
    if (variance == 0 || x == 0) {
      return mean;
    }
    double y = Math.pow(random.nextGaussian(), 2) * variance / (2 * drain * x);
    // The larger root, over the mean. The smaller is its reciprocal, which avoids a subtraction.
    double root = 1 + y + Math.sqrt(y * (2 + y));
    return random.nextDouble() * (1 + root) < root ? mean / root : mean * root;
  }

  /** Returns φ(a)(R(z) − R(z + gap))/gap, for z + gap ≥ 0, where exponent is (z² − a²)/2. */
  private static double fall(double a, double z, double exponent, double gap) {
    if (Math.abs(gap) > 1e-3 * Math.max(1, z)) {
      return (weighted(a, z, exponent) - density(a) * mills(z + gap)) / gap;
    }
    double offset = gap / Math.sqrt(12);
    return density(a) * (descent(z + gap / 2 - offset) + descent(z + gap / 2 + offset)) / 2;
  }

  /** Returns φ(a)R(z), where exponent is (z² − a²)/2. R alone overflows for negative z. */
  private static double weighted(double a, double z, double exponent) {
    return z >= 0 ? density(a) * mills(z) : Math.exp(exponent) * Erfc.value(z / ROOT_2) / 2;
  }

  /** Returns −R′(z) = 1 − zR(z), by its series where the subtraction would cancel. */
  private static double descent(double z) {
    double w = 1 / (z * z);
    return z < 100 ? 1 - z * mills(z) : w * (1 - w * (3 - w * (15 - 105 * w)));
  }

  private static double mills(double z) {
    return ROOT_2_PI / 2 * Erfcx.value(z / ROOT_2);
  }

  private static double density(double z) {
    return Math.exp(-z * z / 2) / ROOT_2_PI;
  }
}
