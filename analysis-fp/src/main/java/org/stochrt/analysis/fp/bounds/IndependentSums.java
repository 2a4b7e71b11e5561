package org.stochrt.analysis.fp.bounds;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.model.Work;

/** Sums of independent times. */
final class IndependentSums extends JobSums {
  private static final int MOST_POINTS = 1 << 13;
  private static final int LEAST_POINTS = 32;

  /** The generating function is taken over about this many points. */
  private static final int KNOTS = 128;

  /** How often a convolution visits each point, mostly to find its tilt and its circle. */
  private static final double VISITS = 40;

  private static final double ROUND_OFF = 1e-14;

  private final Term job;
  private final Term knots;
  private final Map<Integer, Pmf> coarse = new ConcurrentHashMap<>();

  /** Takes any time beyond the longest as the longest. */
  IndependentSums(Distribution time, long longest, double leftOut) {
    super(leftOut);
    job = new Term(1, JobCost.points(time, Math.max(0, longest - 1), MOST_POINTS));
    knots = job.pmf().size() <= KNOTS ? job : new Term(1, spread(job.pmf()));
  }

  /**
   * Shares each point's mass between the knots on either side, and keeps its mean. That can only
   * raise E exp(θx), which is convex. Knots are closer near the least value, for skewed times.
   */
  private static Pmf spread(Pmf pmf) {
    long min = pmf.value(0);
    long max = pmf.value(pmf.size() - 1);
    var spread = Pmf.builder();
    int i = 0;
    for (long left = min; left < max; ) {
      long right =
          Math.min(max, left + Math.max(1, Math.min((max - min) / KNOTS, (left - min) / 8)));
      double toLeft = 0;
      double toRight = 0;
      for (; i < pmf.size() && pmf.value(i) <= right; i++) {
        toLeft += pmf.probability(i) * (right - pmf.value(i)) / (right - left);
        toRight += pmf.probability(i) * (pmf.value(i) - left) / (right - left);
      }
      spread.add(left, toLeft).add(right, toRight);
      left = right;
    }
    return spread.build();
  }

  /** Returns the usual work of a convolution's visits to some points. */
  static double visits(double points) {
    return FixedPriorityCost.CUMULANT_POINT.times(VISITS * points);
  }

  Pmf pmf() {
    return job.pmf();
  }

  @Override
  CumulantGrowth growthAt(double theta) {
    return new CumulantGrowth(
        new double[0], 0, knots.cumulants(theta).log() + ROUND_OFF * (1 + theta * max()));
  }

  @Override
  long max() {
    return job.max();
  }

  @Override
  Optional<Term> sum(long jobs, long limit, Work work, double allowance) {
    int points = Integer.highestOneBit((int) Math.max(LEAST_POINTS, allowance / visits(1)));
    return Optional.of(
        new Term(
            jobs,
            pmf().size() <= points ? pmf() : coarse.computeIfAbsent(points, this::roundedUp)));
  }

  private Pmf roundedUp(int points) {
    long step = Rounding.UP.divide(max() - job.min(), points);
    return job.mapped(
            value ->
                Math.min(max(), job.min() + Rounding.UP.divide(value - job.min(), step) * step))
        .pmf();
  }
}
