package org.stochrt.engine.predict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.Distribution;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Trace;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.engine.Finding;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.run.GatheredFindings;
import org.stochrt.engine.run.Runner;
import org.stochrt.model.Interval;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.Discrete;

/** Replays the traces of one core. Separate runs are replayed apart, and then pooled. */
final class Replays {
  private record Pass(TaskSet core, double weight) {}

  private final Session session;
  private final TaskSet core;
  private final Method method;
  private final List<Pass> passes;

  /** Prepares the replay by a method that has the options for it. */
  Replays(Session session, TaskSet core, Method method) {
    this.session = session;
    this.core = core;
    this.method = method;
    Optional<Trace> most =
        SampleSource.of(core.joined()).stream()
            .flatMap(source -> source.inOrder().stream())
            .max(Comparator.comparingInt(trace -> trace.runs().size()))
            .filter(trace -> trace.runs().size() > 1);
    passes =
        most.map(
                trace ->
                    IntStream.range(0, trace.runs().size())
                        .mapToObj(
                            run ->
                                new Pass(
                                    SampleSource.replace(core, source -> run(source, run)),
                                    (double) trace.runs().get(run).length() / trace.length()))
                        .toList())
            .orElse(List.of(new Pass(core, 1)));
  }

  /** Returns whether a method has the options that make it replay. */
  static boolean isReplay(Method method) {
    List<String> given =
        List.of(method.options().toString().toLowerCase(Locale.ROOT).split(",", -1));
    return PluginFaults.guard(method.analyzer(), method.analyzer()::replayOptions)
        .filter(typed -> typed.entrySet().stream().map(Object::toString).allMatch(given::contains))
        .isPresent();
  }

  private static Distribution run(SampleSource source, int index) {
    return source
        .inOrder()
        .map(Trace::runs)
        .filter(runs -> runs.size() > 1)
        .map(runs -> Discrete.of(runs.get(index % runs.size())))
        .orElse(source.times());
  }

  /** Adds the replay of some tasks to their findings, with a share of the core's work. */
  void run(List<Task> tasks, GatheredFindings gathered, double share) {
    if (passes.size() == 1) {
      var runner = new Runner(session, core, gathered, share);
      runner.offerAndRun(method, tasks, runner.budget());
      return;
    }
    List<GatheredFindings> each = new ArrayList<>();
    for (Pass pass : passes) {
      var own = new GatheredFindings();
      var runner = new Runner(session, pass.core, own, share * pass.weight);
      runner.offerAndRun(method, SampleSource.counterparts(pass.core, tasks), runner.budget());
      own.faults().forEach(gathered::fault);
      tasks.forEach(
          task -> own.skipped(task).forEach(skip -> gathered.skip(task, method, skip.reason())));
      each.add(own);
    }
    for (Subject subject : Subject.all(core, tasks)) {
      List<Result> results =
          each.stream()
              .flatMap(own -> subject.findings(own).stream().limit(1))
              .map(Finding::result)
              .toList();
      if (results.size() == passes.size()) {
        subject.add(gathered, Finding.of(method.label(), pooled(results)));
      }
    }
  }

  private Result pooled(List<Result> runs) {
    Interval miss =
        pooled(
            run -> new Interval(runs.get(run).miss(), runs.get(run).low(), runs.get(run).high()));
    var result =
        Result.estimate(Question.LONG_RUN, miss.value(), miss.low(), miss.high())
            .replay()
            .assume("each run repeats for ever on its own, in its recorded order")
            .details(Details.builder().count("runs", runs.size()).build());
    runs.stream().flatMap(run -> run.warnings().stream()).distinct().forEach(result::warn);
    List<Curve> curves = runs.stream().flatMap(run -> Curves.of(run).stream()).toList();
    if (curves.size() == runs.size()) {
      Curve curve = Curves.over(curves, time -> pooled(run -> Curves.at(curves.get(run), time)));
      double mean =
          weighted(
              run ->
                  runs.get(run)
                      .responseTime()
                      .map(times -> times.mean().orElse(Double.NaN))
                      .orElse(Double.NaN));
      result
          .exceedance(curve)
          .responseTime(ResponseTime.of(mean, level -> Curves.quantile(curve, level)));
    }
    return result.build();
  }

  /** The runs' errors are independent, so their squares add. */
  private Interval pooled(IntFunction<Interval> run) {
    double value = Math.min(1, weighted(i -> run.apply(i).value()));
    ToDoubleFunction<ToDoubleFunction<Interval>> error =
        end ->
            Math.sqrt(
                weighted(
                    i ->
                        passes.get(i).weight
                            * Math.pow(end.applyAsDouble(run.apply(i)) - run.apply(i).value(), 2)));
    return new Interval(
        value,
        Math.max(0, value - error.applyAsDouble(Interval::low)),
        Math.min(1, value + error.applyAsDouble(Interval::high)));
  }

  private double weighted(IntToDoubleFunction figure) {
    return IntStream.range(0, passes.size())
        .mapToDouble(i -> passes.get(i).weight * figure.applyAsDouble(i))
        .sum();
  }

  /** Returns each task's misses in one pass through the longest trace of each run. */
  Map<Task, Clusters> clusters(List<Task> tasks) {
    Map<Task, Clusters> clusters = new HashMap<>();
    tasks.forEach(task -> clusters.put(task, new Clusters()));
    if (!(method.analyzer() instanceof ScheduleTracer tracer)) {
      return clusters;
    }

    for (Pass pass : passes) {
      Request request = session.seenBy(method, session.request(pass.core).build());
      double longest =
          SampleSource.of(request.taskSet().joined()).stream()
              .filter(source -> source.trace().isPresent())
              .mapToDouble(source -> source.task().offset() + source.duration())
              .max()
              .orElse(0);
      double rate = Level.rate(request.taskSet().joined());
      var log =
          new MissLog(Math.min(longest, pass.weight * Budgets.loggedJobs(request.budget()) / rate));
      try {
        tracer.trace(request, log);
      } catch (InputException e) {
        // The replay itself has declined for the same reason, and says so.
        continue;
      }
      clusters.forEach((task, own) -> log.addTo(own, task));
    }
    return clusters;
  }
}
