package org.stochrt.analysis.fp.bounds;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.stochrt.api.Timebase;
import org.stochrt.model.Level;

/**
 * All that a bound knows of one job: each feature adds to the loads, their jitter or the blocking,
 * or takes from the supply.
 *
 * @param loads with those of the job's own task last
 * @param single whether the one window that matters starts at the job's release, since the loads
 *     allow for all that came before
 * @param delay the most by which the job is released after its response time has begun
 * @param blocking gives the most for the windows that start between two distances before the job's
 *     nominal release
 * @param keepsTheCore whether nothing delays the job once it has started
 */
record Demand(
    List<DemandTerm> loads,
    LeastSupply supply,
    boolean single,
    double delay,
    DoubleBinaryOperator blocking,
    boolean keepsTheCore) {
  DemandTerm own() {
    return loads.get(loads.size() - 1);
  }

  /** Returns whether every count and every constant is finite. */
  boolean isBounded() {
    return loads.stream()
        .allMatch(load -> load.releases().jitter() + load.extra() < (double) Timebase.MAX_TICKS);
  }

  /**
   * Returns the mean share of the supply that is used at the shortest periods, or no less where
   * jobs are aborted.
   */
  double utilization() {
    return loads.stream()
            .mapToDouble(
                load ->
                    (Math.min(load.time().mean(), load.longest()) + load.extra())
                        / load.releases().period())
            .sum()
        / Math.max(Double.MIN_NORMAL, supply.share);
  }

  /** Returns whether the longest jobs outrun the supply. */
  boolean isOverloaded() {
    return loads.stream().mapToDouble(load -> load.cost() / load.releases().period()).sum()
        >= supply.share + Level.ROUND_OFF;
  }

  /** Returns whether a busy window need not end. */
  boolean isFull() {
    return !single && utilization() >= 1 && isOverloaded();
  }
}
