package org.stochrt.analysis.dk.statespace;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Distribution;
import org.stochrt.api.Objective;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Influence;
import org.stochrt.model.Trait;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.rules.DataFlow;
import org.stochrt.model.rules.Platform;

/** The tasks that can affect one task's jobs, or one of its objectives, on their processors. */
record Subsystem(
    Platform platform,
    boolean workConserving,
    Optional<String> unsupported,
    Optional<TrackedObjective> tracked) {
  /**
   * An objective that the states follow.
   *
   * @param horizon the longest latency of a chain that is told from a longer one
   */
  record TrackedObjective(Task task, Objective objective, long horizon) {}

  static Subsystem of(TaskSet set, Task task) {
    return of(
        set, Influence.on(set, task), Trait.WORK_CONSERVING.holds(set, task), Optional.empty());
  }

  static Subsystem of(Request request, Task task, Objective objective) {
    TaskSet set = request.taskSet();
    long horizon =
        !(objective instanceof Chain chain)
            ? 0
            : request.purpose() == Request.Purpose.FULL
                ? DataFlow.horizon(chain, set.joined())
                : chain.deadline();
    return of(
        set,
        Influence.on(set, task, objective),
        Trait.WORK_CONSERVING.holds(set, task, objective),
        Optional.of(new TrackedObjective(task, objective, horizon)));
  }

  private static Subsystem of(
      TaskSet set, List<Task> members, boolean workConserving, Optional<TrackedObjective> tracked) {
    return new Subsystem(
        new Platform(set, members), workConserving, Platform.refusal(set, members), tracked);
  }

  /** Returns the tasks, in their listed order. */
  List<Task> tasks() {
    return platform.tasks();
  }

  /** Returns the tasks that release their jobs by the clock. */
  List<Task> clocked() {
    return tasks().stream().filter(task -> task.trigger().isEmpty()).toList();
  }

  /** Returns the time beyond which a task's jitter makes no difference. */
  static long jitterCap(Task task) {
    return task.onMiss() == OnMiss.ABORT && task.maxDeadline() < Timebase.MAX_TICKS
        ? (long) task.maxDeadline() + 1
        : Timebase.MAX_TICKS;
  }

  /** Returns the execution time beyond which a task's jobs all behave alike. */
  long executionCap(Task task) {
    return platform.isClairvoyant() ? Timebase.MAX_TICKS : jitterCap(task);
  }

  /** Returns why there is no chain, or one with infinitely many states that cannot be cut. */
  Optional<String> refusal() {
    if (unsupported.isPresent()) {
      return unsupported;
    }
    if (tracked.stream()
        .anyMatch(
            own ->
                own.objective() instanceof Burst burst
                    && burst.within() >= BurstTracker.MOST_JOBS)) {
      return Optional.of("a window of so many jobs gives too many states; use simulation");
    }

    for (Task task : tasks()) {
      if (TaskTimes.modulations(task).size()
          > TaskTimes.ofJob(task).filter(time -> Markov.folded(time).isPresent()).count()) {
        return Optional.of(
            "it models one Markov chain for each execution time or step, and "
                + task
                + " has another");
      }
      double jitter = task.jitter().map(Distribution::max).orElse(0.0);
      if (Double.isInfinite(task.period().max())
          || (TaskTimes.ofJob(task).anyMatch(time -> Double.isInfinite(time.max()))
              && executionCap(task) == Timebase.MAX_TICKS)
          || (Double.isInfinite(jitter) && jitterCap(task) == Timebase.MAX_TICKS)) {
        return Optional.of(
            "a time of " + task + " is unbounded, and so are the states; give it a max");
      }
    }
    return Overload.of(this).flatMap(Overload::refusal);
  }

  /** Returns a task's rank, or 0 if ranks are not fixed for each task. */
  double rank(Task task) {
    // Adding zero turns -0.0, which would sort apart from 0.0, into 0.0.
    return platform.isPlain() && platform.ranking() instanceof Ranking.PerTask perTask
        ? perTask.rank(task) + 0.0
        : 0;
  }
}
