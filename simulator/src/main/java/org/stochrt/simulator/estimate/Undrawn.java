package org.stochrt.simulator.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.api.Chain;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Interval;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.simulator.statistics.BatchMeans;

/**
 * The share of the long run that follows values which a run is too short to draw: each value's
 * probability times its aftermath. Those no rarer than {@link Load#RARE} among the execution times
 * are part of a level's memory already.
 */
final class Undrawn {
  /** A value that is expected fewer times than this leaves no reliable trace in the batches. */
  private static final double FEW_DRAWS = 10;

  private static final int FEW_VALUES = 64;

  /** With fewer odd gaps than this, a run does not visit the phases that each leaves for good. */
  private static final double FEW_SHIFTS = 100;

  /** A Markov chain of so many states that remembers its first for so many ticks. */
  private record Cycle(int states, double memory) {}

  private final Setup setup;
  private final double span;

  /** For each task, its Markov chains that keep their place for longer than a batch. */
  private final List<List<Cycle>> cycles;

  private final Levels levels;
  private final boolean[] hasRareValue;
  private final boolean[] seldomShifts;
  private final boolean[] mayLackRoom;
  private final double[] pauses;
  private final double[] overruns;
  private final double[] holds;

  Undrawn(Setup setup, double span) {
    this.setup = setup;
    this.span = span;
    cycles = setup.tasks.stream().map(task -> cycles(task, span)).toList();
    levels = setup.levels;
    boolean remembers =
        setup.request.taskSet().ranking() instanceof Ranking.Stateful policy
            && !policy.isWorkConserving();
    int count = setup.tasks.size();
    hasRareValue = new boolean[count];
    seldomShifts = new boolean[count];
    mayLackRoom = new boolean[count];
    pauses = new double[count];
    overruns = new double[count];
    holds = setup.tasks.stream().mapToDouble(Sequential::heldShare).toArray();
    for (int i = 0; i < count; i++) {
      Task task = setup.tasks.get(i);
      hasRareValue[i] = hasRareValue(task, span);
      seldomShifts[i] = seldomShifts(task.period(), span);
      pauses[i] =
          (remembers || keepsPhase(task)) && hasRareValue[i] ? 1 : pauses(task.period(), span);
      overruns[i] = overruns(task);
      mayLackRoom[i] =
          Load.runsOn(task)
              && (levels.load(i).regime() == Load.Regime.UNDECIDED || levels.mayFallBehind(i));
    }
  }

  private static List<Cycle> cycles(Task task, double span) {
    return TaskTimes.modulations(task).stream()
        .map(
            part ->
                new Cycle(part.chain().size(), Markov.mixing(part.chain()) * task.period().mean()))
        .filter(cycle -> cycle.memory > span / BatchMeans.BATCHES)
        .toList();
  }

