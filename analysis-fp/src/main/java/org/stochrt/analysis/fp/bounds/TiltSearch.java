package org.stochrt.analysis.fp.bounds;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds a good tilt θ for a Chernoff bound on a grid, so that windows can share cumulants. Any tilt
 * is safe. Each search starts where the last one ended, since the next window is much like it.
 */
final class TiltSearch {
  private static final int PER_OCTAVE = 8;
  private static final int OCTAVES_ABOVE_ONE = 7;

  /** The tilts are numbered from the steepest on. */
  static final int TILTS = PER_OCTAVE * (OCTAVES_ABOVE_ONE + 62);

  private static final double[] THETAS =
      IntStream.range(0, TILTS)
          .mapToDouble(i -> Math.pow(2, OCTAVES_ABOVE_ONE - (double) i / PER_OCTAVE))
          .toArray();

  private int tilt = TILTS - 1;

  double theta() {
    return theta(tilt);
  }

  static double theta(int tilt) {
    return THETAS[tilt];
  }

  /** Returns the least of an exponent that has one minimum, for a window of some length. */
  double least(IntToDoubleFunction exponent, long window) {
    // Below this tilt a bound says nothing, and round-off could hide the way down.
    int flattest = PER_OCTAVE * (OCTAVES_ABOVE_ONE + 5 + Math.getExponent(window + 1.0));
    tilt = Math.min(tilt, flattest);
    double least = exponent.applyAsDouble(tilt);
    for (int before = -1; before != tilt; ) {
      before = tilt;
      for (int direction = -1; direction <= 1; direction += 2) {
        for (int step = 1; step > 0; ) {
          int next = Math.max(0, Math.min(flattest, tilt + direction * step));
          double there = exponent.applyAsDouble(next);
          if (there < least) {
            least = there;
            tilt = next;
            step *= 2;
          } else {
            step /= 2;
          }
        }
      }
    }
    return least;
  }
}
