package org.stochrt.analysis.dk.diazkim;

/**
 * How finely one pass works.
 *
 * @param step the grid, in ticks
 * @param tolerance about how much probability it may leave unaccounted for
 * @param fourier whether it may use Fourier transforms, with their noise
 */
record Precision(long step, double tolerance, boolean fourier) {
  private static final double SHALLOW_TOLERANCE = 2e-4;
  private static final double ROUGH_TOLERANCE = 1e-9;
  private static final double THOROUGH_TOLERANCE = 1e-24;

  /** Returns the pass that is tried first where work is no object. */
  static Precision thorough(long step) {
    return new Precision(step, THOROUGH_TOLERANCE, false);
  }

  /** Returns the pass that is tried first where work is short. */
  static Precision rough(long step) {
    return new Precision(step, ROUGH_TOLERANCE, true);
  }

  /** Returns the last resort for Markov times. */
  static Precision shallow(long step) {
    return new Precision(step, SHALLOW_TOLERANCE, true);
  }
}
