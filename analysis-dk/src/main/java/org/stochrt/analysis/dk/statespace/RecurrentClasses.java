package org.stochrt.analysis.dk.statespace;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The strongly connected components that a chain never leaves.
 *
 * <p>Tarjan, "Depth-first search and linear graph algorithms", with the recursion on an array.
 */
final class RecurrentClasses {
  /** The class of a state that the chain leaves for good. */
  static final int TRANSIENT = -1;

  private static final int OPEN = -2;

  private final SparseChain chain;
  private final int[] classOf;
  private final BitSet leftOut = new BitSet();
  private int count;

  /**
   * Finds the classes, with the steps left out that have under {@code weak} times the probability
   * of their state's likeliest.
   */
  RecurrentClasses(SparseChain chain, double weak) {
    this.chain = chain;
    for (int state = 0; weak > 0 && state < chain.states; state++) {
      double least =
          weak
              * Arrays.stream(chain.probability, chain.firstStep[state], chain.firstStep[state + 1])
                  .max()
                  .orElse(0);
      for (int step = chain.firstStep[state]; step < chain.firstStep[state + 1]; step++) {
        if (chain.probability[step] < least) {
          leftOut.set(step);
        }
      }
    }
    int n = chain.states;
    classOf = new int[n];
    Arrays.fill(classOf, OPEN);
    int[] order = new int[n];
    int[] lowLink = new int[n];
    int[] nextStep = Arrays.copyOf(chain.firstStep, n);
    int[] path = new int[n];
    int[] open = new int[n];
    int opened = 0;
    int visited = 0;
    for (int depth = 0, root = 0; root < n; ) {
      if (depth < 0) {
        root++;
        path[0] = root;
        depth = root < n && order[root] == 0 ? 0 : -1;
        continue;
      }
      int state = path[depth];
      if (order[state] == 0) {
        order[state] = ++visited;
        lowLink[state] = visited;
        open[opened++] = state;
      }
      if (nextStep[state] == chain.firstStep[state + 1]) {
        opened = lowLink[state] == order[state] ? close(open, opened, state) : opened;
        depth--;
      } else if (leftOut.get(nextStep[state])) {
        nextStep[state]++;
      } else if (order[chain.target[nextStep[state]]] == 0) {
        path[++depth] = chain.target[nextStep[state]];
      } else {
        int next = chain.target[nextStep[state]++];
        lowLink[state] =
            classOf[next] == OPEN ? Math.min(lowLink[state], lowLink[next]) : lowLink[state];
      }
    }
  }

  /** Labels the component at the top of the open states, and returns how many stay open. */
  private int close(int[] open, int opened, int root) {
    int bottom = opened;
    boolean leaks = false;
    int state;
    do {
      state = open[--bottom];
      for (int step = chain.firstStep[state]; step < chain.firstStep[state + 1]; step++) {
        leaks |= !leftOut.get(step) && classOf[chain.target[step]] != OPEN;
      }
    } while (state != root);
    int label = leaks ? TRANSIENT : count++;
    for (int i = bottom; i < opened; i++) {
      classOf[open[i]] = label;
    }
    return bottom;
  }

  int count() {
    return count;
  }

  /** Returns the class of a state, from 0, or {@link #TRANSIENT}. */
  int of(int state) {
    return classOf[state];
  }
}
