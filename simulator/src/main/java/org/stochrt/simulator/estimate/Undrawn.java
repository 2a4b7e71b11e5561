package org.stochrt.simulator.estimate;

import java.util.List;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;

/**
 * The share of the long run that follows values which a run is too short to draw: each value's
 * probability times its aftermath. Those no rarer than {@link Load#RARE} among the execution times
 * are part of a level's memory already.
 */
final class Undrawn {
  /** A value that is expected fewer times than this leaves no reliable trace in the batches. */
  private static final double FEW_DRAWS = 10;

  private final Levels levels;
  private final double[] pauses;
  private final double[] overruns;

  Undrawn(List<Task> tasks, Levels levels, double span) {
    this.levels = levels;
    pauses = tasks.stream().mapToDouble(task -> pauses(task.period(), span)).toArray();
    overruns = tasks.stream().mapToDouble(Undrawn::overruns).toArray();
  }

  /** Returns the share of time for which a task is silent beyond the gaps that a run draws. */
  private static double pauses(Distribution gap, double span) {
    double rare = Math.min(0.5, FEW_DRAWS * gap.mean() / span);
    return Tails.excess(gap, rare, Double.POSITIVE_INFINITY) / gap.mean();
  }

  /** Returns the utilization of a task's rarest overruns. */
  private static double overruns(Task task) {
    return Tails.excess(task.execution(), Load.RARE, Load.lifetime(task)) / task.period().mean();
  }

  /** Returns the share of a task's jobs of which the run can say nothing. */
  double share(int task) {
    double paused = 0;
    double work = 0;
    for (int other = 0; other < pauses.length; other++) {
      if (levels.delays(other, task)) {
        // A task's own pause holds none of its jobs.
        paused += other == task ? 0 : pauses[other];
        work += overruns[other];
      }
    }
    return Math.min(1, paused + (work == 0 ? 0 : work * levels.aftermath(task)));
  }
}
