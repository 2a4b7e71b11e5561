package org.stochrt.simulator.estimate;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;

/**
 * The share of the long run that follows values which a run is too short to draw: each value's
 * probability times its aftermath. Those no rarer than {@link Load#RARE} among the execution times
 * are part of a level's memory already.
 */
final class Undrawn {
  /** A value that is expected fewer times than this leaves no reliable trace in the batches. */
  private static final double FEW_DRAWS = 10;

  private static final int FEW_VALUES = 64;

  private final Levels levels;
  private final double[] pauses;
  private final double[] overruns;
  private final Setup setup;
  private final double span;

  Undrawn(Setup setup, double span) {
    List<Task> tasks = setup.tasks;
    Levels levels = setup.levels;
    boolean remembers =
        setup.request.taskSet().ranking() instanceof Ranking.Stateful policy
            && !policy.isWorkConserving();
    this.levels = levels;
    this.setup = setup;
    this.span = span;
    pauses =
        tasks.stream()
            .mapToDouble(
                task ->
                    (remembers || keepsPhase(task)) && hasRareValue(task, span)
                        ? 1
                        : pauses(task.period(), span))
            .toArray();
    overruns = tasks.stream().mapToDouble(Undrawn::overruns).toArray();
  }

  /** Returns the share of time for which a task is silent beyond the gaps that a run draws. */
  private static double pauses(Distribution gap, double span) {
    double rare = Math.min(0.5, FEW_DRAWS * gap.mean() / span);
    return Tails.excess(gap, rare, Double.POSITIVE_INFINITY) / gap.mean();
  }

  /** Returns whether a server is seldom idle, and so keeps its phase until some value resets it. */
  private static boolean keepsPhase(Task task) {
    return task.onMiss() == OnMiss.ABORT
        && task.reservation().stream().anyMatch(server -> task.utilization() >= server.bandwidth());
  }

  /**
   * Returns whether one of a task's few values is too rare for a run, which could then stay in the
   * wrong regime throughout.
   */
  private static boolean hasRareValue(Task task, double span) {
    double rare = FEW_DRAWS * task.period().mean() / span;
    return Stream.concat(Stream.of(task.execution(), task.period()), task.jitter().stream())
        .filter(time -> time.points(1, Timebase.MAX_TICKS) <= FEW_VALUES)
        .map(time -> time.mass(1, Rounding.UP, Timebase.MAX_TICKS))
        .anyMatch(pmf -> IntStream.range(0, pmf.size()).anyMatch(i -> pmf.probability(i) < rare));
  }

  /** Returns the utilization of a task's rarest overruns. */
  private static double overruns(Task task) {
    return Tails.excess(task.execution(), Load.RARE, Load.lifetime(task)) / task.period().mean();
  }

  /**
   * Returns whether a rare value could move a level into another pattern of aborts for good. That
   * takes a level which need never idle, and in which a longer job can help.
   */
  private boolean mayLockIn(int task) {
    TaskSet set = setup.workload.taskSet();
    Load load = levels.load(task);
    if (load.regime() != Load.Regime.STABLE
        || load.demand().drift() < setup.request.taskSet().cores()) {
      return false;
    }
    List<Task> delaying =
        IntStream.range(0, pauses.length)
            .filter(other -> levels.delays(other, task))
            .mapToObj(setup.tasks::get)
            .toList();
    boolean monotone =
        set.cores() == 1
            && !(set.ranking() instanceof Ranking.Dynamic)
            && delaying.stream()
                .allMatch(other -> other.preemptible() && other.trigger().isEmpty());
    return !monotone && delaying.stream().anyMatch(other -> hasRareValue(other, span));
  }

  /** Returns the share of a task's jobs of which the run can say nothing. */
  double share(int task) {
    if (mayLockIn(task)) {
      return 1;
    }
    double paused = 0;
    double work = 0;
    for (int other = 0; other < pauses.length; other++) {
      if (levels.delays(other, task)) {
        // A task's own pause holds none of its jobs.
        paused += other == task && pauses[other] < 1 ? 0 : pauses[other];
        work += overruns[other];
      }
    }
    return Math.min(1, paused + (work == 0 ? 0 : work * levels.aftermath(task)));
  }
}
