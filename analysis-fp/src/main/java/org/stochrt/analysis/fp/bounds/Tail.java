package org.stochrt.analysis.fp.bounds;

import java.util.OptionalDouble;
import org.stochrt.model.Work;

/** Bounds the probability of an {@link Overrun} as tightly as an allowance of work permits. */
final class Tail {
  /** Direct sums this cheap are not worth weighing against a transform. */
  private static final double TRIFLE = 2e5;

  /** The first try, which shows how many frequencies vanish, costs no more than this. */
  private static final double FIRST_TRY = 4e6;

  private static final int REFINEMENT = 4;

  /** A rough bracket is enough to show that most windows lose. */
  private static final double[] THRESHOLDS = {1e-3, 1e-6, SplitSum.FINE};

  /** Ends further apart than this share mean that the tilted sum has a trough at the slack. */
  private static final double SHARP = 1e-8;

  private Tail() {}

  static double probability(Overrun stated, Work work, double allowance) {
    return probability(stated, work, allowance, 1);
  }

  /** The same, but any bound will do once the probability is seen to be no less than a rival. */
  static double probability(Overrun stated, Work work, double allowance, double rival) {
    if (stated.isImpossible()) {
      return 0;
    }
    if (stated.logEstimate() > Math.log(rival) && stated.logLeast() >= Math.log(rival)) {
      return 1;
    }
    OptionalDouble split =
        stated.directWork() <= TRIFLE / 20
            ? OptionalDouble.empty()
            : split(stated, work, Math.min(allowance, FIRST_TRY), rival);
    return split.orElseGet(() -> summed(stated.coarsened(stated.lattice()), work, allowance));
  }

  private static OptionalDouble split(Overrun overrun, Work work, double allowance, double rival) {
    var sum = new SplitSum(overrun, work);
    if (sum.expectedWork() > allowance) {
      return OptionalDouble.empty();
    }
    for (double threshold : THRESHOLDS) {
      if (threshold > SplitSum.FINE && overrun.logEstimate() < Math.log(rival) - 1) {
        continue;
      }
      SplitSum.Ends ends = sum.ends(threshold, 2 * allowance).orElse(null);
      if (ends == null) {
        break;
      }
      if (ends.low() >= rival || ends.high() <= ends.low() * (1 + SHARP)) {
        return OptionalDouble.of(ends.high());
      }
    }
    return OptionalDouble.empty();
  }

  private static double summed(Overrun exact, Work work, double allowance) {
    if (exact.directWork() <= TRIFLE) {
      return exact.direct();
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
