package org.stochrt.analysis.dk.periodic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.model.Work;

/**
 * Exponential bounds on the steady backlog β of a stable workload whose tails are cut.
 *
 * <p>X is a hyper-period's demand minus H, M is what it leaves when it starts empty, and φ(θ) = E
 * exp(θX). Wherever φ(θ) &lt; 1, the chance that β exceeds x through work at least n hyper-periods
 * old is at most B φⁿ exp(-θx). B is the smaller of exp(θH), by Lundberg's inequality and M ≤ X +
 * H, and E exp(θM) / (1 - φ), by the union bound.
 */
public final class Lundberg {
  private static final int CELLS = 128;
  private static final int BISECTIONS = 16;

  /** Per tick. A larger θ gains nothing, since the backlog is a whole number. */
  private static final double STEEPEST = 64;

  private static final double[] SHARES_OF_ROOT = {0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99};

  private record Bound(double theta, double logPhi, double logB) {}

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
  private final Map<Integer, Demand> demands = new TreeMap<>();
  private final List<Bound> bounds = new ArrayList<>();
  private final Work work;

  /** Finds the bounds. */
  public Lundberg(Timeline timeline, Truncation truncation, Work work) {
    this.work = work;
    workload = timeline.workload();
    workload.backlogTasks().forEach(i -> demands.put(i, demand(i, truncation.mostWork(i))));
    double root = root();
    for (double share : SHARES_OF_ROOT) {
      double theta = share * root;
      double[] logMoments = logMoments(theta);
      double logPhi = logPhi(theta, logMoments);
      if (logPhi < 0) {
        double union = logLeftOver(timeline, theta, logMoments) - Math.log(-Math.expm1(logPhi));
        bounds.add(new Bound(theta, logPhi, Math.min(theta * workload.hyperPeriod(), union)));
      }
    }
  }

  private Demand demand(int task, long most) {
    Distribution execution = workload.execution(task);
    long step = Math.max(1, (most - (long) execution.min()) / CELLS);
    work.charge(ExactCost.MOMENT_POINT.times(execution.points(step, most)));
    return new Demand(execution.mass(step, Rounding.UP, most), step, most, workload.meanWork(task));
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
    return logPhi(theta, logMoments(theta)) < 0;
  }

  private double[] logMoments(double theta) {
    double[] logMoments = new double[workload.tasks().size()];
    demands.forEach(
        (task, demand) -> {
          work.charge(ExactCost.MOMENT_TERM.times(demand.cells().size() + 2));
          logMoments[task] = demand.logMoment(theta);
        });
    return logMoments;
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
    return 1 + (backlog + workload.hyperPeriod()) / workload.slack();
  }

  private double least(ToDoubleFunction<Bound> figure) {
    return bounds.stream().mapToDouble(figure).min().orElse(Double.POSITIVE_INFINITY);
  }
}
