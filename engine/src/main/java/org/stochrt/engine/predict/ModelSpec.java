package org.stochrt.engine.predict;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.model.measured.FittedTimes;

/** Shortens a fitted model to what a person can read in a file. */
public final class ModelSpec {
  /** A value stands for at most this share of its state, and for half of what is left. */
  private static final double WIDEST = 0.05;

  private static final double NEGLIGIBLE = 1e-9;
  private static final MathContext TIME_DIGITS = new MathContext(4);
  private static final MathContext PROBABILITY_DIGITS = new MathContext(8);

  private ModelSpec() {}

  public static DistributionSpec of(FittedTimes model) {
    List<DistributionSpec> states =
        IntStream.range(0, model.states())
            .mapToObj(state -> table(model.values(), model.probabilities(state)))
            .toList();
    MarkovChain chain = model.chain();
    return states.size() == 1
        ? states.get(0)
        : DistributionSpec.markov(
            states,
            MarkovChain.of(
                IntStream.range(0, chain.size())
                    .mapToObj(
                        i ->
                            IntStream.range(0, chain.size())
                                .mapToDouble(j -> rounded(chain.transition(i, j)))
                                .toArray())
                    .toArray(double[][]::new)));
  }

  /** Merges neighbours at their mean, from the top down so that the tail stays sharp. */
  private static DistributionSpec table(double[] values, double[] probabilities) {
    Map<BigDecimal, Double> table = new TreeMap<>();
    double above = 0;
    for (int next = values.length - 1; next >= 0; ) {
      double mass = 0;
      double moment = 0;
      do {
        mass += probabilities[next];
        moment += probabilities[next] * values[next];
        next--;
      } while (next >= 0
          && (mass + probabilities[next] <= Math.min(WIDEST, above) || mass < NEGLIGIBLE));
      above += mass;
      if (mass >= NEGLIGIBLE) {
        table.merge(BigDecimal.valueOf(moment / mass).round(TIME_DIGITS), mass, Double::sum);
      }
    }
    table.replaceAll((time, probability) -> rounded(probability));
    return DistributionSpec.table(table);
  }

  private static double rounded(double probability) {
    return probability < NEGLIGIBLE
        ? 0
        : BigDecimal.valueOf(probability).round(PROBABILITY_DIGITS).doubleValue();
  }
}
