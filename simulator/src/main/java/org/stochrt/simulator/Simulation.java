package org.stochrt.simulator;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.stochrt.api.Answers;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.Offer;
import org.stochrt.api.Option;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.Level;
import org.stochrt.model.Work;
import org.stochrt.simulator.estimate.Estimator;
import org.stochrt.simulator.estimate.JoinedCores;
import org.stochrt.simulator.estimate.RunLength;
import org.stochrt.simulator.estimate.Starvation;
import org.stochrt.simulator.schedule.Schedule;
import org.stochrt.simulator.schedule.Scope;
import org.stochrt.simulator.schedule.Workload;

/**
 * Estimates long-run miss ratios by exact event simulation, under any policy and on any number of
 * cores. Intervals come from batch means; see Asmussen and Glynn, "Stochastic simulation:
 * algorithms and analysis".
 */
public final class Simulation implements ScheduleTracer {
  private enum Samples {
    INDEPENDENT,
    REPLAY
  }

  private static final Option<Long> JOBS =
      Option.count("jobs", "the jobs to count, over all tasks", 1, 1_000_000_000_000_000L);
  private static final Option<Samples> SAMPLES =
      Option.choice(
          "samples",
          "draw from each measured trace at random, or replay it in its order",
          Samples.INDEPENDENT);

  @Override
  public String name() {
    return "simulation";
  }

  @Override
  public String description() {
    return "runs the schedule job by job, under any policy, and gives 99% intervals";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(JOBS, SAMPLES);
  }

  @Override
  public Optional<Map<String, String>> replayOptions() {
    return Optional.of(Map.of(SAMPLES.name(), "replay"));
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(
        Feature.MARKOV_TIMES,
        Feature.STATEFUL_POLICY,
        Feature.LOCKS,
        Feature.SEQUENTIAL,
        Feature.TRIGGERS,
        Feature.STEPS,
        Feature.DROPPED_RELEASES,
        Feature.RESERVATIONS,
        Feature.PROCESSORS,
        Feature.CLOCKS,
        Feature.SWITCH_COSTS,
        Feature.WINDOWS,
        Feature.THREADS,
        Feature.RUN_TO_COMPLETION,
        Feature.DATA_AGE,
        Feature.CHAINS,
        Feature.BURSTS);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    Optional<String> refusal = Scope.of(request.taskSet(), List.of(task)).refusal();
    if (refusal.isPresent()) {
      return Offer.decline(refusal.get());
    }
    if (replays(request) && !Estimator.hasTrace(request.taskSet())) {
      return Offer.decline("no task that it competes with has a measured trace to replay");
    }
    if (needsNoRun(request)) {
      return Offer.of(Guarantee.ESTIMATE, work(request), Question.LONG_RUN);
    }
    double own = jobs(request) / Level.rate(request.taskSet().tasks()) / task.period().mean();
    boolean blind =
        request.purpose() == Request.Purpose.VERDICT
            && request.taskSet().objectives(task).isEmpty()
            && own * request.provenBound(task, Optional.empty()) < 1;
    Offer offer =
        own < 1 || blind
            ? Offer.decline(
                own < 1
                    ? "the run would end before a job of this task does; raise --effort or 'jobs'"
                    : "a bound shows that the run is too short to see a miss")
            : Offer.of(Guarantee.ESTIMATE, work(request), Question.LONG_RUN);
    return statedJobs(request).isPresent() ? offer : offer.refinable();
  }

  @Override
  public double work(Request request) {
    double work = needsNoRun(request) ? 0 : jobs(request) * RunLength.jobWork(request);
    double fixed = SimulatorCost.RESULT.times(request.taskSet().tasks().size());
    return work + Math.min(fixed, request.budget() / 2);
  }

  @Override
  public Answers analyze(Request request) {
    return needsNoRun(request)
        ? Starvation.answers(request, replays(request))
        : JoinedCores.estimate(request, replays(request), statedJobs(request));
  }

  @Override
  public void trace(Request request, Listener listener) {
    Scope scope = Scope.whole(request.taskSet());
    scope
        .refusal()
        .ifPresent(
            reason -> {
              throw new InputException(
                  "the schedule cannot be run: " + reason, "change the task set");
            });
    Schedule.report(
        new Workload(scope, replays(request), 0),
        request.seed(),
        new Work(request, Double.POSITIVE_INFINITY),
        listener);
  }

  private static boolean needsNoRun(Request request) {
    return statedJobs(request).isEmpty() && Starvation.isTotal(request, replays(request));
  }

  private static boolean replays(Request request) {
    return request.options().get(SAMPLES) == Samples.REPLAY;
  }

  private static OptionalDouble statedJobs(Request request) {
    return request.options().find(JOBS).stream().mapToDouble(n -> n * request.share()).findAny();
  }

  private static double jobs(Request request) {
    return statedJobs(request).orElseGet(() -> RunLength.affordableJobs(request));
  }
}
