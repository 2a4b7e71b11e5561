package org.stochrt.simulator.rare;

import java.util.List;
import java.util.stream.DoubleStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.TaskTimes;

/** Bounds on the misses that no sample can show, which go into the upper end. */
record Unsampled(Screening screening) {
  /**
   * What no draw has shown has, with 99% confidence, a chance of at most this over their number.
   */
  private static final double NONE_SEEN = 5.3;

  private static final double FEW_MEETINGS = 100;

  /** Returns no less than the share of jobs that feel a time beyond the cut of an unbounded one. */
  double cutOff() {
    List<Task> tasks = screening.rivalry.tasks;
    double slack = Math.max(1e-6, Math.abs(1 - Level.utilization(tasks)));
    double sum = 0;
    for (Task other : tasks) {
      for (Distribution time :
          TaskTimes.of(other).filter(time -> Double.isInfinite(time.max())).toList()) {
        sum +=
            CellTable.CUT
                * (1
                    + (screening.rivalry.task.minDeadline() + 2.0 * CellTable.limit(time) / slack)
                        / other.period().mean());
      }
    }
    return sum;
  }

  /**
   * Gaps and delays are not tilted, so a miss that needs a run of short gaps, or a delay that few
   * phasings hold, is only bounded.
   */
  double arrivals(boolean sawMiss) {
    List<Task> tasks = screening.rivalry.tasks;
    double rare = NONE_SEEN / screening.caps.length;
    boolean blind = (!sawMiss && screening.phasings.listed().isEmpty()) || seldomMeet();
    double unseen =
        blind || !tasks.stream().allMatch(other -> other.period().isConstant()) ? rare : 0;
    for (Task other : tasks) {
      unseen +=
          other
              .jitter()
              .map(
                  delay ->
                      outliers(delay, rare)
                          * (2
                              + (screening.span() + CellTable.limit(delay))
                                  / other.period().mean()))
              .orElse(0.0);
    }
    return Math.min(unseen, allMisses());
  }

  /**
   * Returns whether a jitter scatters such short jobs so widely that few phasings let them meet.
   */
  private boolean seldomMeet() {
    List<Task> tasks = screening.rivalry.tasks;
    double work = tasks.stream().mapToDouble(task -> task.execution().mean()).sum();
    double scatter =
        tasks.stream()
            .flatMap(task -> task.jitter().stream())
            .filter(delay -> delay.points(1, CellTable.limit(delay)) > 2)
            .mapToDouble(delay -> (double) (delay.upperQuantile(0.01) - delay.upperQuantile(0.99)))
            .max()
            .orElse(0);
    return tasks.size() > 1 && work * screening.caps.length < FEW_MEETINGS * scatter;
  }

  /**
   * Returns a Chernoff bound on all misses. The busy period of one begins by the job's real
   * release, so each bound on its delay gives one, with the chance of a longer delay added.
   */
  private double allMisses() {
    Task task = screening.rivalry.task;
    Distribution delay = task.jitter().orElse(Discrete.of(0));
    // A sequential job also waits for the delays of those before it.
    double jobs = task.isSequential() ? 1 + CellTable.limit(delay) / task.period().min() : 1;
    return DoubleStream.iterate(0.1, rare -> rare > CellTable.CUT / 2, rare -> rare / 10)
        .mapToLong(delay::upperQuantile)
        .filter(ticks -> ticks < task.minDeadline())
        .mapToDouble(
            ticks ->
                jobs * delay.survival((double) ticks) + screening.lookback.beyond(-1.0 - ticks))
        .min()
        .orElse(1);
  }

  /** Returns the mass that lies well outside the range of all but the rarest draws. */
  private static double outliers(Distribution delay, double rare) {
    double least = (double) delay.upperQuantile(1 - rare);
    double most = (double) delay.upperQuantile(rare);
    double margin = (most - least) / 10;
    return delay.survival(most + margin) + delay.cumulative(Math.ceil(least - margin) - 1);
  }
}
