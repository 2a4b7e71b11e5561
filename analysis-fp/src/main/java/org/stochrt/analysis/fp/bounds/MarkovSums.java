package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Modulation;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.model.Work;

/**
 * Sums of Markov times. With M the transitions, each row times its state's generating function, n
 * jobs from state s have the generating function (Mⁿ1)ₛ. The worst s counts.
 */
final class MarkovSums extends JobSums {
  /** Up to this many jobs, the matrices are multiplied out. */
  private static final int EXACT_JOBS = 64;

  private static final int SQUARINGS = 24;
  private static final int MOST_STATES_SQUARED = 24;
  private static final int LEAST_CELLS = 16;
  private static final int MOST_CELLS = 1 << 14;

  /** Smaller weights are raised to this, which is safe and keeps their products from underflow. */
  private static final double FLOOR = 1e-100;

  private static final double ROUND_OFF = 1e-13;

  private final MarkovChain chain;
  private final List<IndependentSums> states;

  MarkovSums(Modulation modulation, long longest, double leftOut) {
    super(leftOut);
    chain = modulation.chain();
    states =
        modulation.states().stream()
            .map(
                state ->
                    new IndependentSums(state, (long) Math.min(state.max(), (double) longest), 0))
            .toList();
  }

  @Override
  long max() {
    return states.stream().mapToLong(IndependentSums::max).max().orElseThrow();
  }

  @Override
  CumulantGrowth growthAt(double theta) {
    double[] logs = states.stream().mapToDouble(state -> state.growthAt(theta).slope).toArray();
    double peak = Arrays.stream(logs).max().orElseThrow();
    RealMatrix matrix = MatrixUtils.createRealMatrix(logs.length, logs.length);
    for (int from = 0; from < logs.length; from++) {
      for (int to = 0; to < logs.length; to++) {
        matrix.setEntry(
            from, to, Math.max(FLOOR, Math.exp(logs[from] - peak)) * chain.transition(from, to));
      }
    }
    double scale = peak + ROUND_OFF * (1 + peak);
    double[] first = new double[EXACT_JOBS + 1];
    double[] weights = new double[logs.length];
    Arrays.fill(weights, 1);
    for (int n = 1; n <= EXACT_JOBS; n++) {
      weights = matrix.operate(weights);
      first[n] = first[n - 1] + scale + Math.log(normalize(weights));
    }
    // Collatz and Wielandt: if Mv ≤ ρv and w ≤ cv for a positive v, then Mⁿw ≤ cρⁿv.
    double[] v = perronVector(matrix, Math.exp(first[EXACT_JOBS] / EXACT_JOBS - scale));
    double slope = scale + Math.log(largestRatio(matrix.operate(v), v));
    return new CumulantGrowth(
        first, first[EXACT_JOBS] + Math.log(largestRatio(weights, v)) - EXACT_JOBS * slope, slope);
  }

  /** Adding a multiple of the identity keeps the vector, and lets a periodic chain converge too. */
  private static double[] perronVector(RealMatrix matrix, double shift) {
    int size = matrix.getRowDimension();
    RealMatrix power =
        matrix.scalarMultiply(1 / shift).add(MatrixUtils.createRealIdentityMatrix(size));
    for (int i = 0; i < SQUARINGS && size <= MOST_STATES_SQUARED; i++) {
      power = power.multiply(power);
      power = power.scalarMultiply(1 / power.getNorm());
    }
    double[] vector = new double[size];
    Arrays.fill(vector, 1);
    for (int i = 0; i < EXACT_JOBS; i++) {
      vector = power.operate(vector);
      normalize(vector);
    }
    return vector;
  }

  /** Scales the largest weight to 1, and returns what it was. */
  private static double normalize(double[] weights) {
    double largest = Arrays.stream(weights).reduce(Double.MIN_NORMAL / FLOOR, Math::max);
    Arrays.setAll(weights, i -> Math.max(FLOOR, weights[i] / largest));
    return largest;
  }

  private static double largestRatio(double[] above, double[] below) {
    return IntStream.range(0, above.length)
        .mapToDouble(i -> above[i] / below[i])
        .max()
        .orElseThrow();
  }

  @Override
  Optional<Term> sum(long jobs, long limit, Work work, double allowance) {
    long min = states.stream().mapToLong(state -> state.pmf().value(0)).min().orElseThrow();
    if ((double) jobs * min > limit) {
      return Optional.of(new Term(1, Pmf.of(limit + 1)));
    }
    long range = (long) Math.min((double) jobs * (max() - min), limit + 1.0 - (double) jobs * min);
    for (int cells = MOST_CELLS; cells >= LEAST_CELLS; cells /= 2) {
      long step = Math.max(1, Rounding.UP.divide(range, cells));
      int last = (int) Rounding.UP.divide(range, step);
      double products =
          states.stream()
              .mapToDouble(
                  state ->
                      chain.size() + Math.min(state.pmf().size(), (state.max() - min) / step + 2))
              .sum();
      double cost = FixedPriorityCost.PAIR.times(products * jobs * (last + 1));
      if (cost + IndependentSums.visits(last) <= allowance) {
        work.spend(cost);
        Pmf steps = worstSum(jobs, last, value -> Rounding.UP.divide(value - min, step));
        return Optional.of(new Term(1, steps).mapped(cell -> jobs * min + cell * step));
      }
    }
    return Optional.empty();
  }

  /** Returns a sum on a grid whose tail is, at each cell, the largest of any starting state. */
  private Pmf worstSum(long jobs, int last, LongUnaryOperator toCell) {
    List<Pmf> times =
        states.stream().map(state -> new Term(1, state.pmf()).mapped(toCell).pmf()).toList();
    // P(the jobs from this state on add up to this cell or more)
    double[][] tails = new double[chain.size()][last + 1];
    Arrays.stream(tails).forEach(tail -> tail[0] = 1);
    for (long job = 0; job < jobs; job++) {
      double[][] later = tails;
      tails = new double[chain.size()][];
      Arrays.setAll(tails, state -> prepend(state, times.get(state), later));
    }
    var sum = Pmf.builder();
    double atLeast = 1;
    for (int cell = 0; cell <= last; cell++) {
      double beyond = 0;
      for (int state = 0; cell < last && state < tails.length; state++) {
        beyond = Math.max(beyond, Math.min(atLeast, tails[state][cell + 1]));
      }
      sum.add(cell, atLeast - beyond);
      atLeast = beyond;
    }
    return sum.build();
  }

  private double[] prepend(int state, Pmf time, double[][] later) {
    double[] next = new double[later[0].length];
    for (int to = 0; to < later.length; to++) {
      double step = chain.transition(state, to);
      for (int cell = 0; cell < next.length; cell++) {
        next[cell] += step * later[to][cell];
      }
    }
    double[] tail = new double[next.length];
    for (int i = 0; i < time.size(); i++) {
      for (int cell = 0; cell < next.length; cell++) {
        tail[cell] += time.probability(i) * next[(int) Math.max(0, cell - time.value(i))];
      }
    }
    return tail;
  }
}
