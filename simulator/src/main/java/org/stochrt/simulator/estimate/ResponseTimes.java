package org.stochrt.simulator.estimate;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.stochrt.api.Request;
import org.stochrt.model.Work;
import org.stochrt.simulator.draw.Seeds;
import org.stochrt.simulator.schedule.Outcomes;
import org.stochrt.simulator.schedule.Schedule;

/** The response times of some long schedules after their warm-up, job by job. */
public final class ResponseTimes {
  private final Request request;
  private final RunSetup setup;
  private final RunLayout layout;
  private final boolean stated;
  private final double allowance;
  private final DoubleAdder done = new DoubleAdder();

  /**
   * Plans about {@code jobs} jobs, in no more than {@code most} replications.
   *
   * @param stated whether the user asked for that many, and so may pass the budget
   */
  public ResponseTimes(Request request, double jobs, boolean stated, int most) {
    this.request = request;
    this.stated = stated;
    setup = new RunSetup(request, false, jobs, 1);
    int replications = Math.min(setup.replications, Integer.highestOneBit(Math.max(1, most)));
    double span = Math.ceil(jobs / setup.rate);
    layout =
        new RunLayout(
            replications,
            1,
            Math.ceil(Math.min(span / replications, setup.settling())),
            span,
            true);
    allowance = (stated ? RunLength.allowance(request, jobs) : request.budget()) / replications;
  }

  /** Returns the number of replications, which may run side by side. */
  public int replications() {
    return layout.replications();
  }

  /**
   * Runs one replication, and gives each task's response times to its own sink.
   *
   * @param sinks by the task's place in the list
   * @return the reason for each task whose response times are not to be used
   */
  public Map<Integer, String> run(int replication, Map<Integer, DoubleConsumer> sinks) {
    var meter = new Work(request, allowance);
    long seed = replication == 0 ? request.seed() : Seeds.child(request.seed(), replication);
    var schedule =
        new Schedule(
            setup.workload, seed, setup.start(layout, replication, 0), setup.capacity(true), meter);
    double[] reported = {0};
    Map<Integer, String> refusals = new HashMap<>();
    try {
      schedule.run(layout.warmUp(), outcomes -> {});
      schedule.run(
          Math.ceil(layout.length()),
          outcomes -> {
            sinks.forEach((task, sink) -> pass(outcomes, task, sink));
            done.add(schedule.elapsed() - reported[0]);
            reported[0] = schedule.elapsed();
            request.progress(Math.min(1, done.sum() / layout.total()));
          });
    } catch (Work.Exhausted e) {
      sinks
          .keySet()
          .forEach(
              task ->
                  refusals.put(
                      task,
                      RunLength.reason(meter, e) + (stated ? "" : "; state 'jobs' to allow more")));
    }
    for (int task : sinks.keySet()) {
      if (IntStream.range(0, setup.tasks.size())
          .anyMatch(
              other -> setup.levels.isInLevel(other, task) && schedule.backlog().wasShed(other))) {
        refusals.put(task, "too many late jobs wait at once");
      } else if (LevelLoads.settling(setup.levels.memory(task)) > layout.length()) {
        refusals.putIfAbsent(
            task, "the run is too short for this load to settle; raise --effort or 'jobs'");
      }
    }
    return refusals;
  }

  private static void pass(Outcomes outcomes, int task, DoubleConsumer sink) {
    for (int job = outcomes.start(task); job < outcomes.start(task + 1); job++) {
      if (outcomes.hasEnded(job)) {
        sink.accept((double) outcomes.response(job));
      }
    }
  }
}
