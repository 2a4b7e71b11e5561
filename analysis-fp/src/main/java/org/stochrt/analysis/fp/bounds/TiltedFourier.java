package org.stochrt.analysis.fp.bounds;

import org.stochrt.model.Work;

/**
 * The probability of an {@link Overrun} far below the noise floor of a plain transform.
 *
 * <p>With s = slack + 1, P(S ≥ s) = M(θ) exp(−θs) Σ exp(−θ(x − s)) q(x) over x ≥ s, where q is the
 * tilted distribution. The mass that matters sits at the peak of q. The sum is taken in the
 * frequency domain, by Parseval's identity, on a circle that spans all but a proven sliver of q.
 * Whatever wraps around only adds mass, and the sliver and the round-off are added too.
 */
final class TiltedFourier {
  /** The mass of q beyond either end of the circle is below exp(−SLIVER). */
  private static final double SLIVER = 30;

  private static final int MOST_BITS = RootsOfUnity.BITS - 1;
  private static final int MOST_ARRAY_BITS = 22;
  private static final int SMALLEST_BLOCK = 8;

  /** An error above this share of the sum means that q has a trough at s. */
  private static final double NOISY = 1e-7;

  private final Overrun overrun;
  private final RootsOfUnity roots = new RootsOfUnity();
  private final long start;
  private final double low;
  private final double high;
  private final int bits;
  private final Spectrum spectrum;
  private final double ratio;
  private final double gap;
  private final double lastWeight;
  private boolean noisy;

  TiltedFourier(Overrun overrun) {
    this.overrun = overrun;
    start = overrun.slack + 1;
    low = Math.max(0, Math.floor(end(-1)));
    high = Math.max((double) start, Math.min(overrun.max(), Math.ceil(end(1))));
    bits = Math.max(1, Math.getExponent(high - Math.min(low, (double) start)) + 1);
    spectrum = new Spectrum(overrun.terms, overrun.theta(), bits);
    ratio = Math.exp(-overrun.theta());
    gap = -Math.expm1(-overrun.theta());
    lastWeight = Math.exp(-overrun.theta() * (high + 1 - start));
  }

  /** Returns a point beyond which Chernoff's bound leaves only a sliver of q. */
  private double end(int direction) {
    Cumulants centre = overrun.tilted();
    double nearest = Double.POSITIVE_INFINITY;
    for (double extra = Math.sqrt(2 * SLIVER / (centre.variance() + 1)); ; extra /= 2) {
      double reach =
          (overrun.cumulants(overrun.theta() + direction * extra).log() - centre.log() + SLIVER)
              / extra;
      if (!(reach < nearest)) {
        return direction * nearest;
      }
      nearest = reach;
    }
  }

  /** Returns whether the overrun is so likely that its bound is 1 anyway. */
  boolean isCertain() {
    return start <= low && overrun.theta() == 0;
  }

  boolean fitsMemory() {
    return bits <= (spectrum.needsArrays() ? MOST_ARRAY_BITS : MOST_BITS);
  }

  double mostWork() {
    return spectrum.mostWork();
  }

  /** Returns whether round-off made the last probability looser than direct sums would. */
  boolean wasNoisy() {
    return noisy;
  }

  /** Returns an upper bound on the probability, which is 1 if the allowance runs out. */
  double probability(Work work, double allowance) {
    spectrum.transform();
    double sum = Math.scalb(band(0, (1 << (bits - 1)) + 1, work, allowance), -bits);
    work.spend(spectrum.work());
    if (Double.isNaN(sum)) {
      return 1;
    }
    // The weights' transform adds up, in absolute value, to less than this over the whole circle.
    double error = spectrum.error() * (2 + bits) + Math.exp(-SLIVER) * lastWeight;
    noisy = error > NOISY * sum;
    return Math.exp(overrun.logChernoff() + Math.log(Math.min(1, Math.max(0, sum) + error)));
  }

  /** Sums over a band of frequencies, or gives NaN once the allowance is spent. */
  private double band(int from, int to, Work work, double allowance) {
    int middle = (from + to) >>> 1;
    if (to - from <= SMALLEST_BLOCK) {
      double sum = 0;
      for (int k = from; k < to; k++) {
        // The frequencies above the half are the conjugates of those below.
        sum += spectrum.evaluate(k) ? weighted(k) * (k == 0 || k == 1 << (bits - 1) ? 1 : 2) : 0;
      }
      return sum;
    }
    if (to - from > 1 << 16) {
      work.spend(0);
    }
    if (spectrum.work() > allowance) {
      return Double.NaN;
    }
    return spectrum.vanishesAround(middle, to - middle)
        ? 0
        : band(from, middle, work, allowance) + band(middle, to, work, allowance);
  }

  /** Returns the real part of φ times the weights' transform, which is a geometric series. */
  private double weighted(int frequency) {
    long length = (long) high + 1 - start;
    if (frequency == 0) {
      return spectrum.real
          * (gap == 0 ? (double) length : -Math.expm1(-overrun.theta() * length) / gap);
    }
    long stride = (long) frequency << (RootsOfUnity.BITS - bits);
    roots.turn(stride * start);
    double aboveReal = roots.cos;
    double aboveImaginary = roots.sin;
    roots.turn(stride * (start + length));
    aboveReal -= lastWeight * roots.cos;
    aboveImaginary -= lastWeight * roots.sin;
    // 1 − r·exp(iα) from the half angle, which does not cancel at low frequencies.
    roots.turn(stride / 2);
    double belowReal = gap + 2 * ratio * roots.sin * roots.sin;
    double belowImaginary = -2 * ratio * roots.sin * roots.cos;
    double real = spectrum.real * aboveReal - spectrum.imaginary * aboveImaginary;
    double imaginary = spectrum.real * aboveImaginary + spectrum.imaginary * aboveReal;
    return (real * belowReal + imaginary * belowImaginary)
        / (belowReal * belowReal + belowImaginary * belowImaginary);
  }
}
