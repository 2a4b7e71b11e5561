package org.stochrt.api;

import java.util.List;

/**
 * Times that depend on each other through a hidden state. The chain starts in its stationary
 * distribution and takes one step for each job released, whatever becomes of the job.
 *
 * @param chain the transitions
 * @param states the distribution of a time in each state, none of which is modulated itself
 * @since 1.1
 */
public record Modulation(MarkovChain chain, List<Distribution> states) {
  /** Checks that each state has a distribution. */
  public Modulation {
    states = List.copyOf(states);
    if (states.size() != chain.size()) {
      throw new IllegalArgumentException("each state needs one distribution");
    }
  }
}
