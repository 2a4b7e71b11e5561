package org.stochrt.analysis.dk.statespace;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Goes through the outcomes of some draws, of which each may depend on those before it. The caller
 * makes the same draws again for each.
 */
final class TimeOutcomes {
  private int[] chosen = new int[8];
  private int[] sizes = new int[8];
  private int made;
  private int known;
  private double probability;

  /** Goes to the first outcome. */
  void first() {
    known = 0;
    again();
  }

  private void again() {
    made = 0;
    probability = 1;
  }

  /** Goes to the next outcome, and returns whether there was one. */
  boolean next() {
    for (known = made; known > 0 && ++chosen[known - 1] == sizes[known - 1]; ) {
      known--;
    }
    again();
    return known > 0;
  }

  /** Returns a draw's value in this outcome, or in a random one if a generator is given. */
  long draw(PossibleTimes times, @Nullable RandomGenerator random) {
    if (times.size() == 1) {
      return times.value(0);
    }
    if (made == chosen.length) {
      chosen = Arrays.copyOf(chosen, 2 * made);
      sizes = Arrays.copyOf(sizes, 2 * made);
    }
    if (made >= known) {
      chosen[made] = random == null ? 0 : random.nextInt(times.size());
      sizes[made] = times.size();
    }
    probability *= times.probability(chosen[made]);
    return times.value(chosen[made++]);
  }

  double probability() {
    return probability;
  }

  /** Returns about how many outcomes there are, going by this one. */
  double count() {
    return Arrays.stream(sizes, 0, made).asDoubleStream().reduce(1, (a, b) -> a * b);
  }
}
