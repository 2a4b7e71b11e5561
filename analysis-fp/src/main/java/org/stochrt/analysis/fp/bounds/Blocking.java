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
import org.stochrt.api.Locking;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.TaskTimes;

/**
 * B: the longest that lower jobs can run in a busy window of higher ones, after Sha, Rajkumar and
 * Lehoczky, "Priority inheritance protocols", and Baker, "Stack-based scheduling of realtime
 * processes". Jobs and sections count whole, and not a tick less, so that it holds for any phasing
 * between ticks too.
 */
final class Blocking {
  private Blocking() {}

  /** Returns B under fixed priority, where each rank has one started job at most. */
  static double of(Level level) {
    return level.taskSet().locking() == Locking.CEILING
        ? underCeiling(locks(level.tasks().stream()), level.lower())
        : underInheritance(locks(level.tasks().stream()), level.lower(), task -> 1);
  }

  /** Returns B under EDF, for the jobs that are released and due within a window. */
  static double of(TaskSet set, long window) {
    List<Task> due =
        set.tasks().stream()
            .filter(task -> task.minDeadline() - LevelDemand.jitter(task) <= window)
            .toList();
    List<Task> later = set.tasks().stream().filter(task -> task.maxDeadline() > window).toList();
    if (set.locking() == Locking.INHERITANCE) {
      return underInheritance(locks(due.stream()), later, Blocking::startedUnderEdf);
    }
    long lowestLevel = due.stream().mapToLong(Task::minDeadline).max().orElse(0);
    Set<String> locks =
        locks(set.tasks().stream().filter(task -> task.minDeadline() <= lowestLevel));
    // Jitter or a random deadline lets a job start above a ceiling that holds a due job back.
    double aboveCeiling =
        later.stream()
            .filter(task -> !locks.isEmpty() && task.minDeadline() < lowestLevel)
            .mapToDouble(task -> startedUnderEdf(task) * task.execution().max())
            .sum();
    return underCeiling(locks, later) + aboveCeiling;
  }

  /** Returns whether a task that moves up past another can lose more by blocking than it gains. */
  static boolean dependsOnOrder(TaskSet set) {
    return set.locking() == Locking.INHERITANCE
        && set.tasks().stream().anyMatch(task -> !LockSection.of(task).isEmpty());
  }

  /** A job preempts another of its own task only if jitter has swapped the two. */
  private static double startedUnderEdf(Task task) {
    return 1 + Math.floor(LevelDemand.jitter(task) / task.period().min());
  }

  private static double underCeiling(Set<String> locks, List<Task> lower) {
    return Math.max(
        longestJob(lower, task -> !task.preemptible()),
        lower.stream().mapToDouble(task -> longestSection(task, locks)).max().orElse(0));
  }

  private static double underInheritance(
      Set<String> wanted, List<Task> lower, ToDoubleFunction<Task> started) {
    // Such a job lends the core to the holders that it waits for, and so several can be under way.
    List<Task> lending = lower.stream().filter(Blocking::lendsTheCore).toList();
    Set<String> locks = new HashSet<>(wanted);
    locks.addAll(locks(lending.stream()));
    addNested(locks, lower);
    Map<String, Double> byLock = new HashMap<>();
    double byTask = 0;
    for (Task task : lower.stream().filter(Task::preemptible).toList()) {
      byTask += started.applyAsDouble(task) * longestSection(task, locks);
      LockSection.of(task).stream()
          .filter(section -> locks.contains(section.lock()))
          .forEach(section -> byLock.merge(section.lock(), section.length(), Math::max));
    }
    return Math.min(byTask, byLock.values().stream().mapToDouble(Double::doubleValue).sum())
        + longestJob(lower, task -> !task.preemptible() && !lendsTheCore(task))
        + lending.stream()
            .mapToDouble(task -> started.applyAsDouble(task) * task.execution().max())
            .sum();
  }

  /** Returns whether, under inheritance, a job that cannot be preempted may still have to wait. */
  static boolean lendsTheCore(Task task) {
    return !task.preemptible() && !LockSection.of(task).isEmpty();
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

  private static double longestJob(List<Task> tasks, Predicate<Task> counts) {
    return tasks.stream().filter(counts).mapToDouble(t -> t.execution().max()).max().orElse(0);
  }

  static double longestSection(Task task, Set<String> locks) {
    return LockSection.of(task).stream()
        .filter(section -> locks.contains(section.lock()))
        .mapToDouble(LockSection::length)
        .max()
        .orElse(0);
  }
}
