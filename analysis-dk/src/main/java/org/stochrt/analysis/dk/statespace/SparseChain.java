package org.stochrt.analysis.dk.statespace;

import java.util.Arrays;
import org.stochrt.model.Memory;

/** A Markov chain as its steps, listed state by state. State 0 is the start. */
final class SparseChain {
  static final int STEP_BYTES = Integer.BYTES + Double.BYTES;

  /** The steps from state i are those from firstStep[i] to before firstStep[i + 1]. */
  int[] firstStep = new int[64];

  int[] target = new int[64];
  double[] probability = new double[64];
  int states;
  int steps;

  private final Memory memory;

  SparseChain(Memory memory) {
    this.memory = memory;
  }

  /** Adds a step from the state that is being listed. */
  void add(int to, double chance) {
    if (steps > firstStep[states] && target[steps - 1] == to) {
      probability[steps - 1] += chance;
      return;
    }

    if (steps == target.length) {
      int length = memory.grown(steps, STEP_BYTES);
      target = Arrays.copyOf(target, length);
      probability = Arrays.copyOf(probability, length);
    }
    target[steps] = to;
    probability[steps++] = chance;
  }

  /** Goes on to the next state. */
  void endState() {
    if (++states == firstStep.length) {
      firstStep = Arrays.copyOf(firstStep, memory.grown(states, Integer.BYTES));
    }
    firstStep[states] = steps;
  }
}
