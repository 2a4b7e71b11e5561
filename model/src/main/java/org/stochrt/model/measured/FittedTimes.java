package org.stochrt.model.measured;

import com.google.common.math.LongMath;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Pmf;
import org.stochrt.api.Trace;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;

/**
 * A model of a measured time: states, each with weights on the measured values. Independent times
 * have one state.
 */
public final class FittedTimes {
  /** Weights below this share of their state are left out, and steps never fall below it. */
  private static final double NEGLIGIBLE = 1e-14;

  /** So many values at an end show in which states extreme times occur. */
  private static final int EXTREMES = 10;

  /** The mean of a shorter run says little of its level. */
  private static final int SHORTEST_RUN = 30;

  private final double[] values;
  private final double[] counts;
  private final double[][] steps;
  private final double[][] weights;

  /** The standard error of the trace's mean, as a share of it. */
  private final double levelError;

  /** The step of the clock that took the samples, so that the unit cannot matter. */
  private final long grid;

  FittedTimes(
      double[] values,
      double[] counts,
      double[][] steps,
      double[][] weights,
      double levelError,
      long grid) {
    this.grid = grid;
    this.levelError = levelError;
    this.values = values;
    this.counts = counts;
    this.steps = steps;
    this.weights = weights;
  }

  /** Returns independent draws from a number of samples with this mass function. */
  public static FittedTimes independent(Pmf measured, long samples) {
    var classes =
        new ValueClasses(
            measured.size(),
            i -> (double) measured.value(i),
            i -> measured.probability(i) * samples);
    return independent(classes, samples);
  }

  /** Returns independent draws from a trace. */
  public static FittedTimes independent(Trace trace) {
    return independent(ValueClasses.of(trace), trace.length());
  }

  private static FittedTimes independent(ValueClasses classes, long samples) {
    return new FittedTimes(
        classes.means,
        classes.counts,
        new double[][] {{(double) samples}},
        new double[][] {classes.counts},
        0,
        grid(classes.largest));
  }

  /** Returns the step of some ticks, or 1 if it is so long that it would blur a model of them. */
  static long grid(double[] ticks) {
    long step = Arrays.stream(ticks).mapToLong(Math::round).reduce(0, LongMath::gcd);
    return step == 0 || step > Doubles.max(ticks) / 100 ? 1 : step;
  }

  /**
   * Returns the model with a level that varies as much as the means of some runs do, since runs
   * differ more than any one of them shows.
   */
  public FittedTimes across(List<Trace> runs) {
    double[] logs =
        runs.stream()
            .filter(run -> run.length() >= SHORTEST_RUN)
            .mapToDouble(
                run ->
                    Math.log(
                        IntStream.range(0, run.length())
                            .mapToDouble(run::at)
                            .average()
                            .orElseThrow()))
            .filter(Double::isFinite)
            .toArray();
    int count = logs.length;
    if (count < 2) {
      return this;
    }
    double mean = Arrays.stream(logs).average().orElseThrow();
    double variance =
        Arrays.stream(logs).map(log -> (log - mean) * (log - mean)).sum() / (count - 1);
    // Student's t for one further run, matched at the deciles from which the bootstrap is extended.
    double widening =
        TDistribution.of(count - 1).inverseSurvivalProbability(0.1)
            / NormalDistribution.of(0, 1).inverseSurvivalProbability(0.1);
    return new FittedTimes(
        values,
        counts,
        steps,
        weights,
        Math.max(levelError, widening * Math.sqrt(variance * (1 + 1.0 / count))),
        grid);
  }

  /** Returns the number of states. */
  public int states() {
    return steps.length;
  }

  /** Returns the values that the states emit, in ascending order. */
  public double[] values() {
    return values.clone();
  }

  /** Returns the probability of each of the {@link #values()} in a state. */
  public double[] probabilities(int state) {
    return normalized(weights[state]);
  }

  /** Returns the mean of a function of the time in a state. */
  public double expected(int state, DoubleUnaryOperator function) {
    double[] probabilities = probabilities(state);
    return IntStream.range(0, values.length)
        .mapToDouble(c -> probabilities[c] * function.applyAsDouble(values[c]))
        .sum();
  }

