package org.stochrt.analysis.dk.loynes;

import org.stochrt.analysis.dk.Exceedance;
import org.stochrt.analysis.dk.Histogram;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.api.Curve;
import org.stochrt.api.Result;
import org.stochrt.model.Interval;

/** One task's jobs over independent hyper-periods. Within one, misses come in bursts. */
final class SampledMisses {
  private static final int MOST_BUCKETS = 1 << 13;

  /** With fewer hyper-periods that differ from the rest, their variance cannot be trusted. */
  private static final int ENOUGH = 100;

  private final long deadline;
  private final int jobs;
  private final Histogram histogram;
  private long samples;
  private long withMiss;
  private long withHit;
  private double shares;
  private double squares;
  private double backlogs;

  SampledMisses(LevelWorkload workload, int task) {
    deadline = workload.deadline(task);
    jobs = workload.jobs(task);
    histogram = new Histogram(1, MOST_BUCKETS);
  }

  void add(long backlog, long[] responses) {
    int misses = 0;
    for (long response : responses) {
      misses += response > deadline ? 1 : 0;
      if (response == Long.MAX_VALUE) {
        histogram.addUnfinished(1);
      } else {
        histogram.add(response, 1);
      }
    }
    double share = (double) misses / jobs;
    samples++;
    withMiss += misses > 0 ? 1 : 0;
    withHit += misses < jobs ? 1 : 0;
    shares += share;
    squares += share * share;
    backlogs += backlog;
  }

  void add(SampledMisses other) {
    histogram.add(other.histogram);
    samples += other.samples;
    withMiss += other.withMiss;
    withHit += other.withHit;
    shares += other.shares;
    squares += other.squares;
    backlogs += other.backlogs;
  }

  long samples() {
    return samples;
  }

  private double miss() {
    return Math.min(1, shares / samples);
  }

  double meanBacklog() {
    return backlogs / samples;
  }

  /** Returns how many independent jobs the sample is worth. */
  private double effectiveSize() {
    double miss = miss();
    double variance = squares / samples - miss * miss;
    if (Math.min(withMiss, withHit) < ENOUGH) {
      return (double) samples;
    }
    return samples * Math.max(1, Math.min(jobs, miss * (1 - miss) / Math.max(0, variance)));
  }

  /** Returns the 99% interval. A rare hyper-period in which every job misses may not be drawn. */
  Interval interval() {
    return Interval.of(miss(), effectiveSize()).allowingUnseen((double) samples);
  }

  /** Adds the response times. The curve's band counts a hyper-period as one observation. */
  void describe(Result.Builder result, boolean withBand) {
    Exceedance exceedance = histogram.exceedance();
    var curve = Curve.builder();
    for (long t : exceedance.times(exceedance.end(0), deadline)) {
      double share = t == deadline ? miss() : exceedance.atMost(t);
      if (withBand) {
        double low = Interval.of(Math.min(share, exceedance.atLeast(t)), (double) samples).low();
        curve.add((double) t, share, low, Interval.of(share, (double) samples).high());
      } else {
        curve.add((double) t, share);
      }
    }
    result.responseTime(exceedance.summary()).exceedance(curve.build());
  }
}
