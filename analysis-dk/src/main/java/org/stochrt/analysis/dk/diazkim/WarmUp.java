package org.stochrt.analysis.dk.diazkim;

import org.stochrt.analysis.dk.periodic.Lundberg;
import org.stochrt.api.Rounding;
import org.stochrt.model.arithmetic.Mass;

/**
 * How long to iterate from an empty start.
 *
 * @param walks the hyper-periods
 * @param error no less than the chance that the steady backlog is larger than the one found
 */
record WarmUp(double walks, double error) {
  private static final int CELLS = 512;

  /** The share of the tolerance that is left to Lundberg's bound. */
  private static final double DISTANT = 0.05;

  /**
   * Returns a warm-up for independent times that is no longer than Lundberg's. Work that is n
   * hyper-periods old counts only if M + X₁ + … + Xₙ &gt; 0, and for a small n a coarse convolution
   * gives that chance more sharply. On a grid that rounds down it may come out too low, which does
   * no harm: there every iterate is a lower bound.
   *
   * @param leftOver M, what a hyper-period leaves if it starts empty
   * @param excess X, its demand minus its length
   */
  static WarmUp shortened(
      Lundberg lundberg, double tolerance, Mass leftOver, Mass excess, Grid grid) {
    int distant = (int) lundberg.warmUp(DISTANT * tolerance);
    long coarse = 1L + Math.max(excess.length(), leftOver.length()) / CELLS;
    Mass step = new FineMass(excess, 1).on(coarse, Rounding.UP, grid);
    Mass sum = new FineMass(leftOver, 1).on(coarse, Rounding.UP, grid);
    double[] chances = new double[distant];
    for (int age = 1; age < distant; age++) {
      sum = grid.convolve(sum, step);
      chances[age] = sum.above(0).total() + sum.error();
    }
    int walks = distant;
    double error = DISTANT * tolerance;
    while (walks > 1 && error + chances[walks - 1] <= tolerance) {
      error += chances[--walks];
    }
    double usual = lundberg.warmUp(tolerance);
    return walks <= usual ? new WarmUp(walks, error) : new WarmUp(usual, tolerance);
  }
}
