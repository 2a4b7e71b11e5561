package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.model.Work;

/**
 * Brackets the probability of an {@link Overrun} by meeting in the middle. The terms are summed in
 * two halves, and one pass over both finds the mass beyond the slack, so the work is about the
 * square root of that of direct sums. It suits terms with few points far apart, whose transform
 * vanishes nowhere.
 *
 * <p>The sums are tilted as in {@link TiltedFourier}, so a point of little weight matters little.
 * Such points are left out of the lower end, and count in full for the upper.
 */
final class SplitSum {
  /** The threshold at which the ends agree to about ten digits. */
  static final double FINE = 1e-14;

  /** A job count further than this many deviations from its mean is hardly ever kept. */
  private static final double DEVIATIONS = 4;

  /** The work for each point of a half, from making it to the last pass. */
  private static final double VISITS = 6;

  record Ends(double low, double high) {}

  private final Overrun overrun;
  private final List<TiltedPoints> jobs;
  private final Work work;

  SplitSum(Overrun overrun, Work work) {
    this.overrun = overrun;
    this.work = work;
    jobs = overrun.terms.stream().map(term -> TiltedPoints.of(term, overrun.theta())).toList();
  }

  /** Returns the usual work at the fine threshold. */
  double expectedWork() {
    double product = 1;
    double pairs = 0;
    for (int i = 0; i < jobs.size(); i++) {
      long count = overrun.terms.get(i).count();
      double usual = 0;
      for (double weight : jobs.get(i).weights) {
        usual = Math.max(usual, weight);
      }
      double unusual = count * (1 - usual);
      double varied = Math.min((double) count, unusual + DEVIATIONS * (Math.sqrt(unusual) + 1));
      double points = Overrun.multisets(jobs.get(i).size, varied, Double.MAX_VALUE);
      product *= points;
      pairs += count > 1 ? points * points : points;
    }
    return overrun.max() > Long.MAX_VALUE / 2.0
        ? Double.POSITIVE_INFINITY
        : FixedPriorityCost.MERGED_POINT.times(pairs + 2 * VISITS * Math.sqrt(product));
  }

  /** Returns the bracket at a threshold, unless it would take more than the allowance. */
  Optional<Ends> ends(double threshold, double allowance) {
    var sums = new Sums(threshold, work.spent() + allowance);
    List<TiltedPoints> terms = new ArrayList<>();
    for (int i = 0; i < jobs.size(); i++) {
      terms.add(sums.power(jobs.get(i), overrun.terms.get(i).count()));
    }
    // Long terms go first, so that the merges are few once the halves are long.
    terms.sort(Comparator.comparingInt(term -> -term.size));
    TiltedPoints[] halves = {TiltedPoints.ZERO, TiltedPoints.ZERO};
    for (TiltedPoints term : terms) {
      int shorter = halves[0].size <= halves[1].size ? 0 : 1;
      halves[shorter] = sums.plus(halves[shorter], term);
    }
    if (sums.gaveUp) {
      return Optional.empty();
    }
    double points = (double) halves[0].size + halves[1].size;
    work.spend(FixedPriorityCost.MERGED_POINT.times(2 * points));
    double sum = halves[0].discountedFrom(overrun.slack + 1, halves[1], overrun.theta());
    // The last term stands for the weights that underflowed.
    double most = (sum + halves[0].lost + halves[1].lost) * (1 + 1e-15 * points) + 1e-290;
    double scale = overrun.logChernoff();
    return Optional.of(
        new Ends(Math.exp(scale + Math.log(sum)), Math.exp(scale + Math.log(Math.min(1, most)))));
  }

  /** Sums at one threshold, which stop once the next would go beyond the allowance. */
  private final class Sums {
    private final double threshold;
    private final double end;
    private boolean gaveUp;

    Sums(double threshold, double end) {
      this.threshold = threshold;
      this.end = end;
    }

    TiltedPoints plus(TiltedPoints a, TiltedPoints b) {
      gaveUp |= work.spent() + FixedPriorityCost.MERGED_POINT.times((double) a.size * b.size) > end;
      if (gaveUp) {
        return a;
      }
      TiltedPoints sum = a.plus(b, threshold);
      work.spend(FixedPriorityCost.MERGE.once() + FixedPriorityCost.MERGED_POINT.times(sum.visits));
      return sum;
    }

    TiltedPoints power(TiltedPoints job, long count) {
      if (count <= 1) {
        return count == 0 ? TiltedPoints.ZERO : job;
      }
      TiltedPoints half = power(job, count / 2);
      TiltedPoints even = plus(half, half);
      return count % 2 == 0 ? even : plus(even, job);
    }
  }
}
