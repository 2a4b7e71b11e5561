package org.stochrt.model;

/**
 * A share with its 99% confidence interval.
 *
 * @param value the sample value
 * @param low the lower end
 * @param high the upper end
 */
public record Interval(double value, double low, double high) {
  /** The chance that the truth lies beyond one given end. */
  public static final double TAIL = 0.005;

  /** The share of the 1% that an analyzer spends on each look before its last. */
  private static final double EARLY_LOOK = 0.02;

  /** The standard normal value that is exceeded with that chance. */
  public static final double Z = 2.5758293035489;

  /**
   * Returns the Clopper–Pearson interval for a number of independent trials, which need not be
   * whole: Korn and Graubard, "Confidence intervals for proportions with small expected number of
   * positive counts estimated from survey data".
   */
  public static Interval of(double share, double trials) {
    double hits = share * trials;
    double others = (1 - share) * trials;
    return new Interval(
        share,
        Math.min(share, 1 / (1 + upperOdds(others, hits))),
        Math.max(share, 1 / (1 + 1 / upperOdds(hits, others))));
  }

  /**
   * Widens this for what a run cannot show: a kind of episode, all hits or all others, that none of
   * its independent stretches happened to hold.
   */
  public Interval allowingUnseen(double stretches) {
    double unseen = -Math.expm1(Math.log(TAIL) / stretches);
    return new Interval(
        value,
        Math.min(low, value * (1 - unseen)),
        Math.min(1, Math.max(high, value + (1 - value) * unseen)));
  }

  /** Widens this for a share of the trials that may have any outcome. */
  public Interval allowingUnknown(double share) {
    return new Interval(value, low * (1 - share), Math.min(1, high + (1 - high) * share));
  }

  /**
   * Returns an interval that spends only a share of the 1%, for one look of several at a growing
   * sample. The ends move as those of a count of rare events do, which is more than normal ones.
   */
  public Interval spending(double share) {
    double factor = Math.log(TAIL * share) / Math.log(TAIL);
    return new Interval(
        value,
        low == 0 ? 0 : Math.min(low, value * Math.pow(low / value, factor)),
        Math.min(1, value + factor * (high - value)));
  }

  /** Returns whether a limit lies so far outside that sampling may stop at an early look. */
  public boolean clears(double limit) {
    Interval strict = spending(EARLY_LOOK);
    return limit < strict.low || strict.high <= limit;
  }

  /** Returns the distance between the ends. */
  public double width() {
    return high - low;
  }

  /**
   * Returns the upper limit of hits over others, by Paulson's approximation of the F distribution.
   * A curve needs thousands of limits, and this errs by under 2% or on the wide side.
   */
  private static double upperOdds(double hits, double others) {
    double a = 1 / (9 * (hits + 1));
    double b = 1 / (9 * others);
    double leading = (1 - b) * (1 - b) - Z * Z * b;
    if (!(b < 1 && leading > 0)) {
      return Double.POSITIVE_INFINITY;
    }
    double spread = Z * Math.sqrt(a * leading + b * (1 - a) * (1 - a));
    double root = ((1 - a) * (1 - b) + spread) / leading;
    return root * root * root * (hits + 1) / others;
  }
}
