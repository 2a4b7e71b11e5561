package org.stochrt.analysis.dk.periodic;

import java.util.BitSet;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.model.Work;

/**
 * The instants at which the busy period that outlasts a hyper-period may begin.
 *
 * <p>One that begins at t lasts until a later instant u only if the work released in between
 * exceeds u − t. Where Chernoff's bound makes that negligible for some u, it does not matter to the
 * backlog whether the processor was idle before t. The times must be independent.
 */
public final class BusyStarts {
  private static final int THETAS = 16;
  private static final double THETA_STEP = 1.6;

  private final BitSet excluded = new BitSet();
  private double error;

  /** Keeps every instant. */
  public BusyStarts() {}

  /** Excludes instants that together begin such a period with no more than this probability. */
  public BusyStarts(Timeline timeline, Lundberg lundberg, double probability, Work work) {

    double[] logChances = new double[timeline.size()];
    double theta = lundberg.exponent() / 2;
    for (int i = 0; i < THETAS; i++, theta *= THETA_STEP) {
      work.charge(
          ExactCost.LOOK.times(timeline.size())
              + ExactCost.MOMENT_JOB.times(timeline.workload().jobs()));
      double[] logMoments = lundberg.logMoments(theta);
      double log = 0;
      for (int k = timeline.size() - 1; k >= 0; k--) {
        long next = Math.min(timeline.time(k + 1L), timeline.workload().hyperPeriod());
        log = Math.min(0, log) - theta * (next - timeline.time(k));
        for (int task : timeline.released(k)) {
          log += logMoments[task];
        }
        logChances[k] = Math.min(logChances[k], log);
      }
    }
    double most = Math.log(probability / timeline.size());
    for (int k = 0; k < logChances.length; k++) {
      if (logChances[k] < most) {
        excluded.set(k);
        error += Math.exp(logChances[k]);
      }
    }
  }

  /** Returns whether an instant of the first hyper-period is kept. */
  public boolean includes(long instant) {
    return !excluded.get((int) instant);
  }

  /** Returns no less than the chance that the backlog stems from an instant that is not kept. */
  public double error() {
    return error;
  }
}
