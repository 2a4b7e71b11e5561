package org.stochrt.simulator.estimate;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.stochrt.api.Request;
import org.stochrt.model.Work;
import org.stochrt.simulator.schedule.Outcomes;
import org.stochrt.simulator.schedule.Schedule;

/** The response times of one long schedule after its warm-up, job by job. */
public final class ResponseTimes {
  private ResponseTimes() {}

  /**
   * Runs about {@code jobs} jobs, and gives each task's response times to its own sink.
   *
   * @param stated whether the user asked for that many, and so may pass the budget
   * @param sinks by the task's place in the list
   * @return the reason for each task whose response times are not to be used
   */
  public static Map<Integer, String> run(
      Request request, double jobs, boolean stated, Map<Integer, DoubleConsumer> sinks) {
    var setup = new Setup(request, false, jobs);
    double span = Math.ceil(jobs / setup.rate);
    double warmUp = Math.ceil(Math.min(span, setup.settling()));
    var meter = new Work(request, stated ? RunLength.allowance(request, jobs) : request.budget());
    long[] first = setup.firstReleases(new Plan(1, warmUp, span, true), 0);
    var schedule = new Schedule(setup.workload, request.seed(), first, setup.capacity(true), meter);
    Map<Integer, String> refusals = new HashMap<>();
    try {
      schedule.run(warmUp, outcomes -> {});
      schedule.run(
          span,
          outcomes -> {
            sinks.forEach((task, sink) -> pass(outcomes, task, sink));
            request.progress(schedule.elapsed() / (warmUp + span));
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
      if (IntStream.range(0, first.length)
          .anyMatch(
              other -> setup.levels.isInLevel(other, task) && schedule.backlog().wasShed(other))) {
        refusals.put(task, "too many late jobs wait at once");
      } else if (Levels.settling(setup.levels.memory(task)) > span) {
        refusals.putIfAbsent(task, "the run is too short for this load to settle; raise 'jobs'");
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