  /** Returns the transitions. */
  public MarkovChain chain() {
    return MarkovChain.of(
        Arrays.stream(steps)
            .map(row -> Arrays.stream(normalized(row)).map(p -> p + NEGLIGIBLE).toArray())
            .toArray(double[][]::new));
  }

  /**
   * A time beyond all samples is likeliest in the states of the most extreme ones. What those
   * cannot hold is spread over all.
   */
  private double[] unseenShares(double total, boolean below) {
    MarkovChain chain = chain();
    int from = below ? 0 : Math.max(0, values.length - EXTREMES);
    int to = Math.min(values.length, from + EXTREMES);
    double[] extreme =
        normalized(
            IntStream.range(0, states())
                .mapToDouble(
                    i -> chain.stationary(i) * Arrays.stream(probabilities(i), from, to).sum())
                .toArray());
    double[] shares =
        IntStream.range(0, states())
            .mapToDouble(i -> Math.min(0.5, total * extreme[i] / chain.stationary(i)))
            .toArray();
    double placed =
        IntStream.range(0, states()).mapToDouble(i -> chain.stationary(i) * shares[i]).sum();
    double rest = Math.max(0, total - placed) / (1 - placed);
    return Arrays.stream(shares).map(share -> Math.min(1, share + (1 - share) * rest)).toArray();
  }

  private static double[] normalized(double[] row) {
    double sum = Arrays.stream(row).sum();
    return Arrays.stream(row).map(weight -> weight / sum).toArray();
  }

  /**
   * Returns a model that the samples could as well have come from: each row of steps is drawn from
   * its Dirichlet posterior, and the samples get the weights of Rubin, "The Bayesian bootstrap".
   */
  public FittedTimes redrawn(RandomGenerator random) {
    DoubleUnaryOperator gamma =
        count ->
            NEGLIGIBLE * (count + NEGLIGIBLE)
                + (count < NEGLIGIBLE
                    ? 0
                    : GammaDistribution.of(count, 1).createSampler(random::nextLong).sample());
    double[] factors =
        Arrays.stream(counts).map(count -> gamma.applyAsDouble(count) / count).toArray();
    // A few states cannot show the levels that a slow drift has not visited, so the level moves
    // too.
    double level = Math.exp(levelError * random.nextGaussian());
    return new FittedTimes(
        Arrays.stream(values)
            .map(value -> Math.max(values[0], Math.min(values[values.length - 1], level * value)))
            .toArray(),
        counts,
        Arrays.stream(steps)
            .map(row -> Arrays.stream(row).map(gamma).toArray())
            .toArray(double[][]::new),
        Arrays.stream(weights)
            .map(
                row ->
                    IntStream.range(0, row.length).mapToDouble(c -> row[c] * factors[c]).toArray())
            .toArray(double[][]::new),
        levelError,
        grid);
  }

  /** Returns the times, whose values are in ticks. */
  public Distribution inTicks() {
    return inTicks(0, 0);
  }

  /** Returns the times with a share of them moved to one value, at or beyond either end. */
  public Distribution inTicks(double total, long unseen) {
    List<Distribution> states = new ArrayList<>();
    boolean below = unseen <= grid * Math.round(values[0] / grid);
    double[] shares = unseenShares(total, below);
    for (int state = 0; state < states(); state++) {
      double share = shares[state];
      double[] probabilities = probabilities(state);
      var pmf = Pmf.builder(values.length + 1);
      if (below) {
        pmf.add(unseen, share);
      }
      for (int c = 0; c < values.length; c++) {
        pmf.add(
            grid * Math.round(values[c] / grid),
            probabilities[c] < NEGLIGIBLE ? 0 : (1 - share) * probabilities[c]);
      }
      if (!below) {
        pmf.add(unseen, share);
      }
      states.add(Discrete.of(pmf.build()));
    }
    return Markov.of(chain(), states);
  }
}
