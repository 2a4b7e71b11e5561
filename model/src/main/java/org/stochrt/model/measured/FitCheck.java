package org.stochrt.model.measured;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Pmf;
import org.stochrt.api.Trace;
import org.stochrt.model.distribution.AliasTable;

/**
 * The figures by which a model is held against its trace: autocorrelation, and the tails of sums.
 */
public final class FitCheck {
  private FitCheck() {}

  /**
   * Returns the autocorrelation of a model at lags 1 to {@code lags}, or none if it is constant.
   */
  public static double[] autocorrelation(FittedTimes model, int lags) {
    MarkovChain chain = model.chain();
    ToDoubleFunction<IntToDoubleFunction> overall =
        figure ->
            IntStream.range(0, chain.size())
                .mapToDouble(i -> chain.stationary(i) * figure.applyAsDouble(i))
                .sum();
    double mean = overall.applyAsDouble(i -> model.expected(i, x -> x));
    double variance = overall.applyAsDouble(i -> model.expected(i, x -> (x - mean) * (x - mean)));
    double[] excess =
        IntStream.range(0, chain.size())
            .mapToDouble(i -> model.expected(i, x -> x - mean))
            .toArray();
    double[] correlations = new double[model.values().length > 1 ? lags : 0];
    double[] ahead = excess;
    for (int lag = 0; lag < correlations.length; lag++) {
      double[] before = ahead;
      double[] next =
          IntStream.range(0, chain.size())
              .mapToDouble(
                  i ->
                      IntStream.range(0, chain.size())
                          .mapToDouble(j -> chain.transition(i, j) * before[j])
                          .sum())
              .toArray();
      correlations[lag] = overall.applyAsDouble(i -> excess[i] * next[i]) / variance;
      ahead = next;
    }
    return correlations;
  }

  /** Returns a trace drawn from a model. */
  public static Trace draw(FittedTimes model, int length, RandomGenerator random) {
    MarkovChain chain = model.chain();
    double[] values = model.values();
    AliasTable[] steps = new AliasTable[chain.size()];
    AliasTable[] emissions = new AliasTable[chain.size()];
    for (int i = 0; i < chain.size(); i++) {
      int from = i;
      double[] probabilities = model.probabilities(i);
      steps[i] = table(chain.size(), to -> chain.transition(from, to));
      emissions[i] = table(values.length, c -> probabilities[c]);
    }
    int state = (int) table(chain.size(), chain::stationary).value(random.nextLong());
    double[] times = new double[length];
    for (int i = 0; i < length; i++) {
      times[i] = values[(int) emissions[state].value(random.nextLong())];
      state = (int) steps[state].value(random.nextLong());
    }
    return Trace.of(times);
  }

  private static AliasTable table(int size, IntToDoubleFunction probability) {
    var pmf = Pmf.builder();
    IntStream.range(0, size).forEach(i -> pmf.add(i, probability.applyAsDouble(i)));
    return new AliasTable(pmf.build());
  }

  /**
   * Returns a quantile of the sums of some successive samples of one run, or NaN if no run is that
   * long.
   */
  public static double sumQuantile(Trace trace, int jobs, double level) {
    DoubleStream.Builder sums = DoubleStream.builder();
    for (Trace run : trace.runs()) {
      double sum = 0;
      for (int i = 0; i < run.length(); i++) {
        sum += run.at(i) - (i < jobs ? 0 : run.at(i - jobs));
        if (i >= jobs - 1) {
          sums.add(sum);
        }
      }
    }
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_1)
        .evaluate(sums.build().toArray(), 100 * level);
  }
}
