package org.stochrt.analysis.dk.diazkim;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.Timeline;
import org.stochrt.analysis.dk.periodic.Truncation;
import org.stochrt.api.Rounding;
import org.stochrt.model.Work;
import org.stochrt.model.arithmetic.Mass;

/** One analysis of a workload, on one grid and rounded one way. */
final class Pass {
  /** Following late jobs may take this much, or as much as the steady state did. */
  private static final double SPARE_WORK = 1e9;

  private Pass() {}

  /**
   * Returns the outcome for each of some tasks, which share the steady backlog.
   *
   * @throws Work.Exhausted if it takes more work or memory than it may
   */
  static List<Responses.Outcome> run(
      LevelWorkload workload,
      PassForecast forecast,
      List<Integer> tasks,
      Precision precision,
      Rounding rounding,
      boolean withCurves,
      Expansions expansions,
      Work work) {
    var timeline = new Timeline(workload, work);
    work.charge(ExactCost.TRUNCATION.times(workload.tasks().size()));
    var truncation = new Truncation(workload, precision.tolerance());
    double operations =
        timeline.size() * workload.combinations() * (10 + forecast.walks(precision.tolerance()));
    var grid = new Grid(precision, rounding, precision.tolerance() / (10 * operations), work);
    var demands = new Demands(workload, truncation, grid, expansions);
    var walk = new JointWalk(timeline, grid, demands);
    JointMass steady =
        new StationaryBacklog(timeline, grid, walk, truncation, precision.tolerance()).solve();

    Map<Integer, Responses> responses = new LinkedHashMap<>();
    tasks.forEach(i -> responses.put(i, new Responses(timeline, grid, walk, i, withCurves)));
    List<Timeline.Subject> jobs = timeline.subjects(tasks, work);
    double spare = Math.min(work.left() / 3, Math.max(SPARE_WORK, work.spent())) / jobs.size();
    JointMass idleAt = steady;
    int instant = 0;
    for (Timeline.Subject job : jobs) {
      idleAt = walk.backlog(idleAt, walk.backlogRoute(instant, job.start()));
      instant = job.start();
      requireNonNull(responses.get(job.task())).add(job, idleAt, truncation, spare);
    }
    double meanBacklog = steady.sum(Mass::moment) * precision.step();
    return responses.values().stream()
        .map(task -> task.outcome(meanBacklog, steady.parts()))
        .toList();
  }
}
