package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Feature;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Sum;
import org.stochrt.model.distribution.TaskTimes;

/**
 * The two ways to bound jobs that wait: as if they worked meanwhile, or as if their work came with
 * more jitter. See Chen et al., "Many suspensions, many problems: a review of self-suspending tasks
 * in real-time systems".
 */
final class Waits {
  private Waits() {}

  /** Returns why the steps of some tasks are beyond both ways, if they are. */
  static Optional<String> refusal(TaskSet set, List<Task> tasks) {
    boolean sleepers = tasks.stream().anyMatch(TaskTimes::sleeps);
    boolean sleepingHolders = sleepers && tasks.stream().anyMatch(Waits::sleepsWithLock);
    for (Task task : tasks) {
      if (!task.signallers().isEmpty()
          || task.triggers().size() > 1
          || TaskTimes.named(task, Step.Kind.JOIN).findAny().isPresent()) {
        return Optional.of(
            "it does not model signals, joins or several triggers, which " + task + " brings in");
      }
      if (task.steps().isPresent() && !task.isSequential() && !isGoneByNextRelease(task)) {
        return Optional.of(
            "the jobs of "
                + task
                + " may overtake each other between their steps; make it sequential");
      }
      if (sleepers
          && !(set.ranking() instanceof Ranking.PerTask)
          && !LockSection.of(task).isEmpty()) {
        return Optional.of("it models waits beside locks only under fixed priority");
      }
      if (sleepingHolders && (!task.preemptible() || nestsLocks(task))) {
        return Optional.of(
            "beside a job that sleeps with a lock, "
                + task
                + " must be preemptible and hold one lock at a time");
      }
    }
    return Optional.empty();
  }

  private static boolean sleepsWithLock(Task task) {
    return LockSection.of(task).stream().anyMatch(LockSection::sleeps);
  }

  private static boolean nestsLocks(Task task) {
    return LockSection.of(task).stream().anyMatch(section -> !section.inner().isEmpty())
        || task.sections().stream().map(CriticalSection::start).distinct().count()
            < task.sections().size();
  }

  static boolean isGoneByNextRelease(Task task) {
    return task.onMiss() == OnMiss.ABORT
        && task.trigger().isEmpty()
        && (task.deadline().isEmpty() || task.minDeadline() <= task.period().min());
  }

  /**
   * Returns the tasks of a level as they count in its busy window. While a job of the level is
   * pending, one of them runs, one of them waits, or a lower job blocks. That can begin anew as
   * each wait ends. A lower job that sleeps with a lock lets others take theirs, so then each
   * request can be blocked.
   */
  static List<Task> asWork(Level level) {
    if (!Influence.features(level.taskSet(), level.task()).contains(Feature.STEPS)) {
      return level.tasks();
    }
    double blocking =
        level.taskSet().ranking() instanceof Ranking.PerTask
            ? Blocking.of(level)
            : level.tasks().stream()
                .filter(task -> !task.preemptible())
                .mapToDouble(task -> task.execution().max())
                .max()
                .orElse(0);
    List<Task> holders =
        level.lower().stream().anyMatch(Waits::sleepsWithLock) ? level.lower() : List.of();
    return level.tasks().stream().map(task -> asWork(task, blocking, holders)).toList();
  }

  private static Task asWork(Task task, double blocking, List<Task> holders) {
    long waits =
        TaskTimes.steps(task).shapes().stream()
            .mapToLong(
                shape -> shape.stream().filter(step -> step.kind() == Step.Kind.WAIT).count())
            .max()
            .orElseThrow();
    List<LockSection> sections = LockSection.of(task);
    double more =
        (waits == 0 ? 0 : waits * blocking)
            + sections.stream()
                .mapToDouble(
                    own ->
                        holders.stream()
                            .mapToDouble(
                                lower -> Blocking.longestSection(lower, Set.of(own.lock())))
                            .max()
                            .orElse(0))
                .sum()
            // A job whose work is done may still wait for a lock, and then needs a tick that is
            // free.
            + (task.steps().isPresent() && !sections.isEmpty() ? 1 : 0);
    if (more == 0) {
      return task.steps().isEmpty()
          ? task
          : task.toBuilder().execution(TaskTimes.length(task)).build();
    }
    // An abort does not cut the blocking that follows it.
    return task.toBuilder()
        .onMiss(OnMiss.CONTINUE)
        .execution(
            Sum.of(
                List.of(
                    TaskTimes.length(task),
                    Discrete.of((long) Math.min(more, (double) Timebase.MAX_TICKS)))))
        .build();
  }

  /** Returns whether a higher task waits, and nothing but preemption by rank delays the level. */
  static boolean suitJitter(Level level) {
    return level.taskSet().ranking() instanceof Ranking.PerTask
        && level.tied().isEmpty()
        && level.higher().stream().anyMatch(TaskTimes::sleeps)
        && Influence.on(level.taskSet(), level.task()).stream()
            .allMatch(task -> task.preemptible() && LockSection.of(task).isEmpty());
  }

  /**
   * Returns a level's tasks for the one window that starts at a job's release, if all earlier jobs
   * of its task are certain to have ended by then. A higher job works only until its latest end, so
   * as many of them count as if that, less their least work, were their jitter.
   */
  static Optional<List<Task>> asJitter(Level level, Supplier<HolisticAnalysis> analysis) {
    Task own = level.task();
    if (!suitJitter(level) || own.minDeadline() > own.period().min()) {
      return Optional.empty();
    }
    HolisticAnalysis times = analysis.get();
    if (times.latestEnd(own) > own.period().min() && !isGoneByNextRelease(own)) {
      return Optional.empty();
    }
    List<Task> tasks = new ArrayList<>();
    for (Task task : level.higher()) {
      double jitter = Math.max(0, times.latestEnd(task) - task.execution().min());
      if (!(jitter < (double) Timebase.MAX_TICKS)) {
        return Optional.empty();
      }
      tasks.add(
          task.toBuilder().execution(task.execution()).jitter(Discrete.of((long) jitter)).build());
    }
    tasks.add(asWork(own, 0, List.of()));
    return Optional.of(tasks);
  }
}
