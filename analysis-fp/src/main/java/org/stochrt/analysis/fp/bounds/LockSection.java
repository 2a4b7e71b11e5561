package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Distribution;
import org.stochrt.api.Step;
import org.stochrt.api.Task;

/**
 * A stretch of a job for which it holds a lock.
 *
 * @param length the most that the job runs and waits meanwhile
 * @param inner the further locks that it may take meanwhile
 * @param sleeps whether it may wait meanwhile
 */
record LockSection(String lock, double length, Set<String> inner, boolean sleeps) {
  /**
   * Returns those of a task. Sections of steps that overlap count as one, for each of their locks.
   */
  static List<LockSection> of(Task task) {
    List<LockSection> all = new ArrayList<>();
    for (CriticalSection own : task.sections()) {
      // It ends with its job at the latest.
      all.add(
          new LockSection(
              own.lock(),
              Math.max(0, Math.min((double) own.end(), task.execution().max()) - own.start()),
              task.sections().stream()
                  .filter(other -> own.start() < other.start() && other.start() < own.end())
                  .map(CriticalSection::lock)
                  .collect(Collectors.toSet()),
              false));
    }
    task.steps().ifPresent(steps -> steps.shapes().forEach(shape -> collect(shape, all)));
    return all;
  }

  private static void collect(List<Step<Distribution>> steps, List<LockSection> all) {
    for (int from = 0, open = 0, to = 0; to < steps.size(); to++) {
      Step.Kind kind = steps.get(to).kind();
      from = open == 0 ? to : from;
      open += kind == Step.Kind.LOCK ? 1 : kind == Step.Kind.UNLOCK ? -1 : 0;
      if (open == 0 && kind == Step.Kind.UNLOCK) {
        List<Step<Distribution>> stretch = steps.subList(from, to);
        List<String> locks =
            stretch.stream().filter(step -> step.kind() == Step.Kind.LOCK).map(Step::name).toList();
        double length =
            stretch.stream().anyMatch(step -> step.kind() == Step.Kind.JOIN)
                ? Double.POSITIVE_INFINITY
                : stretch.stream()
                    .flatMap(step -> step.time().stream())
                    .mapToDouble(Distribution::max)
                    .sum();
        boolean sleeps =
            stretch.stream()
                .anyMatch(step -> step.kind() == Step.Kind.WAIT || step.kind() == Step.Kind.JOIN);
        locks.forEach(
            lock ->
                all.add(
                    new LockSection(
                        lock, length, locks.size() > 1 ? Set.copyOf(locks) : Set.of(), sleeps)));
      }
    }
  }

  static boolean sleepsWithLock(Task task) {
    return task.steps().isPresent() && of(task).stream().anyMatch(LockSection::sleeps);
  }

  /** Returns whether a task holds one lock at a time, and each for a time that has a bound. */
  static boolean areSimple(Task task) {
    return of(task).stream()
            .allMatch(section -> section.inner().isEmpty() && Double.isFinite(section.length()))
        && task.sections().stream().map(CriticalSection::start).distinct().count()
            == task.sections().size();
  }
}
