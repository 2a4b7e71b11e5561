package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The windows in which some interfering jobs can overflow. Each starts at the release of one a, and
 * has the end t and the tilt θ that minimize the Chernoff bound c on their demand in [a, t)
 * exceeding t − a.
 */
final class OverflowWindows {
  /** Windows whose bounds add up to this share of all are left out, and counted as error. */
  private static final double NEGLIGIBLE = 1e-5;

  /** So that the windows are few. */
  private static final double LEAST_PART = 0.1;

  private static final double MOST_GAIN = 50;

  /** The interfering jobs, by release, with the tagged job among them. */
  final int[] interfering;

  /**
   * For each window: its first job, the one after its last, its tilt, and its share of the bounds.
   */
  final int[] firsts;

  final int[] ends;
  final int[] tilts;
  final double[] logShares;

  /** The logarithm of B, the sum of those parts of the bounds that count. */
  final double logCap;

  /** The sum of the bounds that are left out. */
  final double omitted;

  /** Whether a miss may need this set of windows to overflow. */
  final boolean caps;

  OverflowWindows(
      Phasing phasing, InterferingJobs.Delay delay, List<TiltedWork> works, int[] tried) {
    caps = delay.caps();
    interfering =
        phasing.byRelease(
            job ->
                job == delay.job()
                    || (phasing.release[job] < delay.until() && delay.interferes().test(job)));
    long[] times = Arrays.stream(interfering).mapToLong(job -> phasing.release[job]).toArray();
    long released = phasing.release[delay.job()];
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
    long deadline = delay.until();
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
    double threshold = TiltedWork.logSum(logs) + Math.log(NEGLIGIBLE / starts.length);
    omitted = Arrays.stream(logs).filter(log -> log < threshold).map(Math::exp).sum();
    for (int i = 0; i < owners.length; i++) {
      sums[i + 1] = sums[i] + works.get(owners[i]).least;
    }
    double[] parts =
        parts(
            logs,
            threshold,
            bestTilts,
            Arrays.stream(starts).mapToDouble(start -> times[start] - sums[start]).toArray());
    int[] kept = IntStream.range(0, starts.length).filter(w -> parts[w] > 0).toArray();
    double[] weights = Arrays.stream(kept).mapToDouble(w -> logs[w] + Math.log(parts[w])).toArray();
    logCap = TiltedWork.logSum(weights);
    firsts = Arrays.stream(kept).map(w -> starts[w]).toArray();
    // A window that no tilt makes unlikely has no jobs to tilt.
    ends = Arrays.stream(kept).map(w -> logs[w] < 0 ? bestEnds[w] : starts[w]).toArray();
    tilts = Arrays.stream(kept).map(w -> logs[w] < 0 ? bestTilts[w] : tried[0]).toArray();
    logShares = Arrays.stream(weights).map(weight -> weight - logCap).toArray();
  }

  /**
   * Returns how much of each window's bound the cap needs. If a window overflows, one that starts
   * earlier comes within the time that the shortest jobs between them leave idle, and so does part
   * of its job.
   *
   * @param idle each start's time, less the least work before it
   */
  private static double[] parts(double[] logs, double threshold, int[] tilts, double[] idle) {
    double[] parts = new double[logs.length];
    // For each tilt, what the earlier windows give to this one.
    Map<Integer, double[]> given = new HashMap<>();
    for (int w = 0; w < logs.length; w++) {
      double sum = 0;
      for (Iterator<double[]> all = given.values().iterator(); all.hasNext(); ) {
        double[] one = all.next();
        one[1] *= Math.exp(Math.min(MOST_GAIN, -one[0] * (idle[w] - idle[w - 1])));
        one[1] = Math.min(one[1], Double.MAX_VALUE / 1e30);
        sum += one[1];
        if (one[1] < NEGLIGIBLE) {
          all.remove();
        }
      }
      if (logs[w] >= threshold && sum < 1) {
        parts[w] = Math.min(1, Math.max(LEAST_PART, 1 - sum));
        double theta = logs[w] < 0 ? TiltedWork.theta(tilts[w]) : 0;
        given.computeIfAbsent(logs[w] < 0 ? tilts[w] : -1, key -> new double[] {theta, 0})[1] +=
            parts[w];
      }
    }
    return parts;
  }
}
