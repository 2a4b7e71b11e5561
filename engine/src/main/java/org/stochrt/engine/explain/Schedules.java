package org.stochrt.engine.explain;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.load.Method;

/** Runs the schedules of one task set on its exact view. The same settings give the same jobs. */
public record Schedules(Stochrt engine, TaskSetSpec spec, Settings settings) {
  /** Returns the cores, in the ticks that their jobs have. */
  public List<TaskSet> cores() {
    return engine.inTicks(spec, settings.withExactTime());
  }

  /** Passes on each core's first jobs, of those released before an instant. */
  public void jobs(ToLongFunction<TaskSet> count, long until, Consumer<ScheduledJob> sink) {
    follow(core -> new JobCollector(count.applyAsLong(core), until, sink));
  }

  /** Passes on all jobs of some tasks' cores that are released before an instant. */
  void jobs(List<Task> tasks, long until, Consumer<ScheduledJob> sink) {
    Set<String> labels = tasks.stream().map(Task::core).collect(Collectors.toSet());
    jobs(core -> labels.contains(core.tasks().get(0).core()) ? Long.MAX_VALUE : 0, until, sink);
  }

  void follow(Function<TaskSet, ScheduleTracer.Listener> listeners) {
    engine.simulate(spec, settings.withExactTime(), listeners);
  }

  /** Returns the same with each trace in its recorded order, if an analyzer can do that. */
  public Schedules replaying() {
    return Method.replay(engine.extensions().analyzers())
        .map(method -> with(settings.withAnalyzers(method.label())))
        .orElse(this);
  }

  Schedules with(Settings others) {
    return new Schedules(engine, spec, others);
  }
}
