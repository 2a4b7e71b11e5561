package org.stochrt.engine.explain;

import org.stochrt.api.Ranking;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.TaskTimes;

/** Names the reason why a job waits. */
public record Delays(TaskSet core, boolean recorded) {
  private static final String THROTTLED = "out of budget";

  /** Returns why a job waits while another runs. */
  String cause(ScheduledJob.Arrival waiting, ScheduledJob.Arrival running) {
    Task other = running.task();
    if (other.equals(waiting.task())) {
      return "behind their own backlog";
    }
    if (other.reservation().isPresent()) {
      return "under " + other.name();
    }
    if (waiting.task().reservation().isPresent()) {
      return other.preemptible() ? THROTTLED : "out of budget or blocked by " + other.name();
    }
    if (!core.tasks().contains(other) && recorded) {
      return "under " + other.name();
    }
    boolean canBlock =
        recorded
            || !other.preemptible()
            || TaskTimes.named(other, Step.Kind.LOCK).findAny().isPresent();
    return (canBlock && outranks(waiting, running) ? "blocked by " : "under ") + other.name();
  }

  /** Returns why a job waits while a core is free. */
  String whileIdle(Task task) {
    if (recorded) {
      return "in the kernel";
    }
    return task.reservation().isPresent()
        ? THROTTLED
        : task.isSequential()
            ? TaskTimes.named(task, Step.Kind.LOCK).findAny().isPresent()
                ? "behind their own backlog or a lock"
                : "behind their own backlog"
            : "held back by the policy";
  }

  /** Returns a cause without its leading words, for a table or an axis. */
  public static String brief(String cause) {
    return cause.replaceFirst("^(in|behind) (their |the )?", "");
  }

  /** Ranks that change leave no trace in a schedule, so under them no job counts as lower. */
  private boolean outranks(ScheduledJob.Arrival one, ScheduledJob.Arrival other) {
    if (core.ranking() instanceof Ranking.PerTask ranking) {
      return ranking.rank(one.task()) < ranking.rank(other.task());
    }
    return core.ranking() instanceof Ranking.PerJob ranking
        && ranking.rank(one.task(), one.release(), one.deadline())
            < ranking.rank(other.task(), other.release(), other.deadline());
  }
}
