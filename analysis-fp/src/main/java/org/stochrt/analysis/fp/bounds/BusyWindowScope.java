package org.stochrt.analysis.fp.bounds;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;
import org.stochrt.model.distribution.TaskTimes;

/** The levels for which the bound by busy windows is proven, and can say something. */
final class BusyWindowScope {
  /** Probing a ranking takes a millisecond, and every task of the set asks. */
  private static final Map<TaskSet, Boolean> EDF = Collections.synchronizedMap(new WeakHashMap<>());

  private BusyWindowScope() {}

  static Optional<String> refusal(Level level) {
    return Requirement.firstBroken(level, Requirement.ONE_CORE)
        .or(() -> policy(level.taskSet()))
        .or(() -> level.tasks().stream().flatMap(task -> releases(task).stream()).findFirst())
        .or(() -> Waits.refusal(level.taskSet(), Influence.on(level.taskSet(), level.task())))
        .or(() -> room(level));
  }

  private static Optional<String> policy(TaskSet set) {
    boolean known =
        set.ranking() instanceof Ranking.PerTask
            || (set.ranking() instanceof Ranking.PerJob ranking
                && EDF.computeIfAbsent(
                    set,
                    key -> ranking.ordersLike((task, release, deadline) -> deadline, set.tasks())));
    return known
        ? Optional.empty()
        : Optional.of("it needs fixed priority or EDF, and " + set.policy() + " is neither");
  }

  private static Optional<String> releases(Task task) {
    if (TaskTimes.hasTable(task)) {
      return Optional.of(
          "it needs times that are drawn on their own, and " + task + " has a table of jobs");
    }
    double jitter = LevelDemand.jitter(task);
    if (jitter >= (double) Timebase.MAX_TICKS) {
      return Optional.of("the jitter of " + task + " has no upper limit; give it a max");
    }
    // Only jobs of positive length wait for each other.
    return task.isSequential()
            && jitter - task.jitter().map(Distribution::min).orElse(0.0) > task.period().min()
            && (task.onMiss() == OnMiss.CONTINUE || task.minDeadline() > task.period().min())
        ? Optional.of(
            "it needs releases that do not depend on execution times, and the jitter of "
                + task
                + ", which is sequential, makes jobs wait for each other")
        : Optional.empty();
  }

  private static Optional<String> room(Level level) {
    Task task = level.task();
    if (LevelDemand.jitter(task) >= task.minDeadline()) {
      return Optional.of("a job of " + task + " can be released with no time left to its deadline");
    }
    if (DroppedReleases.room(task, LevelDemand.jitter(task)) < task.maxDeadline()) {
      return Optional.of("a release of " + task + " can be dropped although no job is late");
    }
    Stream<Task> blockers =
        level.taskSet().ranking() instanceof Ranking.PerTask
            ? level.lower().stream()
            : level.interfering().stream()
                .filter(other -> other.maxDeadline() > task.minDeadline());
    Optional<Task> endless =
        blockers
            .filter(other -> !other.preemptible() && Double.isInfinite(other.execution().max()))
            .findFirst();
    if (endless.isPresent()) {
      return Optional.of(
          endless.get()
              + " cannot be preempted and can block without limit; give its execution time a max");
    }
    return isFull(Waits.asWork(level)) && !Waits.suitJitter(level)
        ? Optional.of(
            "at the shortest periods the mean utilization is 1 or more, so a busy window need not"
                + " end")
        : Optional.empty();
  }

  /** Returns whether a busy window of some tasks need not end. */
  static boolean isFull(List<Task> tasks) {
    return LevelDemand.load(tasks) >= 1
        && tasks.stream().mapToDouble(Task::maxUtilization).sum() >= 1 + Level.ROUND_OFF;
  }
}
