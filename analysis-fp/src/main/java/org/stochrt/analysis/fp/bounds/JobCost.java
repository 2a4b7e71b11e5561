package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Result;
import org.stochrt.api.Rounding;

/** An execution time as points, none smaller than the truth, shared by all the levels it is in. */
final class JobCost {
  /** The tilts at which windows are ranked are 2^(−j/TILTS_PER_OCTAVE), for j from this on. */
  static final int STEEPEST = -40;

  static final int TILTS_PER_OCTAVE = 4;

  private static final double[] TILTS =
      IntStream.range(STEEPEST, 64 * TILTS_PER_OCTAVE)
          .mapToDouble(index -> Math.pow(2, -(double) index / TILTS_PER_OCTAVE))
          .toArray();

  private static final int MOST_POINTS = 1 << 16;
  private static final int RANKING_POINTS = 256;

  final Pmf pmf;
  final Term job;
  private final Term excess;
  private final double[] cumulants = new double[TILTS.length];

  /** A job longer than the horizon overruns every window, so all such can count as one value. */
  JobCost(Distribution execution, long horizon) {
    pmf = points(execution, horizon, MOST_POINTS);
    job = new Term(1, pmf);
    Term whole = job.shifted(horizon + 1);
    long coarse =
        pmf.size() <= RANKING_POINTS ? 1 : Rounding.UP.divide(whole.max(), RANKING_POINTS);
    excess = whole.merged(coarse);
    Arrays.fill(cumulants, Double.NaN);
  }

  /**
   * Rounds a time up to about this many points, with all that is beyond a horizon one tick past it.
   */
  static Pmf points(Distribution execution, long horizon, int most) {
    long end = Math.min(horizon, execution.upperQuantile(Result.SMALLEST * 1e-7));
    long step =
        execution.points(1, end) <= most
            ? 1
            : Math.max(1, Rounding.UP.divide(end - (long) execution.min(), most));
    Pmf grid = execution.mass(step, Rounding.UP, end + step - 1);
    var points = Pmf.builder();
    IntStream.range(0, grid.size())
        .forEach(i -> points.add(Math.min(horizon + 1, grid.value(i) * step), grid.probability(i)));
    return points.add(horizon + 1, grid.tail()).build();
  }

  static double tilt(int index) {
    return TILTS[index - STEEPEST];
  }

  long min() {
    return pmf.value(0);
  }

  long range() {
    return excess.max();
  }

  /** Returns roughly log E exp(θ(C − min)) at a ranking tilt. */
  synchronized double cumulant(int index) {
    if (Double.isNaN(cumulants[index - STEEPEST])) {
      cumulants[index - STEEPEST] = excess.cumulants(tilt(index)).log();
    }
    return cumulants[index - STEEPEST];
  }
}
