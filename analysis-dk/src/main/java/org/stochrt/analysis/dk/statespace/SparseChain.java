package org.stochrt.analysis.dk.statespace;

import java.util.Arrays;
import org.stochrt.model.Work;

/** A Markov chain as its steps, listed state by state. State 0 is the start. */
final class SparseChain {
  /** So that the steps take some 400 MB at most. */
  static final int MOST_STEPS = 1 << 25;

  /** The steps from state i are those from firstStep[i] to before firstStep[i + 1]. */
  int[] firstStep = new int[64];

  int[] target = new int[64];
  double[] probability = new double[64];
  int states;
  int steps;

  /** Adds a step from the state that is being listed. */
  void add(int to, double chance) {
    if (steps > firstStep[states] && target[steps - 1] == to) {
      probability[steps - 1] += chance;
      return;
    }
    if (steps == MOST_STEPS) {
      throw new Work.Exhausted("the steps take too much memory");
    }
    if (steps == target.length) {
      target = Arrays.copyOf(target, 2 * steps);
      probability = Arrays.copyOf(probability, 2 * steps);
    }
    target[steps] = to;
    probability[steps++] = chance;
  }

  /** Goes on to the next state. */
  void endState() {
    if (++states == firstStep.length) {
      firstStep = Arrays.copyOf(firstStep, 2 * states);
    }
    firstStep[states] = steps;
  }
}
