package org.stochrt.analysis.dk.periodic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.model.Work;
import org.stochrt.model.arithmetic.PerronBound;

/**
 * Exponential bounds on the steady backlog β of a stable workload whose tails are cut.
 *
 * <p>X is a hyper-period's demand minus H, M is what it leaves when it starts empty, and φ(θ) = E
 * exp(θX). Wherever φ(θ) &lt; 1, the chance that β exceeds x through work at least n hyper-periods
 * old is at most B φⁿ exp(-θx). B is the smaller of exp(θH), by Lundberg's inequality and M ≤ X +
 * H, and E exp(θM) / (1 - φ), by the union bound.
 *
 * <p>With Markov times, the spectral radius of the tilted transition matrix takes the place of a
 * job's generating function. Only the union bound is used, times each chain's {@link PerronBound}
 * factor.
 */
public final class Lundberg {
  private static final int CELLS = 128;
  private static final int BISECTIONS = 16;

  /** Per tick. A larger θ gains nothing, since the backlog is a whole number. */
  private static final double STEEPEST = 64;

  private static final double[] SHARES_OF_ROOT = {0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99};

  private record Bound(double theta, double logPhi, double logB) {}

  /** The sum S of k jobs of task i has log E exp(θS) ≤ k logs[i] + its part of logFactor. */
  @SuppressWarnings("ArrayRecordComponent") // It never leaves this class.
  private record Moments(double[] logs, double logFactor) {}

  private record Demand(Pmf cells, long step, long most, double mean) {
    /** Returns no less than log E exp(θC). */
    double logMoment(double theta) {
      double scaled = cells.tail();
      double curved = cells.tail() > 0 ? cells.tail() * curve(theta * most) : 0;
      for (int i = 0; i < cells.size(); i++) {
        double value = (double) Math.min(most, cells.value(i) * step);
        scaled += cells.probability(i) * Math.exp(theta * (value - most));
        curved += cells.probability(i) * curve(theta * value);
      }
      // The second form takes the mean as it is, so that the grid cannot use up a small slack.
      return Math.min(
          theta * most + Math.log(scaled + Double.MIN_NORMAL), Math.log1p(theta * mean + curved));
    }

    private static double curve(double x) {
      return Math.expm1(x) - x;
    }
  }

  private final LevelWorkload workload;
  private final Map<Integer, List<Demand>> demands = new TreeMap<>();
  private final List<Bound> bounds = new ArrayList<>();
  private final Work work;
  private final double root;

  /** Finds the bounds. */
  public Lundberg(Timeline timeline, Truncation truncation, Work work) {
    this(timeline.workload(), Optional.of(timeline), truncation, work);
  }

  /** Finds slightly weaker bounds, at a cost that does not grow with the hyper-period. */
  public Lundberg(LevelWorkload workload, Truncation truncation, Work work) {
    this(workload, Optional.empty(), truncation, work);
  }

  private Lundberg(
      LevelWorkload workload, Optional<Timeline> timeline, Truncation truncation, Work work) {
    this.work = work;
    this.workload = workload;
    workload.backlogTasks().forEach(i -> demands.put(i, demands(i, truncation.mostWork(i))));
    root = root();
    for (double share : SHARES_OF_ROOT) {
      double theta = share * root;
      Moments moments = moments(theta);
      double logPhi = logPhi(theta, moments.logs());
      if (logPhi < 0) {
        // A window holds at most one job more of each task than its length accounts for.
        double logLeftOver =
            timeline.isPresent()
                ? logLeftOver(timeline.orElseThrow(), theta, moments.logs())
                : Math.log1p(workload.jobs()) + Arrays.stream(moments.logs()).sum();
        double union = moments.logFactor() + logLeftOver - Math.log(-Math.expm1(logPhi));
        double logB =
            workload.isModulated() ? union : Math.min(theta * workload.hyperPeriod(), union);
        bounds.add(new Bound(theta, logPhi, logB));
      }
    }
  }

  private List<Demand> demands(int task, long longest) {
    List<Demand> byState = new ArrayList<>();
    for (Distribution execution : workload.states(task)) {
      long most = (long) Math.min((double) longest, execution.max());
      long step = Math.max(1, (most - (long) execution.min()) / CELLS);
      work.charge(ExactCost.MOMENT_POINT.times(execution.points(step, most)));
      double mean = Math.min(execution.mean(), workload.mostWork(task));
      byState.add(new Demand(execution.mass(step, Rounding.UP, most), step, most, mean));
    }
    return byState;
  }

