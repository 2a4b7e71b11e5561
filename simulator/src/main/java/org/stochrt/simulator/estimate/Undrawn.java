package org.stochrt.simulator.estimate;

import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.distribution.TaskTimes;

/**
 * The share of the long run that follows values which a run is too short to draw: each value's
 * probability times its aftermath. Those no rarer than {@link Load#RARE} among the execution times
 * are part of a level's memory already.
 */
final class Undrawn {
  /** A value that is expected fewer times than this leaves no reliable trace in the batches. */
  private static final double FEW_DRAWS = 10;

  private static final int FEW_VALUES = 64;

  private static final double FEW_SHIFTS = 100;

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
    return TaskTimes.of(task)
        .filter(time -> time.points(1, Timebase.MAX_TICKS) <= FEW_VALUES)
        .map(time -> time.mass(1, Rounding.UP, Timebase.MAX_TICKS))
        .anyMatch(pmf -> IntStream.range(0, pmf.size()).anyMatch(i -> pmf.probability(i) < rare));
  }

  /** Returns the utilization of a task's rarest overruns. */
  private static double overruns(Task task) {
    return Tails.excess(task.execution(), Load.RARE, Load.lifetime(task)) / task.period().mean();
  }

  /**
   * Returns whether a rare value could move a level into another pattern of misses for good. That
   * takes a level which need never idle, and in which a longer job can help.
   */
  private boolean mayLockIn(int task) {
    TaskSet set = setup.workload.taskSet();
    if (levels.load(task).regime() != Load.Regime.STABLE
        || delaying(task).noneMatch(this::hasNoSlack)) {
      return false;
    }
    List<Task> delaying = delaying(task).mapToObj(setup.tasks::get).toList();
    boolean monotone =
        set.cores() == 1
            && !(set.ranking() instanceof Ranking.Dynamic)
            && delaying.stream()
                .allMatch(other -> other.preemptible() && other.trigger().isEmpty());
    return !monotone && delaying.stream().anyMatch(other -> hasRareValue(other, span));
  }

  private IntStream delaying(int task) {
    return IntStream.range(0, pauses.length).filter(other -> levels.delays(other, task));
  }

  /** On several cores, one task that fills a core keeps a delay although its level has room. */
  private boolean hasNoSlack(int task) {
    int cores = setup.request.taskSet().cores();
    Task own = setup.tasks.get(task);
    return levels.load(task).demand().drift() >= cores
        || (cores > 1 && own.execution().mean() >= own.period().mean());
  }

  /** Returns whether a run sees too few odd gaps to visit the phases that each leaves for good. */
  private boolean seldomShifts(int task) {
    return delaying(task).count() > 1
        && levels.load(task).regime() != Load.Regime.OVERLOADED
        && delaying(task)
            .mapToObj(other -> setup.tasks.get(other).period())
            .filter(gap -> gap.min() < gap.max() && gap.points(1, Timebase.MAX_TICKS) <= FEW_VALUES)
            .anyMatch(gap -> oddShare(gap) * span / gap.mean() < FEW_SHIFTS);
  }

  /** Returns the probability of all values but the usual one. */
  private static double oddShare(Distribution gap) {
    var pmf = gap.mass(1, Rounding.UP, Timebase.MAX_TICKS);
    return 1 - IntStream.range(0, pmf.size()).mapToDouble(pmf::probability).max().orElse(0);
  }

  /** Returns the share of a task's jobs of which the run can say nothing. */
  double share(int task) {
    if (mayLockIn(task) || seldomShifts(task)) {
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
