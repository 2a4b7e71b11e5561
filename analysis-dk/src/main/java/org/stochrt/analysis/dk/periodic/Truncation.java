package org.stochrt.analysis.dk.periodic;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.stochrt.api.Distribution;
import org.stochrt.api.Timebase;

/**
 * Cuts the far tails of a workload's execution times, and bounds what that can change.
 *
 * <p>A cut job matters until the processor next idles. By Wald's identity, a backlog b is worked
 * off within (b + H) / slack hyper-periods on average, and Kingman's bound limits the mean of b. So
 * this needs no generating function, which a lognormal lacks. With Markov times the demand is a
 * martingale but for the {@link LevelWorkload#headStart()}, and the cut is rare in every state.
 */
public final class Truncation {
  private static final double SHRINK = 1e-3;
  private static final int SLICES = 10;

  private final LevelWorkload workload;
  private final long[] longest;
  private double cutPerHyperPeriod;
  private double lingering;

  /** Cuts so far out that the error stays below about {@code tolerance}. */
  public Truncation(LevelWorkload workload, double tolerance) {
    this.workload = workload;
    boolean bounded = workload.regime() == LevelWorkload.Regime.BOUNDED;
    double slack = workload.slack();
    double memory =
        bounded
            ? 1
            : 1
                + (workload.variance() / (2 * slack)
                        + 3 * (workload.hyperPeriod() + workload.headStart()))
                    / slack;
    double rare = tolerance / (100 * workload.jobs() * memory);
    longest = new long[workload.tasks().size()];
    for (int i = 0; i < longest.length; i++) {
      Distribution execution = workload.execution(i);
      List<Distribution> states = workload.states(i);
      longest[i] =
          states.stream().mapToLong(state -> state.upperQuantile(rare)).max().orElseThrow();
      if (longest[i] < execution.max()
          && !(workload.aborts(i) && longest[i] > workload.deadline(i))) {
        // Only a tail that reaches the largest time can be heavier than was asked for.
        double cut =
            longest[i] < Timebase.MAX_TICKS
                ? rare
                : most(states, state -> state.survival((double) Timebase.MAX_TICKS));
        cutPerHyperPeriod += workload.jobs(i) * cut;
        lingering +=
            workload.jobs(i)
                * (cut * memory
                    + (bounded ? 0 : most(states, state -> cutWork(state, cut)) / slack));
      }
    }
  }

  private static double most(List<Distribution> states, ToDoubleFunction<Distribution> figure) {
    return states.stream().mapToDouble(figure).max().orElseThrow();
  }

  /** Bounds E[C; C is cut] slice by slice, and the rest by the Cauchy–Schwarz inequality. */
  private static double cutWork(Distribution execution, double probability) {
    double sum = 0;
    double rest = probability;
    double square = execution.variance() + execution.mean() * execution.mean();
    for (int slice = 0; slice < SLICES || (rest > 0 && Math.sqrt(square * rest) > sum); slice++) {
      sum += rest * execution.upperQuantile(rest * SHRINK);
      rest *= SHRINK;
    }
    return sum + Math.sqrt(square * rest);
  }

  /** Returns the longest execution time that is kept. Longer ones count as this long. */
  public long longest(int task) {
    return longest[task];
  }

  /** Returns the most work by which one job delays another, once its tail is cut. */
  public long mostWork(int task) {
    return (long) Math.min((double) longest[task], workload.mostWork(task));
  }

  /** Returns the most that the cut changes the probability of an event before {@code time}. */
  public double error(long time) {
    return lingering + cutPerHyperPeriod * ((double) time / workload.hyperPeriod() + 1);
  }
}