  /**
   * Returns how many phasings of Markov times a run meets, or infinity if the batches show them
   * all. A periodic chain keeps its step with the other tasks, so only a replication draws it anew.
   */
  double phasings(int task) {
    int[] delaying = delaying(task);
    List<Cycle> felt =
        Arrays.stream(delaying).boxed().flatMap(other -> cycles.get(other).stream()).toList();
    boolean company =
        delaying.length > 1
            || felt.size() > 1
            || setup.tasks.get(task).reservation().isPresent()
            || setup.scope.watched().stream()
                .anyMatch(watched -> watched.objective() instanceof Chain);
    double phases = felt.stream().mapToDouble(Cycle::states).reduce(1, (a, b) -> a * b);
    boolean allShown =
        setup.replications == BatchMeans.BATCHES
            && Math.pow(1 - 1 / phases, setup.replications) < Interval.TAIL;
    return felt.isEmpty() || !company || allShown
        ? Double.POSITIVE_INFINITY
        : setup.replications + span / felt.stream().mapToDouble(Cycle::memory).max().orElseThrow();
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
   * Returns whether a run draws only a few values of one of a task's times, and misses another. It
   * could then stay in the wrong regime throughout.
   */
  private static boolean hasRareValue(Task task, double span) {
    double rare = FEW_DRAWS * task.period().mean() / span;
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
    return Tails.excess(task.execution(), Load.RARE, Load.lifetime(task)) / task.period().mean();
  }

  /**
   * Returns whether a rare value could move a level into another pattern of misses for good. That
   * takes a level which need never idle, and in which a longer job can help.
   */
  private boolean mayLockIn(int task, int[] delaying) {
    return levels.load(task).regime() == Load.Regime.STABLE
        && Arrays.stream(delaying).anyMatch(other -> hasRareValue[other])
        && Arrays.stream(delaying).anyMatch(this::hasNoSlack)
        && !isMonotone(delaying);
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
    return IntStream.range(0, pauses.length).filter(other -> levels.delays(other, task)).toArray();
  }

  private boolean isMonotone(int[] delaying) {
    TaskSet set = setup.workload.taskSet();
    return set.cores() == 1
        && !(set.ranking() instanceof Ranking.Dynamic)
        && Arrays.stream(delaying)
            .mapToObj(setup.tasks::get)
            .allMatch(other -> other.preemptible() && other.trigger().isEmpty());
  }

  /** On several cores, one task that fills a core keeps a delay although its level has room. */
  private boolean hasNoSlack(int task) {
    int cores = setup.request.taskSet().cores();
    Task own = setup.tasks.get(task);
    return levels.load(task).demand().drift() >= cores
        || (cores > 1 && own.execution().mean() >= own.period().mean());
  }

  /** Returns whether the level has phasings that the run does not visit. */
  private boolean missesPhases(int task, int[] delaying) {
    return delaying.length > 1
        && levels.load(task).regime() != Load.Regime.OVERLOADED
        && Arrays.stream(delaying).anyMatch(other -> seldomShifts[other]);
  }

  /**
   * Returns whether a run draws few gaps other than the usual one, or they make up for each other.
   */
  private static boolean seldomShifts(Distribution gap, double span) {
    if (!Markov.within(gap).isEmpty()
        && Markov.asymptoticVariance(gap) * span / gap.mean() < FEW_SHIFTS * gap.variance()) {
      return true;
    }
    if (gap.min() >= gap.max()) {
      return false;
    }
    // If few gaps are odd, the median is the usual one.
    double usual = shareAt(gap, gap.upperQuantile(0.5));
    return (usual > 0.5 || gap.points(1, Timebase.MAX_TICKS) <= FEW_VALUES)
        && (1 - usual) * span / gap.mean() < FEW_SHIFTS;
  }

  /** Returns the share of a task's jobs of which the run can say nothing. */
  double share(int task) {
    int[] delaying = delaying(task);
    if (mayLockIn(task, delaying) || missesPhases(task, delaying)) {
      return 1;
    }
    double paused = 0;
    double work = 0;
    for (int other : delaying) {
      // A task's own pause holds none of its jobs.
      paused += other == task && pauses[other] < 1 ? 0 : pauses[other];
      paused += holds[other];
      work += overruns[other] + holds[other];
    }
    return Math.min(1, paused + (work == 0 ? 0 : work * levels.aftermath(task)));
  }

  /**
   * Returns the share of a chain's latencies that the run cannot show, beyond its tasks' own. Data
   * waits out a task's pause, and feels the phasing of tasks that do not delay each other.
   *
   * @param starting the task whose pauses hold no latencies, since its releases start them, or −1
   */
  double share(int[] path, int starting) {
    int[] roots = Arrays.stream(path).map(levels::root).distinct().toArray();
    if (roots.length > 1 && Arrays.stream(roots).anyMatch(root -> seldomShifts[root])) {
      return 1;
    }
    return Math.min(
        1, Arrays.stream(roots).filter(root -> root != starting).mapToDouble(i -> pauses[i]).sum());
  }
}
