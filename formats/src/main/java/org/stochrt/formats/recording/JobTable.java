package org.stochrt.formats.recording;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSpec;

/** Gathers a task's jobs by their shape, and gives their times as traces in microseconds. */
final class JobTable {
  private static final double MICROSECOND = 1000;

  private record Shape(int number, List<Step<LongColumn>> steps) {}

  private final TracedTask task;
  private final Map<List<Object>, Shape> shapes = new LinkedHashMap<>();
  private final LongColumn order = new LongColumn();

  /**
   * Takes a row for each slot, so that the jobs of one moment stay together in a replay.
   *
   * @param drops whether the model drops releases. If not, a slot's work is in the job before it.
   */
  JobTable(TracedTask task, JobSteps steps, boolean drops, long resolution) {
    this.task = task;
    TracedJobs jobs = task.jobs;
    List<Step<Long>> usual = List.of(Step.timed(Step.Kind.RUN, resolution));
    List<Step<Long>> slight = usual;
    for (int job = 0; job < jobs.size(); job++) {
      switch (jobs.kind(job)) {
        case SEEN -> {
          List<Step<Long>> own = steps.of(job);
          usual = job + 1 < jobs.size() && jobs.kind(job + 1) == TracedJobs.Kind.SEEN ? own : usual;
          add(own);
        }
        case MERGED -> add(slight);
        case DROPPED -> add(drops ? usual : slight);
        case UNKNOWN -> add(usual.stream().filter(step -> step.kind().isTimed()).toList());
      }
    }
  }

  private void add(List<Step<Long>> steps) {
    List<Object> key = new ArrayList<>();
    steps.forEach(step -> Collections.addAll(key, step.kind(), step.name()));
    Shape shape =
        shapes.computeIfAbsent(
            key,
            unused ->
                new Shape(
                    shapes.size() + 1,
                    steps.stream().map(step -> step.map(time -> new LongColumn())).toList()));
    order.add(shape.number);
    for (int i = 0; i < steps.size(); i++) {
      if (steps.get(i).kind().isTimed()) {
        shape.steps.get(i).time().orElseThrow().add(steps.get(i).time().orElseThrow());
      }
    }
  }

  /** Starts the task, with an execution time if its jobs only run. */
  TaskSpec.Builder spec() {
    List<Step<LongColumn>> first = shapes.values().iterator().next().steps;
    if (shapes.size() == 1 && first.size() == 1) {
      return TaskSpec.signalled(
          task.name,
          samples(trace(task.jobs, job -> true, first.get(0).time().orElseThrow()::get)));
    }
    return TaskSpec.builder(
        task.name,
        Steps.table(
            shapes.values().stream()
                .map(
                    shape ->
                        shape.steps.stream()
                            .map(
                                step ->
                                    step.<DistributionSpec>map(
                                        times ->
                                            samples(
                                                Trace.of(
                                                    times.stream()
                                                        .mapToDouble(time -> time / MICROSECOND)
                                                        .toArray()))))
                            .toList())
                .toList(),
            Trace.of(order.stream().asDoubleStream().toArray())));
  }

  /** Returns a time of some jobs, with a run for each part that follows lost events. */
  static Trace trace(TracedJobs jobs, IntPredicate chosen, IntToLongFunction nanoseconds) {
    List<Trace> runs = new ArrayList<>();
    for (int from = 0, to; from < jobs.size(); from = to) {
      to = jobs.runStarts.nextSetBit(from + 1);
      to = to < 0 ? jobs.size() : Math.min(to, jobs.size());
      double[] samples =
          IntStream.range(from, to)
              .filter(chosen)
              .mapToDouble(job -> nanoseconds.applyAsLong(job) / MICROSECOND)
              .toArray();
      if (samples.length > 0) {
        runs.add(Trace.of(samples));
      }
    }
    return Trace.ofRuns(runs);
  }

  static DistributionSpec.Samples samples(Trace trace) {
    return DistributionSpec.samples(trace, Unit.US);
  }
}
