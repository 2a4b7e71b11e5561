package org.stochrt.analysis.dk;

import java.util.Arrays;
import org.stochrt.model.Work;

/**
 * A Markov chain whose steps are of bounded length, solved without subtraction.
 *
 * <p>Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov
 * chains". Mass that a row lacks counts as staying in its state.
 */
public final class BandedChain {
  private static final double MOST_ENTRIES = 1.5e7;
  private static final double HUGE = 1e50;
  private static final double IMPOSSIBLE = 1e-200;

  /** The probability of a step from i to j is at [i][j - i + down]. */
  private final double[][] rows;

  private final int down;
  private final int up;

  /**
   * Starts a chain with no steps, none of which will go further than {@code down} or {@code up}.
   */
  public BandedChain(int states, int down, int up) {
    rows = new double[states][down + up + 1];
    this.down = down;
    this.up = up;
  }

  /** Returns the work of solving such a chain, which is infinite if it needs too much memory. */
  public static double work(double states, double down, double up) {
    double entries = states * (down + up + 4);
    return entries > MOST_ENTRIES
        ? Double.POSITIVE_INFINITY
        : ExactCost.BAND_PRODUCT.times(states * down * up) + ExactCost.BAND_ENTRY.times(entries);
  }

  /** Adds to the probability of a step. */
  public void add(int from, int to, double probability) {
    rows[from][to - from + down] += probability;
  }

  /** Returns the stationary distribution, and uses the chain up. */
  public double[] stationary(Work work) {
    int lowest = rows.length - 1;
    while (lowest > 0 && eliminate(lowest)) {
      work.charge(work(1, down, up));
      lowest--;
    }
    double[] mass = new double[rows.length];
    mass[lowest] = 1;
    for (int k = lowest + 1; k < rows.length; k++) {
      for (int i = Math.max(lowest, k - up); i < k; i++) {
        mass[k] += mass[i] * rows[i][k - i + down];
      }
      if (mass[k] > HUGE) {
        divide(mass, mass[k]);
      }
    }
    divide(mass, Arrays.stream(mass).sum());
    return mass;
  }

  /** Censors the top state, unless the chain never goes below it. */
  private boolean eliminate(int k) {
    double[] top = rows[k];
    int first = Math.max(0, down - k);
    double leaving = 0;
    for (int j = first; j < down; j++) {
      leaving += top[j];
    }
    if (leaving < IMPOSSIBLE) {
      return false;
    }
    for (int distance = 1; distance <= Math.min(k, up); distance++) {
      double[] row = rows[k - distance];
      double visits = row[down + distance] / leaving;
      row[down + distance] = visits;
      if (visits > 0) {
        for (int j = first; j < down; j++) {
          row[j + distance] += visits * top[j];
        }
      }
    }
    return true;
  }

  private static void divide(double[] mass, double divisor) {
    for (int i = 0; i < mass.length; i++) {
      mass[i] /= divisor;
    }
  }
}
