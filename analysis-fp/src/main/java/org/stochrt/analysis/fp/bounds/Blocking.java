package org.stochrt.analysis.fp.bounds;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Locking;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.policy.ThresholdRanking;

/**
 * B: the longest that lower jobs can run in a busy window of higher ones, after Sha, Rajkumar and
 * Lehoczky, "Priority inheritance protocols", and Baker, "Stack-based scheduling of realtime
 * processes". Jobs and sections count whole, and not a tick less, so that it holds for any phasing
 * between ticks too.
 */
final class Blocking {
  private final TaskSet set;
  private final Task task;
  private final Discipline discipline;
  private final double longest;

  /** Takes the other tasks of a task's level, and those below it. */
  Blocking(TaskSet set, Task task, List<Task> higher, List<Task> lower) {
    this.set = set;
    this.task = task;
    discipline = Discipline.of(set);
    if (!blocks()
        || discipline.order == Discipline.Order.ANY
        || discipline.order == Discipline.Order.RELEASE) {
      longest = 0;
    } else if (discipline.order == Discipline.Order.DEADLINE) {
      longest =
          discipline.sleepers
              ? longestStretch(set.tasks(), other -> true)
              : longestStretch(
                  set.tasks(),
                  other -> other.maxDeadline() > task.minDeadline() - ResponseBudgets.jitter(task));
    } else {
      // Each rank has one started job at most.
      Set<String> locks = locks(Stream.concat(higher.stream(), Stream.of(task)));
      longest =
          set.locking() == Locking.CEILING
              ? underCeiling(locks, lower)
              : underInheritance(locks, lower, other -> 1);
    }
  }

  private boolean blocks() {
    return discipline.locks || discipline.pinned || set.ranking() instanceof ThresholdRanking;
  }

  /** Returns the blocking that can begin anew as a wait ends. Under fixed priority that is B. */
  double afterWait() {
    return longest;
  }

  /**
   * Returns B under EDF, for the windows that start between two distances before a job's nominal
   * release.
   */
  double underEdf(double from, double to) {
    if (!blocks()) {
      return 0;
    }
    List<Task> due =
        set.tasks().stream()
            .filter(
                other ->
                    other.minDeadline() - ResponseBudgets.jitter(other) <= to + task.maxDeadline())
            .toList();
    List<Task> later =
        set.tasks().stream()
            .filter(other -> other.maxDeadline() > from + task.minDeadline())
            .toList();
    if (set.locking() == Locking.INHERITANCE) {
      return underInheritance(locks(due.stream()), later, Blocking::startedUnderEdf);
    }
    long lowestLevel = due.stream().mapToLong(Task::minDeadline).max().orElse(0);
    Set<String> locks =
        locks(set.tasks().stream().filter(other -> other.minDeadline() <= lowestLevel));
    // Jitter or a random deadline lets a job start above a ceiling that holds a due job back.
    double aboveCeiling =
        later.stream()
            .filter(other -> !locks.isEmpty() && other.minDeadline() < lowestLevel)
            .mapToDouble(other -> startedUnderEdf(other) * other.execution().max())
            .sum();
    return underCeiling(locks, later) + aboveCeiling;
  }

  /** Returns whether a task that moves up past another can lose more by blocking than it gains. */
  static boolean dependsOnOrder(TaskSet set) {
    return set.locking() == Locking.INHERITANCE
        && set.tasks().stream().anyMatch(Discipline::usesLocks);
  }

  /** A job preempts another of its own task only if jitter has swapped the two. */
  private static double startedUnderEdf(Task task) {
    return 1 + Math.floor(ResponseBudgets.jitter(task) / task.period().min());
  }

  private double underCeiling(Set<String> locks, List<Task> lower) {
    return Math.max(
        longestStretch(lower, other -> true),
        lower.stream().mapToDouble(other -> longestSection(other, locks)).max().orElse(0));
  }

  private double underInheritance(
      Set<String> wanted, List<Task> lower, ToDoubleFunction<Task> started) {
    // Such a job lends the core to the holders that it waits for, and so several can be under way.
    List<Task> lending = lower.stream().filter(this::lendsTheCore).toList();
    Set<String> locks = new HashSet<>(wanted);
    locks.addAll(locks(lending.stream()));
    addNested(locks, lower);
    Map<String, Double> byLock = new HashMap<>();
    double byTask = 0;
    for (Task other : lower.stream().filter(one -> !isPinned(one)).toList()) {
      byTask += started.applyAsDouble(other) * longestSection(other, locks);
      LockSection.of(other).stream()
          .filter(section -> locks.contains(section.lock()))
          .forEach(section -> byLock.merge(section.lock(), section.length(), Math::max));
    }
    return Math.min(byTask, byLock.values().stream().mapToDouble(Double::doubleValue).sum())
        + longestStretch(lower, other -> !lendsTheCore(other))
        + lending.stream()
            .mapToDouble(other -> started.applyAsDouble(other) * other.execution().max())
            .sum();
  }

  private boolean hasThreshold(Task other) {
    return set.ranking() instanceof ThresholdRanking policy
        && policy.threshold(other) <= task.priority();
  }

  private boolean isPinned(Task other) {
    return !other.preemptible() || hasThreshold(other);
  }

  /** Returns whether, under inheritance, a job that cannot be preempted may still have to wait. */
  private boolean lendsTheCore(Task other) {
    return isPinned(other) && Discipline.usesLocks(other);
  }

  /** Adds the locks that a holder of one of these can wait for in its turn. */
  private static void addNested(Set<String> locks, List<Task> lower) {
    for (int known = 0; known < locks.size(); ) {
      known = locks.size();
      lower.stream()
          .flatMap(task -> LockSection.of(task).stream())
          .filter(section -> locks.contains(section.lock()))
          .toList()
          .forEach(section -> locks.addAll(section.inner()));
    }
  }

  private static Set<String> locks(Stream<Task> users) {
    return users.flatMap(task -> TaskTimes.named(task, Step.Kind.LOCK)).collect(Collectors.toSet());
  }

  /**
   * Returns the longest for which one of some tasks keeps the core from the task, with the switch
   * that starts it.
   */
  private double longestStretch(List<Task> tasks, Predicate<Task> counts) {
    return tasks.stream()
        .filter(other -> isPinned(other) && counts.test(other))
        .mapToDouble(
            other ->
                discipline.switchCost
                    + (hasThreshold(other) ? other.execution().max() : betweenYields(other)))
        .max()
        .orElse(0);
  }

  /** A lock that spans a yield joins the stretches on both sides. */
  private static double betweenYields(Task other) {
    double most = 0;
    for (List<Step<Distribution>> shape : TaskTimes.steps(other).shapes()) {
      double stretch = 0;
      int open = 0;
      for (Step<Distribution> step : shape) {
        switch (step.kind()) {
          case RUN -> stretch += step.time().orElseThrow().max();
          case LOCK -> open++;
          case UNLOCK -> open--;
          case YIELD, WAIT, JOIN -> stretch = open == 0 ? 0 : stretch;
          case SIGNAL -> {}
        }
        most = Math.max(most, stretch);
      }
    }
    return most;
  }

  static double longestSection(Task task, Set<String> locks) {
    return LockSection.of(task).stream()
        .filter(section -> locks.contains(section.lock()))
        .mapToDouble(LockSection::length)
        .max()
        .orElse(0);
  }
}
