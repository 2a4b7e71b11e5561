package org.stochrt.analysis.fp.bounds;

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

  final List<Term> terms;
  final long slack;
  private final Work work;
  private final double points;
  private double theta;
  private Cumulants tilted;

  private Overrun(List<Term> terms, long slack, Work work) {
    this.terms = terms;
    this.slack = slack;
    this.work = work;
    points = terms.stream().mapToDouble(term -> term.pmf().size() + 4).sum();
    tilted = cumulants(0);
    if (!isImpossible()) {
      tiltToSlack();
    }
  }

  /** Returns the event that the terms add up to more than t, unless that is certain. */
  static Optional<Overrun> of(List<Term> jobs, long t, Work work) {
    if (jobs.stream().mapToDouble(term -> (double) term.count() * term.min()).sum() > t) {
      return Optional.empty();
    }
    long slack = t - jobs.stream().mapToLong(term -> term.count() * term.min()).sum();
    return Optional.of(
        new Overrun(
            jobs.stream()
                .filter(term -> term.pmf().size() > 1)
                .map(term -> term.shifted(slack + 1))
                .toList(),
            slack,
            work));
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
    return terms.stream().mapToDouble(term -> (double) term.count() * term.max()).sum();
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
    double widest = terms.stream().mapToDouble(term -> (double) term.max()).max().orElse(1);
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
    double jobs = terms.stream().mapToDouble(term -> (double) term.count()).sum();
    return isImpossible()
        ? Double.NEGATIVE_INFINITY
        : tilted.log() - theta * (slack + 1) + 1e-14 * (jobs + theta * max());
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
    double most = Math.min((double) jobs * term.max(), (double) slack) + 1;
    double multisets = 1;
    for (int i = 1; i < term.pmf().size() && multisets < most; i++) {
      multisets *= (double) (jobs + i) / i;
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
