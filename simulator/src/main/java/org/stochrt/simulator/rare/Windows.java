package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The windows in which some interfering jobs can overflow. Each starts at the release of one a, and
 * has the end t and the tilt θ that minimize the Chernoff bound c on their demand in [a, t)
 * exceeding t − a.
 */
final class Windows {
  /** Windows whose bounds add up to this share of all are left out, and counted as error. */
  private static final double NEGLIGIBLE = 1e-5;

  /** The interfering jobs, by release, with the tagged job among them. */
  final int[] interfering;

  /**
   * For each window: its first job, the one after its last, its tilt, and its share of the bounds.
   */
  final int[] firsts;

  final int[] ends;
  final int[] tilts;
  final double[] logShares;

  /** The logarithm of B, the sum of the bounds. */
  final double logCap;

  /** The sum of the bounds that are left out. */
  final double omitted;

  Windows(Phasing phasing, IntPredicate interferes, List<TiltedWork> works, int[] tried) {
    interfering = phasing.byRelease(job -> job == phasing.tagged || interferes.test(job));
    long[] times = Arrays.stream(interfering).mapToLong(job -> phasing.release[job]).toArray();
    long released = phasing.release[phasing.tagged];
    int[] owners = Arrays.stream(interfering).map(job -> phasing.task[job]).toArray();
    int[] stops =
        IntStream.rangeClosed(1, interfering.length)
            .filter(
                i -> i == interfering.length || (times[i] > released && times[i] > times[i - 1]))
            .toArray();
    int[] starts =
        IntStream.range(0, interfering.length)
            .filter(i -> times[i] <= released && (i == 0 || times[i] > times[i - 1]))
            .toArray();
    double[] logs = new double[starts.length];
    int[] bestTilts = new int[starts.length];
    int[] bestEnds = new int[starts.length];
    double[] sums = new double[interfering.length + 1];
    double[] growths = new double[works.size()];
    long deadline = phasing.deadline[phasing.tagged];
    for (int index : deadline > released ? tried : new int[0]) {
      double theta = TiltedWork.theta(index);
      double spread = 0;
      for (int task = 0; task < growths.length; task++) {
        TiltedWork.Tilt tilt = works.get(task).tilt(index);
        growths[task] = tilt.growth;
        spread += tilt.spread;
      }
      // The exponent is a term of the end less one of the start, so one end is best for all starts.
      double least = Double.POSITIVE_INFINITY;
      int end = 0;
      double sum = 0;
      for (int i = 0; i < owners.length; i++) {
        sum += growths[owners[i]];
        sums[i + 1] = sum;
      }
      for (int stop : stops) {
        double term = sums[stop] - theta * (stop < times.length ? times[stop] : deadline);
        if (term < least) {
          least = term;
          end = stop;
        }
      }
      for (int w = 0; w < starts.length; w++) {
        double log = least - sums[starts[w]] + theta * (times[starts[w]] - 1) + spread;
        if (log < logs[w]) {
          logs[w] = log;
          bestTilts[w] = index;
          bestEnds[w] = end;
        }
      }
    }
    logCap = TiltedWork.logSum(logs);
    double threshold = logCap + Math.log(NEGLIGIBLE / starts.length);
    int[] kept = IntStream.range(0, starts.length).filter(w -> logs[w] >= threshold).toArray();
    omitted = Arrays.stream(logs).filter(log -> log < threshold).map(Math::exp).sum();
    firsts = Arrays.stream(kept).map(w -> starts[w]).toArray();
    // A window that no tilt makes unlikely has no jobs to tilt.
    ends = Arrays.stream(kept).map(w -> logs[w] < 0 ? bestEnds[w] : starts[w]).toArray();
    tilts = Arrays.stream(kept).map(w -> logs[w] < 0 ? bestTilts[w] : tried[0]).toArray();
    double total = TiltedWork.logSum(Arrays.stream(kept).mapToDouble(w -> logs[w]).toArray());
    logShares = Arrays.stream(kept).mapToDouble(w -> logs[w] - total).toArray();
  }
}
