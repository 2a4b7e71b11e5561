package org.stochrt.api;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The transitions between a few states, of which one class is closed. It may be periodic.
 *
 * @since 1.1
 */
public final class MarkovChain {
  private static final int MOST_STATES = 256;
  private static final double SLACK = 1e-6 * (1 + 1e-9);

  private final double[][] rows;
  private final double[] stationary;

  private MarkovChain(double[][] rows) {
    this.rows = rows;
    stationary = stationary(closedClass());
  }

  /**
   * Returns the chain whose row i holds the probabilities of the steps from state i. A row that
   * adds up to within 1e-6 of 1 is rescaled.
   *
   * @throws InputException for any other row, a matrix that is not square, or several closed
   *     classes
   */
  public static MarkovChain of(double[]... transitions) {
    int size = transitions.length;
    if (size < 1 || size > MOST_STATES) {
      throw new InputException(
          "the transitions have " + size + " rows", "give from 1 to " + MOST_STATES);
    }
    double[][] rows = new double[size][];
    for (int i = 0; i < size; i++) {
      String row = "row " + (i + 1) + " of the transitions";
      double sum = Arrays.stream(transitions[i]).sum();
      if (transitions[i].length != size) {
        throw new InputException(
            row + " has " + transitions[i].length + " entries, but there are " + size + " rows",
            "give one row and one column for each state");
      }
      if (!Arrays.stream(transitions[i]).allMatch(p -> p >= 0 && p <= 1 + SLACK)) {
        throw new InputException(
            row + " holds a number that is no probability", "give numbers from 0 to 1");
      }
      if (Math.abs(sum - 1) > SLACK) {
        throw new InputException(
            row
                + " adds up to "
                + BigDecimal.valueOf(sum)
                    .round(new MathContext(12))
                    .stripTrailingZeros()
                    .toPlainString(),
            "make its probabilities add up to 1");
      }
      rows[i] = Arrays.stream(transitions[i]).map(p -> p / sum).toArray();
    }
    return new MarkovChain(rows);
  }

  /** Returns the number of states. */
  public int size() {
    return rows.length;
  }

  /** Returns the probability of a step. States count from 0. */
  public double transition(int from, int to) {
    return rows[from][to];
  }

  /** Returns the long-run share of a state, which is 0 for one that the chain leaves for good. */
  public double stationary(int state) {
    return stationary[state];
  }

  private int[] closedClass() {
    BitSet[] reach = new BitSet[size()];
    for (int i = 0; i < size(); i++) {
      double[] row = rows[i];
      reach[i] = new BitSet();
      IntStream.range(0, size()).filter(j -> row[j] > 0).forEach(reach[i]::set);
    }
    for (int via = 0; via < size(); via++) {
      for (BitSet from : reach) {
        if (from.get(via)) {
          from.or(reach[via]);
        }
      }
    }
    List<BitSet> closed =
        IntStream.range(0, size())
            .filter(i -> reach[i].stream().allMatch(j -> reach[j].get(i)))
            .mapToObj(i -> reach[i])
            .distinct()
            .toList();
    if (closed.size() > 1) {
      throw new InputException(
          "the transitions have "
              + closed.size()
              + " closed classes, which the chain never leaves: states "
              + closed.stream()
                  .map(states -> states.stream().mapToObj(i -> i + 1).toList().toString())
                  .collect(Collectors.joining(" and ")),
          "let it pass between them, or analyse each on its own");
    }
    return closed.get(0).stream().toArray();
  }

  /** Grassmann, Taksar and Heyman's elimination, which keeps rare states accurate. */
  private double[] stationary(int[] states) {
    double[][] steps =
        Arrays.stream(states)
            .mapToObj(i -> Arrays.stream(states).mapToDouble(j -> rows[i][j]).toArray())
            .toArray(double[][]::new);
    for (int k = states.length - 1; k > 0; k--) {
      double leaving = Arrays.stream(steps[k], 0, k).sum();
      for (int i = 0; i < k; i++) {
        steps[i][k] /= leaving;
        for (int j = 0; j < k; j++) {
          steps[i][j] += steps[i][k] * steps[k][j];
        }
      }
    }
    double[] mass = new double[size()];
    mass[states[0]] = 1;
    for (int k = 1; k < states.length; k++) {
      for (int i = 0; i < k; i++) {
        mass[states[k]] += mass[states[i]] * steps[i][k];
      }
    }
    double total = Arrays.stream(mass).sum();
    return Arrays.stream(mass).map(share -> share / total).toArray();
  }
}
