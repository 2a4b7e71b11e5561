package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.model.Work;
import org.stochrt.model.arithmetic.Convolution;

/**
 * The event that a sum of independent jobs exceeds a slack. Every term starts at 0, and no value
 * goes beyond slack + 1, since one that overruns alone need not be told from a larger one.
 */
final class Overrun {
  /** By how many deviations the tilt of the lower bound moves the mean. */
  private static final double STEEPER = 1.3;

  final List<Term> terms;
  final long slack;
  private final Work work;
  private final double points;
  private final double jobs;
  private final double max;
  private final double widest;
  private double theta;
  private Cumulants tilted;

  private Overrun(List<Term> terms, long slack, Work work) {
    this.terms = terms;
    this.slack = slack;
    this.work = work;
    // Loops, since a sweep makes one of these for every window of every task.
    double visited = 0;
    double count = 0;
    double sum = 0;
    double largest = 1;
    for (Term term : terms) {
      visited += term.pmf().size() + 4;
      count += (double) term.count();
      sum += (double) term.count() * term.max();
      largest = Math.max(largest, (double) term.max());
    }
    points = visited;
    jobs = count;
    max = sum;
    widest = largest;
    tilted = cumulants(0);
    if (!isImpossible()) {
      tiltToSlack();
    }
  }

  /** Returns the event that the terms add up to more than t, unless that is certain. */
  static Optional<Overrun> of(List<Term> jobs, long t, Work work) {
    if (t < 0) {
      return Optional.empty();
    }
    long slack = t;
    for (Term term : jobs) {
      // The first test keeps the product from overflowing.
      if ((double) term.count() * term.min() > 2.0 * t || term.count() * term.min() > slack) {
        return Optional.empty();
      }
      slack -= term.count() * term.min();
    }
    List<Term> terms = new ArrayList<>(jobs.size());
    for (Term term : jobs) {
      if (term.pmf().size() > 1) {
        terms.add(term.shifted(slack + 1));
      }
    }
    return Optional.of(new Overrun(terms, slack, work));
  }

  /** Returns an event that contains this one, on a coarser grid. */
  Overrun coarsened(long step) {
    return step == 1
        ? this
        : new Overrun(
            terms.stream()
                .map(term -> term.mapped(value -> Rounding.UP.divide(value, step)))
                .toList(),
            slack / step,
            work);
  }

  /** Returns a step that loses nothing: the greatest common divisor of the values that fit. */
  long lattice() {
    long divisor = 0;
    for (Term term : terms) {
      for (int i = 1; i < term.pmf().size() && term.pmf().value(i) <= slack && divisor != 1; i++) {
        divisor = ArithmeticUtils.gcd(divisor, term.pmf().value(i));
      }
    }
    return Math.max(1, divisor);
  }

  double max() {
    return max;
  }

  boolean isImpossible() {
    return max() <= slack;
  }

  /** Returns the tilt θ ≥ 0 that moves the mean to the slack, or 0 if it is there already. */
  double theta() {
    return theta;
  }

  Cumulants tilted() {
    return tilted;
  }

  Cumulants cumulants(double tilt) {
    work.spend(FixedPriorityCost.CUMULANT_POINT.times(points));
    Cumulants sum = Cumulants.NONE;
    for (Term term : terms) {
      sum = sum.plus(term.cumulants(tilt));
    }
    return sum;
  }

  /** Newton's method in a bracket. Any θ is safe, so it need only come near. */
  private void tiltToSlack() {
    double target = slack + 0.5;
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    for (int i = 0;
        i < 80
            && !(theta == 0 && tilted.mean() >= target)
            && Math.abs(tilted.mean() - target) > 1e-2 * Math.sqrt(tilted.variance());
        i++) {
      if (tilted.mean() < target) {
        low = theta;
      } else {
        high = theta;
      }
      double next =
          Math.min(theta + (target - tilted.mean()) / tilted.variance(), 4 * theta + 4 / widest);
      theta = next > low && next < high ? next : (low + high) / 2;
      tilted = cumulants(theta);
    }
  }

  /** Returns log(M(θ) exp(−θ(slack + 1))), raised by its own round-off. */
  double logChernoff() {
    return isImpossible()
        ? Double.NEGATIVE_INFINITY
        : tilted.log() - theta * (slack + 1) + 1e-14 * (jobs + theta * max());
  }

  /**
   * Returns a rough lower bound on the log-probability. Under a steeper tilt, Chebyshev's
   * inequality puts a share of the mass between the slack and as far again beyond the mean.
   */
  double logLeast() {
    double steeper = theta + STEEPER / Math.sqrt(tilted.variance() + 1);
    Cumulants there = cumulants(steeper);
    double reach = there.mean() - slack;
    return reach > Math.sqrt(there.variance())
        ? Math.log1p(-there.variance() / (reach * reach))
            + there.log()
            - steeper * (there.mean() + reach)
        : Double.NEGATIVE_INFINITY;
  }

  /** Returns a normal approximation of the log-probability under the tilt, for ranking. */
  double logEstimate() {
    double deviation = Math.sqrt(tilted.variance());
    return theta == 0 && !isImpossible()
        ? (tilted.mean() - slack) / (deviation + 1)
        : logChernoff() - Math.log1p(theta * deviation * Math.sqrt(2 * Math.PI));
  }

  double directWork() {
    double pairs = 0;
    double squarings = 0;
    double size = 1;
    double span = 0;
    for (Term term : terms) {
      double own = sums(term, term.count());
      span += (double) term.count() * term.max();
      pairs +=
          size * own + (term.count() > 1 ? 2 * Math.pow(sums(term, (term.count() + 1) / 2), 2) : 0);
      squarings += Math.log((double) Math.max(1, term.count()));
      size = Math.min(size * own, Math.min(span, (double) slack) + 1);
      pairs += 3 * size;
    }
    return FixedPriorityCost.PAIR.times(pairs) + FixedPriorityCost.SQUARING.times(squarings);
  }

  /** Returns at most how many values the sum of some jobs of a term takes. */
  private double sums(Term term, long jobs) {
    return multisets(
        term.pmf().size(), (double) jobs, Math.min((double) jobs * term.max(), (double) slack) + 1);
  }

  /** Returns in how many ways some jobs can take some values, in any order, up to a ceiling. */
  static double multisets(int values, double jobs, double most) {
    double multisets = 1;
    for (int i = 1; i < values && multisets < most; i++) {
      multisets *= (jobs + i) / i;
    }
    return Math.min(multisets, most);
  }

  /** Returns the probability by direct sums, which keep their relative accuracy. */
  double direct() {
    Pmf sum = Pmf.of(0);
    double share = directWork() / terms.size();
    for (Term term : terms) {
      work.spend(share);
      sum = Convolution.of(sum, power(term.pmf(), term.count()), slack);
    }
    return sum.tail();
  }

  private Pmf power(Pmf job, long count) {
    if (count == 1) {
      return job;
    }
    Pmf half = power(job, count / 2);
    Pmf even = Convolution.of(half, half, slack);
    return count % 2 == 0 ? even : Convolution.of(even, job, slack);
  }
}
