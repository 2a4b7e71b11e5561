package org.stochrt.analysis.dk.statespace;

import java.util.Arrays;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;

/** The values that one random time can take, with their probabilities. */
final class PossibleTimes {
  private final long[] values;
  private final double[] probabilities;

  /** Expands a distribution, with every value above {@code cap} taken as {@code cap}. */
  PossibleTimes(Distribution distribution, long cap) {
    long step = step(distribution);
    long last = (long) Math.min(distribution.max(), (double) cap);
    Pmf pmf = distribution.mass(step, Rounding.UP, last);
    boolean endsShort = pmf.size() == 0 || pmf.value(pmf.size() - 1) * step < last;
    values = new long[pmf.size() + (endsShort ? 1 : 0)];
    probabilities = new double[values.length];
    for (int i = 0; i < pmf.size(); i++) {
      values[i] = pmf.value(i) * step;
      probabilities[i] = pmf.probability(i);
    }
    // The last value stays even if its probability underflows, so that a miss is never ruled out.
    values[values.length - 1] = last;
    probabilities[values.length - 1] += pmf.tail() + Double.MIN_VALUE;
  }

  private PossibleTimes(long[] values, double[] probabilities) {
    this.values = values;
    this.probabilities = probabilities;
  }

  /** Returns whether the value is 0 or not, as the outcomes 0 and 1. */
  PossibleTimes sign() {
    if (values[0] > 0 || size() == 1) {
      return new PossibleTimes(new long[] {Long.signum(values[0])}, new double[] {1});
    }
    return new PossibleTimes(new long[] {0, 1}, new double[] {probabilities[0], aboveZero()});
  }

  /** Returns the outcomes given that the value is not 0. */
  PossibleTimes positive() {
    if (values[0] > 0) {
      return this;
    }
    double total = aboveZero();
    return new PossibleTimes(
        Arrays.copyOfRange(values, 1, size()),
        Arrays.stream(probabilities).skip(1).map(p -> p / total).toArray());
  }

  private double aboveZero() {
    return Arrays.stream(probabilities).skip(1).sum();
  }

  private static long step(Distribution distribution) {
    return Math.max(1, distribution.lattice());
  }

  /** Returns about the number of outcomes, without expanding them. */
  static double count(Distribution distribution, long cap) {
    return Math.max(1, distribution.points(step(distribution), cap));
  }

  int size() {
    return values.length;
  }

  long value(int index) {
    return values[index];
  }

  double probability(int index) {
    return probabilities[index];
  }
}
