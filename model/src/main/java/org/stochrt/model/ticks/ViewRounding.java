package org.stochrt.model.ticks;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;

/** Finds what the finest view of a task set still rounds. As a rule that is nothing. */
final class ViewRounding {
  /** Phases that lie closer than this share of a job are as good as all phases. */
  private static final double DENSE = 0.01;

  private ViewRounding() {}

  /**
   * Compares the tasks as typed with the cores in ticks.
   *
   * @param finer gives the cores with the default tick, to tell whether this one changes an order
   */
  static RoundedTimes of(
      List<TypedTask> tasks,
      List<Time> otherTimes,
      List<TaskSet> cores,
      Supplier<List<TaskSet>> finer) {
    Timebase timebase = cores.get(0).timebase();
    boolean tolerated = ExactTick.isFineEnough(timebase, tasks, otherTimes);
    var rounder = new DistributionRounder(timebase);
    Map<String, Set<TimeKind>> kinds = new LinkedHashMap<>();
    Set<String> distorted = new HashSet<>();
    for (TypedTask task : tasks) {
      Set<TimeKind> own = task.blame(() -> task.rounded(timebase, tolerated));
      if (!own.isEmpty()) {
        kinds.put(task.spec.name(), own);
      }
      if (own.contains(TimeKind.PERIOD)
          ? rounder.of(task.period, 0).min() < 1
          : task.period.hasGapOfZero(timebase) && leavesItsStep(task, tasks, rounder)) {
        distorted.add(task.spec.name());
      }
    }
    if (!kinds.isEmpty()
        && cores.stream().anyMatch(core -> core.ranking() instanceof Ranking.PerTask)) {
      reranked(cores, finer).forEach(distorted::add);
    }
    return new RoundedTimes(kinds, distorted);
  }

  /** A gap of 0 becomes one tick. However fine that is, it adds up to every phase in the end. */
  private static boolean leavesItsStep(
      TypedTask task, List<TypedTask> tasks, DistributionRounder rounder) {
    double shortestJob =
        tasks.stream()
            .mapToDouble(other -> other.execution.mean(rounder.timebase()))
            .filter(mean -> mean > 0)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    Predicate<TypedTask> keepsFewPhases =
        one ->
            one.spec.hasPeriod()
                && rounder.of(one.period, 0).lattice() > Math.max(1, DENSE * shortestJob);
    return keepsFewPhases.test(task) && tasks.stream().filter(keepsFewPhases).count() > 1;
  }

  private static Stream<String> reranked(List<TaskSet> cores, Supplier<List<TaskSet>> finer) {
    try {
      return RoundedTimes.reranked(cores, finer.get());
    } catch (InputException e) {
      // No finer tick fits, so only an order that the times do not set is known to be kept.
      return cores.stream()
          .flatMap(
              core ->
                  core.tasks().stream()
                      .filter(
                          task ->
                              core.ranking() instanceof Ranking.PerTask ranking
                                  && ranking.rank(task) != (double) task.priority()))
          .map(Task::name);
    }
  }
}
