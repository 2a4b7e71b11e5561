package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The windows in which some interfering jobs can overflow. Each starts at the release of one a, and
 * has the end t and the tilt θ that minimize the Chernoff bound c on their demand in [a, t)
 * exceeding t − a.
 */
final class OverflowWindows {
  /** Windows whose bounds add up to this share of all are left out, and counted as error. */
  private static final double NEGLIGIBLE = 1e-5;

  private static final double FAR_BELOW = 15;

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

  OverflowWindows(Phasing phasing, InterferingJobs.Delay delay, TiltTable tried) {
    caps = delay.caps();
    interfering =
        phasing.byRelease(
            job ->
                job == delay.job()
                    || (phasing.release[job] < delay.until() && delay.interferes().test(job)));
    long[] times = new long[interfering.length];
    int[] owners = new int[interfering.length];
    long released = phasing.release[delay.job()];
    int later = 0;
    for (int i = 0; i < times.length; i++) {
      times[i] = phasing.release[interfering[i]];
      owners[i] = phasing.task[interfering[i]];
      later += times[i] <= released ? 1 : 0;
    }

    // The exponent is a term of the end less one of the start, so one end is best for all starts.
    double[] exponents = new double[tried.thetas.length];
    int[] bestEnds = bestEnds(times, owners, later, delay.until(), released, tried, exponents);
    double[] logs = new double[later];
    int[] best = new int[later];
    double[] idle = new double[later];
    double least = 0;
    double peak = Double.NEGATIVE_INFINITY;
    for (int i = later - 1; i >= 0; i--) {
      best[i] =
          tried.add(exponents, owners[i], (i + 1 < later ? times[i + 1] : released) - times[i]);
      boolean starts = i == 0 || times[i] > times[i - 1];
      logs[i] =
          !starts
              ? Double.NEGATIVE_INFINITY
              : delay.until() > released ? Math.min(0, exponents[best[i]]) : 0;
      peak = Math.max(peak, logs[i]);
      least += tried.least[owners[i]];
      idle[i] = times[i] + least;
    }

    double threshold = peak + Math.log(NEGLIGIBLE / later);
    int[] starts = IntStream.range(0, later).filter(i -> logs[i] >= threshold).toArray();
    // Most lie so far below that their number will do.
    double left = later * Math.exp(threshold - FAR_BELOW);
    for (double log : logs) {
      left += log < threshold && log > threshold - FAR_BELOW ? Math.exp(log) : 0;
    }
    omitted = left;
    double[] parts = parts(starts, logs, best, idle, tried.thetas);
    int[] kept = IntStream.range(0, starts.length).filter(w -> parts[w] > 0).toArray();
    firsts = new int[kept.length];
    ends = new int[kept.length];
    tilts = new int[kept.length];
    logShares = new double[kept.length];
    for (int w = 0; w < kept.length; w++) {
      int first = starts[kept[w]];
      firsts[w] = first;
      // A window that no tilt makes unlikely has no jobs to tilt.
      ends[w] = logs[first] < 0 ? bestEnds[best[first]] : first;
      tilts[w] = tried.indices[logs[first] < 0 ? best[first] : 0];
      logShares[w] = logs[first] + Math.log(parts[kept[w]]);
    }
    logCap = TiltedWork.logSum(logShares);
    Arrays.setAll(logShares, w -> logShares[w] - logCap);
  }

  /**
   * Returns the job before which a window best ends under each tilt, and sets the exponent of one
   * that starts at the tagged release and holds only later jobs.
   */
  private static int[] bestEnds(
      long[] times,
      int[] owners,
      int later,
      long deadline,
      long released,
      TiltTable tried,
      double[] least) {
    int[] ends = new int[least.length];
    double[] sums = tried.spreads.clone();
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int stop = later; stop <= times.length; stop++) {
      boolean last = stop == times.length;
      double length = (double) ((last ? deadline : times[stop]) - released + 1);
      for (int tilt = 0; tilt < least.length; tilt++) {
        double exponent = sums[tilt] - tried.thetas[tilt] * length;
        if (exponent < least[tilt] && (last || times[stop] > times[stop - 1])) {
          least[tilt] = exponent;
          ends[tilt] = stop;
        }
        sums[tilt] += last ? 0 : tried.growths[owners[stop]][tilt];
      }
    }
    return ends;
  }

  /**
   * Returns how much of each window's bound the cap needs. If a window overflows, one that starts
   * earlier comes within the time that the shortest jobs between them leave idle, and so does part
   * of its job.
   *
   * @param idle each start's time, less the least work before it
   */
  private static double[] parts(
      int[] starts, double[] logs, int[] tilts, double[] idle, double[] thetas) {
    double[] parts = new double[starts.length];
    // For each tilt, and last for none, what the earlier windows give to this one.
    double[] given = new double[thetas.length + 1];
    for (int w = 0; w < starts.length; w++) {
      double sum = given[thetas.length];
      for (int tilt = 0; w > 0 && tilt < thetas.length; tilt++) {
        if (given[tilt] >= NEGLIGIBLE) {
          double gain = -thetas[tilt] * (idle[starts[w]] - idle[starts[w - 1]]);
          given[tilt] =
              Math.min(given[tilt] * Math.exp(Math.min(MOST_GAIN, gain)), Double.MAX_VALUE / 1e30);
          sum += given[tilt];
        } else {
          given[tilt] = 0;
        }
      }
      if (sum < 1) {
        parts[w] = Math.min(1, Math.max(LEAST_PART, 1 - sum));
        given[logs[starts[w]] < 0 ? tilts[starts[w]] : thetas.length] += parts[w];
      }
    }
    return parts;
  }
}
