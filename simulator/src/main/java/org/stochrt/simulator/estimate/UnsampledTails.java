package org.stochrt.simulator.estimate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.Trait;
import org.stochrt.model.distribution.TaskTimes;

/**
 * The share of the long run that follows values which a run is too short to draw: each value's
 * probability times its aftermath. Those no rarer than {@link Load#RARE} among the execution times
 * are part of a level's memory already.
 */
final class UnsampledTails {
  private static final int FEW_VALUES = 64;

  private final RunSetup setup;
  private final LevelLoads levels;
  private final boolean[] hasRareValue;

  /**
   * Whether one of a task's rare values can leave a policy or a server in another state for good.
   */
  private final boolean[] mayShiftState;

  private final boolean[] mayLackRoom;
  private final double[] overruns;
  private final double[] holds;

  UnsampledTails(RunSetup setup, double span) {
    this.setup = setup;
    levels = setup.levels;
    boolean remembers =
        setup.request.taskSet().ranking() instanceof Ranking.Stateful policy
            && !policy.isWorkConserving();
    int count = setup.tasks.size();
    hasRareValue = new boolean[count];
    mayShiftState = new boolean[count];
    mayLackRoom = new boolean[count];
    overruns = new double[count];
    holds = setup.tasks.stream().mapToDouble(SequentialQueue::heldShare).toArray();
    for (int i = 0; i < count; i++) {
      Task task = setup.tasks.get(i);
      hasRareValue[i] = hasRareValue(task, span);
      mayShiftState[i] = (remembers || keepsPhase(task)) && hasRareValue[i];
      overruns[i] = overruns(task);
      mayLackRoom[i] =
          Load.runsOn(task)
              && (levels.load(i).regime() == Load.Regime.UNDECIDED || levels.mayFallBehind(i));
    }
  }

  /** Returns whether a server is seldom idle, and so keeps its phase until some value resets it. */
  private static boolean keepsPhase(Task task) {
    return task.onMiss() == OnMiss.ABORT
        && task.reservation().stream().anyMatch(server -> task.utilization() >= server.bandwidth());
  }

  /**
   * Returns whether a run draws only a few values of one of a task's times, and misses another. It
   * could then stay in the wrong regime throughout.
   */
  private static boolean hasRareValue(Task task, double span) {
    double rare = InputMixing.FEW_DRAWS * task.period().mean() / span;
    return TaskTimes.of(task).anyMatch(time -> hasRareValue(time, rare));
  }

  private static boolean hasRareValue(Distribution time, double rare) {
    if (time.points(1, Timebase.MAX_TICKS) <= FEW_VALUES) {
      var pmf = time.mass(1, Rounding.UP, Timebase.MAX_TICKS);
      return IntStream.range(0, pmf.size()).anyMatch(i -> pmf.probability(i) < rare);
    }
    // Of many values, a run may still draw only a few.
    long value = time.upperQuantile(Math.max(0.5, 1 - rare));
    for (int drawn = 1; drawn < FEW_VALUES && shareAt(time, value) >= rare; drawn++) {
      double above = time.survival((double) value);
      if (above < rare) {
        return true;
      }
      value = time.upperQuantile(above - Math.min(above / 2, rare));
    }
    return false;
  }

  private static double shareAt(Distribution time, long value) {
    return time.survival((double) (value - 1)) - time.survival((double) value);
  }

  /** Returns the utilization of a task's rarest overruns. */
  private static double overruns(Task task) {
    return TailMoments.excess(task.execution(), Load.RARE, Load.lifetime(task))
        / task.period().mean();
  }

  /**
   * Returns whether a rare value could move a level into another pattern of misses for good. That
   * takes a level which need never idle, and in which a longer job can help.
   */
  private boolean mayLockIn(int task, int[] delaying) {
    return levels.load(task).regime() == Load.Regime.STABLE
        && Arrays.stream(delaying).anyMatch(other -> hasRareValue[other])
        && Arrays.stream(delaying).anyMatch(this::hasNoSlack)
        && !Trait.MONOTONE.holds(setup.request.taskSet(), setup.tasks.get(task));
  }

  /**
   * Returns whether rare values could add up to a backlog that no run sees. That takes a task which
   * may have next to no room to work it off.
   */
  boolean mayCreep(int task) {
    int[] delaying = delaying(task);
    return Arrays.stream(delaying).anyMatch(other -> mayLackRoom[other])
        && Arrays.stream(delaying).anyMatch(other -> hasRareValue[other]);
  }

  private int[] delaying(int task) {
    return levels.delaying(task).toArray();
  }

  /** On several cores, one task that fills a core keeps a delay although its level has room. */
  private boolean hasNoSlack(int task) {
    int cores = setup.request.taskSet().cores();
    Task own = setup.tasks.get(task);
    return levels.load(task).demand().drift() >= cores
        || (cores > 1 && own.execution().mean() >= own.period().mean());
  }

  /** Returns the share of a task's jobs of which the run can say nothing. */
  double share(int task) {
    int[] delaying = delaying(task);
    if (mayLockIn(task, delaying)
        || Arrays.stream(delaying).anyMatch(other -> mayShiftState[other])) {
      return 1;
    }
    double held = Arrays.stream(delaying).mapToDouble(other -> holds[other]).sum();
    double work = held + Arrays.stream(delaying).mapToDouble(other -> overruns[other]).sum();
    return Math.min(1, held + (work == 0 ? 0 : work * levels.aftermath(task)));
  }
}
