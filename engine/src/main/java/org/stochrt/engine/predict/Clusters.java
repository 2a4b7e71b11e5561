package org.stochrt.engine.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.stochrt.model.Interval;

/**
 * The misses of some runs in their order. They come in clusters, so each says less than one trial
 * would.
 */
public final class Clusters {
  /** The share of a shorter run says little of how runs differ. */
  private static final int SHORTEST_RUN = 100;

  private final DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
  private final List<Long> sizes = new ArrayList<>();
  private long jobs;

  /** Adds a run, with a bit for each job that missed. */
  public void add(BitSet missed, int length) {
    jobs += length;
    if (length >= SHORTEST_RUN) {
      shares.accept((double) missed.get(0, length).cardinality() / length);
    }
    int[] misses = missed.get(0, length).stream().toArray();
    int[] gaps = IntStream.range(1, misses.length).map(i -> misses[i] - misses[i - 1]).toArray();
    int longestWithin = longestGapWithin(gaps);
    long size = 0;
    for (int i = 0; i < misses.length; i++) {
      size++;
      if (i == gaps.length || gaps[i] > longestWithin) {
        sizes.add(size);
        size = 0;
      }
    }
  }

  /**
   * The extremal index is the share of the gaps that part two clusters: Ferro and Segers,
   * "Inference for clusters of extreme values".
   */
  private static int longestGapWithin(int[] gaps) {
    double first = Arrays.stream(gaps).mapToDouble(gap -> gap - 1.0).sum();
    double second = Arrays.stream(gaps).mapToDouble(gap -> (gap - 1.0) * (gap - 2.0)).sum();
    int between =
        second > 0
            ? (int) Math.min(gaps.length, Math.ceil(2 * first * first / second))
            : gaps.length;
    return between == gaps.length
        ? 1
        : Arrays.stream(gaps).sorted().toArray()[gaps.length - between - 1];
  }

  /**
   * Returns the share of misses, unless there is none. Its interval also holds that of each run.
   */
  public Optional<Interval> interval() {
    return resampled()
        .map(
            all ->
                new Interval(
                    all.value(),
                    Math.min(all.low(), shares.getMin()),
                    Math.max(all.high(), shares.getMax())));
  }

  /**
   * Resamples the clusters, and above with one more of the largest. That has the closed form of Fay
   * and Feuer, "Confidence intervals for directly standardized rates".
   */
  private Optional<Interval> resampled() {
    if (sizes.isEmpty()) {
      return Optional.empty();
    }
    double misses = (double) sizes.stream().mapToLong(size -> size).sum();
    double share = misses / jobs;
    // A further cluster takes the place of jobs that missed at the usual rate.
    double largest = (1 - share) * Collections.max(sizes);
    double variance = sizes.stream().mapToDouble(size -> Math.pow((1 - share) * size, 2)).sum();
    Interval trials = Interval.of(share, (double) jobs);
    return Optional.of(
        variance == 0
            ? trials
            : new Interval(
                share,
                Math.min(
                    trials.low(),
                    gamma(misses, variance).inverseCumulativeProbability(Interval.TAIL) / jobs),
                Math.min(
                    1,
                    Math.max(
                        trials.high(),
                        gamma(misses + largest, variance + largest * largest)
                                .inverseSurvivalProbability(Interval.TAIL)
                            / jobs))));
  }

  private static GammaDistribution gamma(double mean, double variance) {
    return GammaDistribution.of(mean * mean / variance, variance / mean);
  }
}
