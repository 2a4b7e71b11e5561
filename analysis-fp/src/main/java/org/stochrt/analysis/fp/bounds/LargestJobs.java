package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Pmf;
import org.stochrt.model.Work;

/** The sum of the largest few of some independent jobs. */
final class LargestJobs {
  private static final int MOST_JOBS = 1 << 20;

  private LargestJobs() {}

  /** Returns terms whose sum is that sum if the allowance covers it, and otherwise no smaller. */
  static List<Term> terms(Term one, long counted, long drawn, Work work, double allowance) {
    Pmf job = one.pmf();
    if (counted == drawn || job.size() == 1) {
      return List.of(one.times(counted));
    }
    double cost = drawn > MOST_JOBS ? Double.POSITIVE_INFINITY : exactCost(job, counted);
    if (cost > allowance) {
      return hinge(job, counted, drawn);
    }
    work.spend(cost);
    return List.of(new Term(1, exact(job, (int) counted, (int) drawn)));
  }

  /** For any τ, the largest a jobs add up to at most aτ plus the excess of all jobs over τ. */
  private static List<Term> hinge(Pmf job, long counted, long drawn) {
    int index = job.size() - 1;
    for (double above = job.probability(index);
        index > 0 && above * drawn <= counted;
        above += job.probability(index)) {
      index--;
    }
    long threshold = job.value(index);
    return List.of(
        new Term(counted, Pmf.of(threshold)),
        new Term(drawn, job).mapped(value -> Math.max(0, value - threshold)));
  }

  private static double exactCost(Pmf job, long counted) {
    double range = (double) (job.value(job.size() - 1) - job.value(0));
    double cost = 0;
    double states = 1;
    for (int seen = 0; seen < job.size(); seen++) {
      cost += states * (seen == job.size() - 1 ? 1 : counted + 3);
      states =
          Math.min(
              states * (counted + seen) / (seen + 1),
              counted * (counted - 1) * range / 2 + counted);
    }
    return FixedPriorityCost.PARTIAL_SUM.times(cost);
  }

  /** Goes down the values. At each, a binomial share of the jobs not yet placed takes it. */
  private static Pmf exact(Pmf job, int counted, int drawn) {
    double[] upTo = new double[job.size()];
    Arrays.setAll(upTo, job::probability);
    for (int i = 1; i < upTo.length; i++) {
      upTo[i] += upTo[i - 1];
    }
    Map<Long, Double> complete = new TreeMap<>();
    Map<Integer, Map<Long, Double>> sumsByPlaced = Map.of(0, Map.of(0L, 1.0));
    for (int i = job.size() - 1; i >= 0; i--) {
      long value = job.value(i);
      Map<Integer, Map<Long, Double>> next = new TreeMap<>();
      for (Map.Entry<Integer, Map<Long, Double>> state : sumsByPlaced.entrySet()) {
        int placed = state.getKey();
        var taking =
            BinomialDistribution.of(drawn - placed, Math.min(1, job.probability(i) / upTo[i]));
        add(
            complete,
            state.getValue(),
            Math.multiplyExact(counted - placed, value),
            taking.survivalProbability(counted - placed - 1));
        for (int more = 0; i > 0 && placed + more < counted; more++) {
          add(
              next.computeIfAbsent(placed + more, key -> new HashMap<>()),
              state.getValue(),
              more * value,
              taking.probability(more));
        }
      }
      sumsByPlaced = next;
    }
    var sum = Pmf.builder();
    complete.forEach(sum::add);
    return sum.build();
  }

  private static void add(
      Map<Long, Double> target, Map<Long, Double> sums, long shift, double factor) {
    if (factor > 0) {
      sums.forEach(
          (sum, probability) -> target.merge(sum + shift, probability * factor, Double::sum));
    }
  }
}
