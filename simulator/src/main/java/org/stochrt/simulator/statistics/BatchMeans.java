package org.stochrt.simulator.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.stochrt.model.Interval;

/** The method of batch means, for a share of jobs whose outcomes come in bursts. */
public final class BatchMeans {
  /** The most batches. */
  public static final int BATCHES = 32;

  private static final double MAX_CORRELATION = 0.9;

  /** Student's t at 1, 2, … degrees of freedom. */
  private static final double[] STUDENT =
      IntStream.range(1, BATCHES)
          .mapToDouble(df -> TDistribution.of(df).inverseSurvivalProbability(Interval.TAIL))
          .toArray();

  private BatchMeans() {}

  /** Returns the share of hits in all batches together. */
  public static double share(long[] hits, long[] trials) {
    return (double) Arrays.stream(hits).sum() / Arrays.stream(trials).sum();
  }

  /**
   * Returns how many independent trials would fix the share as well as these batches do, which is
   * never more than they hold. Neighbours that are alike count for less.
   */
  public static double effectiveTrials(long[] hits, long[] trials) {
    double total = (double) Arrays.stream(trials).sum();
    double share = share(hits, trials);
    double squares = 0;
    double products = 0;
    double previous = 0;
    int used = 0;
    for (int batch = 0; batch < hits.length; batch++) {
      if (trials[batch] > 0) {
        double residual = hits[batch] - share * trials[batch];
        squares += residual * residual;
        products += residual * previous;
        previous = residual;
        used++;
      }
    }
    if (squares == 0 || used < 2) {
      return total;
    }
    double correlation = Math.max(0, Math.min(MAX_CORRELATION, products / squares));
    double inflation = (1 + correlation) / (1 - correlation);
    double variance = inflation * squares * used / (used - 1) / (total * total);
    double student = STUDENT[Math.max(1, (int) ((used - 1) / inflation)) - 1];
    return Math.min(total, share * (1 - share) / variance * Math.pow(Interval.Z / student, 2));
  }
}
