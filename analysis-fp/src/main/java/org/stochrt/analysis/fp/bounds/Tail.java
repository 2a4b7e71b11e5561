package org.stochrt.analysis.fp.bounds;

import org.stochrt.model.Work;

/** Bounds the probability of an {@link Overrun} as tightly as an allowance of work permits. */
final class Tail {
  /** Direct sums this cheap are not worth weighing against a transform. */
  private static final double TRIFLE = 2e5;

  /** The first try, which shows how many frequencies vanish, costs no more than this. */
  private static final double FIRST_TRY = 4e6;

  private static final int REFINEMENT = 4;

  private Tail() {}

  static double probability(Overrun stated, Work work, double allowance) {
    Overrun exact = stated.coarsened(stated.lattice());
    if (exact.isImpossible() || exact.directWork() <= TRIFLE) {
      return exact.isImpossible() ? 0 : exact.direct();
    }
    var finest = new TiltedFourier(exact);
    if (finest.isCertain()) {
      return 1;
    }
    if (exact.directWork() <= Math.min(allowance, finest.mostWork() / 4)) {
      return exact.direct();
    }
    double end = work.spent() + allowance;
    double best = 1;
    // A power of two, so that each finer grid holds the last and can only lower the bound.
    long step =
        Long.highestOneBit(
            (long)
                Math.min(
                    (double) exact.slack,
                    Math.max(1, 2 * finest.mostWork() / Math.min(allowance, FIRST_TRY))));
    for (boolean first = true; step >= 1; first = false) {
      TiltedFourier fourier = step == 1 ? finest : new TiltedFourier(exact.coarsened(step));
      if (!fourier.fitsMemory()) {
        break;
      }
      double before = work.spent();
      best =
          Math.min(
              best, fourier.probability(work, first ? Double.POSITIVE_INFINITY : end - before));
      if (fourier.wasNoisy() && exact.directWork() <= end - work.spent()) {
        return exact.direct();
      }
      // The work grows at most in proportion to the grid.
      long affordable =
          (long) Math.min((double) step, (end - work.spent()) / (work.spent() - before + 1));
      if (affordable < Math.min(step, REFINEMENT) || step == 1) {
        break;
      }
      step /= Long.highestOneBit(affordable);
    }
    return best;
  }
}
