package org.stochrt.simulator.estimate;

import java.util.List;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Level;
import org.stochrt.simulator.schedule.Workload;

/** How many jobs to simulate, and what each is expected to cost. */
public final class RunLength {
  /** The share of the budget that an automatic run plans to use. */
  private static final double SHARE_OF_BUDGET = 0.3;

  private static final double DECISION_WORK = 80;
  private static final double WORK_PER_CORE = 12;

  /** A guess, for a policy that does not say how often it decides. */
  private static final double DECISIONS_PER_JOB = 6;

  /** A run of a stated length may take this many times the work expected. */
  private static final double OVERRUN = 100;

  private RunLength() {}

  /** Returns the work after which a run of a stated length is given up. */
  static double allowance(Request request, double jobs) {
    return Math.max(request.budget(), OVERRUN * jobs * jobWork(request.taskSet()));
  }

  /** Returns the work that an automatic run plans to do. */
  static double allotted(Request request) {
    return SHARE_OF_BUDGET * request.budget();
  }

  /** Returns the most jobs of an automatic run under this policy. */
  public static double affordableJobs(Request request) {
    return allotted(request) / jobWork(request.taskSet());
  }

  /** Returns the work expected for one job. */
  public static double jobWork(TaskSet taskSet) {
    double cores = WORK_PER_CORE * taskSet.cores();
    if (!(taskSet.ranking() instanceof Ranking.Dynamic ranking)) {
      return taskSet.cores() > 1
          ? Workload.JOB_WORK + DECISION_WORK + cores
          : Workload.JOB_WORK * (taskSet.ranking() instanceof Ranking.PerTask ? 1 : 1.7);
    }
    List<Task> tasks = taskSet.tasks();
    double execution = Math.min(taskSet.cores(), Level.utilization(tasks)) / Workload.rate(tasks);
    double decisions =
        ranking.turn() == Ranking.Dynamic.NEVER
            ? DECISIONS_PER_JOB
            : 2 + execution / Math.max(1, ranking.turn());
    return Workload.JOB_WORK + decisions * (DECISION_WORK + cores + tasks.size());
  }

  /**
   * Returns whether the policy ranks a long backlog at each decision, whatever the run's length.
   */
  static boolean ranksBacklog(TaskSet taskSet) {
    return taskSet.ranking() instanceof Ranking.Dynamic
        && Load.overloads(taskSet.tasks(), taskSet.cores(), false);
  }
}
