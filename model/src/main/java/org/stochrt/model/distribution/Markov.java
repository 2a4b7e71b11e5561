package org.stochrt.model.distribution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Modulation;

/** Times on whole ticks that each come from the state of a Markov chain. */
public final class Markov extends Mixture {
  private static final double MIXED = 0.25;
  private static final double NEVER_MIXES = 1e12;

  private final Modulation modulation;

  private Markov(Modulation modulation, double[] stationary) {
    super(modulation.states(), stationary);
    this.modulation = modulation;
  }

  /** Returns the times of a chain. The states that it leaves for good never occur, and are gone. */
  public static Distribution of(MarkovChain chain, List<Distribution> states) {
    int[] kept = IntStream.range(0, chain.size()).filter(i -> chain.stationary(i) > 0).toArray();
    if (kept.length == 1) {
      return states.get(kept[0]);
    }
    MarkovChain closed =
        kept.length == chain.size()
            ? chain
            : MarkovChain.of(
                Arrays.stream(kept)
                    .mapToObj(
                        i -> Arrays.stream(kept).mapToDouble(j -> chain.transition(i, j)).toArray())
                    .toArray(double[][]::new));
    return new Markov(
        new Modulation(closed, Arrays.stream(kept).mapToObj(states::get).toList()),
        Arrays.stream(kept).mapToDouble(chain::stationary).toArray());
  }

  @Override
  public Optional<Modulation> modulation() {
    return Optional.of(modulation);
  }

  /** Returns the modulations of a time's independent parts. */
  public static List<Modulation> within(Distribution time) {
    List<Modulation> found = new ArrayList<>();
    for (Distribution part : time.summands()) {
      part.modulation().ifPresent(found::add);
    }
    return found;
  }

  /**
   * Returns a time as one modulation, if just one of its parts has one. The others join each state.
   */
  public static Optional<Modulation> folded(Distribution time) {
    List<Modulation> parts = within(time);
    if (parts.size() != 1) {
      return Optional.empty();
    }
    List<Distribution> others =
        time.summands().stream().filter(part -> part.modulation().isEmpty()).toList();
    return Optional.of(
        new Modulation(
            parts.get(0).chain(),
            parts.get(0).states().stream()
                .map(state -> Sum.of(Stream.concat(Stream.of(state), others.stream()).toList()))
                .toList()));
  }

  /** Returns the variance of a long sum of successive times, over their number. */
  public static double asymptoticVariance(Distribution time) {
    double variance = time.variance();
    for (Modulation part : within(time)) {
      double[] excess = excess(part);
      double[] bias = bias(part.chain(), excess);
      for (int i = 0; i < bias.length; i++) {
        variance += 2 * part.chain().stationary(i) * excess[i] * (bias[i] - excess[i]);
      }
    }
    return Math.max(0, variance);
  }

  /** Returns the most by which any starting state raises the mean of a sum of successive times. */
  public static double headStart(Distribution time) {
    return within(time).stream()
        .map(part -> Arrays.stream(bias(part.chain(), excess(part))).summaryStatistics())
        .mapToDouble(bias -> bias.getMax() - bias.getMin())
        .sum();
  }

  /** Returns about how many steps the chain takes to forget the state in which it started. */
  public static double relaxation(MarkovChain chain) {
    RealMatrix fundamental = fundamental(chain);
    return IntStream.range(0, chain.size())
        .mapToDouble(
            i ->
                IntStream.range(0, chain.size())
                    .mapToDouble(j -> Math.abs(fundamental.getEntry(i, j) - chain.stationary(j)))
                    .sum())
        .max()
        .orElseThrow();
  }

  /**
   * Returns a number of steps after which the state hardly depends on the first. Unlike {@link
   * #relaxation}, which is about averages, it is infinite for a periodic chain.
   */
  public static double mixing(MarkovChain chain) {
    int size = chain.size();
    RealMatrix power = MatrixUtils.createRealMatrix(size, size);
    for (int i = 0; i < size * size; i++) {
      power.setEntry(i / size, i % size, chain.transition(i / size, i % size));
    }
    for (double steps = 1; steps < NEVER_MIXES; steps *= 2) {
      if (Arrays.stream(power.getData()).allMatch(row -> distance(row, chain) < MIXED)) {
        return steps;
      }
      power = power.multiply(power);
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Returns the total variation between a distribution of states and the stationary one. */
  private static double distance(double[] states, MarkovChain chain) {
    return IntStream.range(0, states.length)
            .mapToDouble(j -> Math.abs(states[j] - chain.stationary(j)))
            .sum()
        / 2;
  }

  private static double[] excess(Modulation part) {
    double[] means = part.states().stream().mapToDouble(Distribution::mean).toArray();
    double mean =
        IntStream.range(0, means.length)
            .mapToDouble(i -> part.chain().stationary(i) * means[i])
            .sum();
    return Arrays.stream(means).map(own -> own - mean).toArray();
  }

  /** Solves Poisson's equation: the excess of all times to come, from each state. */
  private static double[] bias(MarkovChain chain, double[] excess) {
    return fundamental(chain).operate(excess);
  }

  /** Returns Kemeny and Snell's (I − P + Π)⁻¹. */
  private static RealMatrix fundamental(MarkovChain chain) {
    RealMatrix matrix = MatrixUtils.createRealIdentityMatrix(chain.size());
    for (int i = 0; i < chain.size(); i++) {
      for (int j = 0; j < chain.size(); j++) {
        matrix.addToEntry(i, j, chain.stationary(j) - chain.transition(i, j));
      }
    }
    return new LUDecomposition(matrix, 0).getSolver().getInverse();
  }
}