  /** Returns a θ just below the positive root of φ(θ) = 1. */
  private double root() {
    double low = Math.min(STEEPEST, 2 * workload.slack() / workload.variance());
    while (low < STEEPEST && isBelowRoot(2 * low)) {
      low *= 2;
    }
    while (low > Double.MIN_NORMAL && !isBelowRoot(low)) {
      low /= 2;
    }
    double gap = low;
    for (int i = 0; i < BISECTIONS; i++) {
      gap /= 2;
      low += isBelowRoot(low + gap) ? gap : 0;
    }
    return low;
  }

  private boolean isBelowRoot(double theta) {
    return logPhi(theta, moments(theta).logs()) < 0;
  }

  /** Returns the Lundberg exponent, from below. */
  double exponent() {
    return root;
  }

  /** Returns no less than log E exp(θC) for each task with independent times. */
  double[] logMoments(double theta) {
    return moments(theta).logs();
  }

  private Moments moments(double theta) {
    double[] logs = new double[workload.tasks().size()];
    double logFactor = 0;
    for (Map.Entry<Integer, List<Demand>> task : demands.entrySet()) {
      double[] byState = new double[task.getValue().size()];
      for (int state = 0; state < byState.length; state++) {
        Demand demand = task.getValue().get(state);
        work.charge(ExactCost.MOMENT_TERM.times(demand.cells().size() + 2));
        byState[state] = demand.logMoment(theta);
      }
      PerronBound bound =
          workload
              .chain(task.getKey())
              .map(chain -> PerronBound.of(chain, byState, work))
              .orElseGet(() -> new PerronBound(byState[0], 0));
      logs[task.getKey()] = bound.logRadius();
      logFactor += bound.logFactor();
    }
    return new Moments(logs, logFactor);
  }

  private double logPhi(double theta, double[] logMoments) {
    return workload.backlogTasks().mapToDouble(i -> workload.jobs(i) * logMoments[i]).sum()
        - theta * workload.hyperPeriod();
  }

  /** Returns no less than log E exp(θM), as a sum over the instants where a busy period begins. */
  private double logLeftOver(Timeline timeline, double theta, double[] logMoments) {
    work.charge(
        ExactCost.MOMENT_INSTANT.times(timeline.size())
            + ExactCost.MOMENT_JOB.times(workload.jobs()));
    double log = 0;
    for (int k = 0; k < timeline.size(); k++) {
      for (int task : timeline.released(k)) {
        log += logMoments[task];
      }
      log -= theta * (Math.min(timeline.time(k + 1L), workload.hyperPeriod()) - timeline.time(k));
      log = Math.max(log, 0) + Math.log1p(Math.exp(-Math.abs(log)));
    }
    return log;
  }

  /** Returns after how many hyper-periods an empty start matters with at most this probability. */
  public double warmUp(double probability) {
    return Math.max(1, Math.ceil(least(b -> (b.logB() - Math.log(probability)) / -b.logPhi())));
  }

  /** Returns a backlog that is exceeded with at most this probability. */
  public double backlog(double probability) {
    return least(b -> (b.logB() - Math.log(probability)) / b.theta());
  }

  /** Returns a ceiling on the backlog that changes its distribution by at most this probability. */
  public double ceiling(double probability) {
    return least(
        b -> {
          // An excursion above the ceiling matters until the backlog is worked off.
          double x = 0;
          for (int i = 0; i < 5; i++) {
            x =
                (b.logB() + Math.log(2 * drain(x + 1 / b.theta())) - Math.log(probability))
                    / b.theta();
          }
          return x;
        });
  }

  /** Returns no less than the mean number of hyper-periods in which a backlog is worked off. */
  public double drain(double backlog) {
    return 1 + (backlog + workload.hyperPeriod() + workload.headStart()) / workload.slack();
  }

  private double least(ToDoubleFunction<Bound> figure) {
    return bounds.stream().mapToDouble(figure).min().orElse(Double.POSITIVE_INFINITY);
  }
}
