package org.stochrt.simulator.estimate;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.model.Level;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.rules.Platform;
import org.stochrt.simulator.SimulatorCost;
import org.stochrt.simulator.schedule.Scope;

/** How many jobs to simulate, and what each is expected to cost. */
public final class RunLength {
  /** The share of the budget that an automatic run plans to use. */
  private static final double SHARE_OF_BUDGET = 0.3;

  /** A guess, for a policy that does not say how often it decides. */
  private static final double DECISIONS_PER_JOB = 6;

  /** A run of a stated length may take this many times the work expected. */
  private static final double OVERRUN = 100;

  private RunLength() {}

  /** Returns the work after which a run of a stated length is given up. */
  static double allowance(Request request, double jobs) {
    return Math.max(request.budget(), OVERRUN * jobs * jobWork(request));
  }

  /** Returns why a schedule was given up. */
  static String reason(Work meter, Work.Exhausted signal) {
    return meter.ranOut() ? "the schedule takes too much work for each job" : signal.reason();
  }

  /** Returns the work that an automatic run plans to do. */
  static double allotted(Request request) {
    return SHARE_OF_BUDGET * request.budget();
  }

  /** Returns the most jobs of an automatic run, which the dearest policy of a comparison sets. */
  public static double affordableJobs(Request request) {
    return allotted(request)
        / compared(request).mapToDouble(RunLength::jobWork).max().orElseThrow();
  }

  /** Returns a request, and the same under each policy that it is compared with. */
  static Stream<Request> compared(Request request) {
    Set<String> wanted = request.tasks().stream().map(Task::name).collect(Collectors.toSet());
    return Stream.concat(
        Stream.of(request),
        request.alternatives().stream()
            .filter(set -> !set.equals(request.taskSet()))
            .map(
                set ->
                    Request.builder(set)
                        .tasks(
                            set.tasks().stream()
                                .filter(task -> wanted.contains(task.name()))
                                .toList())
                        .build())
            .filter(other -> Scope.of(other.taskSet(), other.tasks()).refusal().isEmpty()));
  }

  /** Each task of a request asks for this, and placing them all takes long. */
  private static final Map<Request, Double> JOB_WORK =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Returns the work expected for one job. */
  public static double jobWork(Request request) {
    return JOB_WORK.computeIfAbsent(request, RunLength::forecast);
  }

  private static double forecast(Request request) {
    Scope scope = Scope.of(request.taskSet(), request.tasks());
    Platform platform = scope.platform();
    double job = SimulatorCost.JOB.once() + SimulatorCost.TRACKED_JOB.times(scope.tracked().size());
    double decision =
        SimulatorCost.DECISION.once() + SimulatorCost.DECISION_CORE.times(platform.cores());
    List<Task> tasks = platform.tasks();
    double runs =
        tasks.stream()
                .mapToDouble(
                    task ->
                        (double) TaskTimes.steps(task).all().count()
                            / TaskTimes.steps(task).shapes().size()
                            / task.period().mean())
                .sum()
            / Level.rate(tasks);
    if (!(platform.ranking() instanceof Ranking.Dynamic ranking)) {
      return (scope.needsMachine(platform) || !platform.isPlain())
          ? job + runs * decision
          : job
              + (platform.ranking() instanceof Ranking.PerTask ? 0 : SimulatorCost.JOB_RANK.once());
    }
    double execution = Math.min(platform.cores(), Level.utilization(tasks)) / Level.rate(tasks);
    double decisions =
        ranking.turn() == Ranking.Dynamic.NEVER
            ? DECISIONS_PER_JOB
            : 2 + execution / Math.max(1, ranking.turn());
    return job
        + (decisions + runs - 1) * (decision + SimulatorCost.DECISION_TASK.times(tasks.size()));
  }

  /**
   * Returns whether the policy ranks a long backlog at each decision, whatever the run's length.
   */
  static boolean ranksBacklog(RunSetup setup) {
    return setup.workload.platform().reranks() && !setup.levels.isStable();
  }
}
