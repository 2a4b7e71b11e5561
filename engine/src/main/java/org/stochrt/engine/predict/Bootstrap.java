package org.stochrt.engine.predict;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.stochrt.api.Answers;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.run.AnalyzerCall;
import org.stochrt.engine.run.ProgressRelay;
import org.stochrt.model.BrownianDemand;
import org.stochrt.model.Influence;
import org.stochrt.model.Interval;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.measured.FittedTimes;

/** Models that the samples of a core could as well have come from, each with a short estimate. */
final class Bootstrap {
  /**
   * The draws are too few for the 99% limits, so these are extended from the 10% and 90% points.
   */
  private static final double DECILE = 0.1;

  private static final double EXTENSION = Interval.Z / 1.2815515655446;

  private record Draw(
      Map<Discrete, FittedTimes> models, TaskSet core, Map<Subject, Result> results) {
    Optional<Result> result(Subject subject) {
      return Optional.ofNullable(results.get(subject));
    }
  }

  private final TaskSet core;
  private final List<Draw> draws;
  private final Draw worst;

  /** Redraws the measured sources among those given, and asks a method about some subjects. */
  Bootstrap(
      Session session,
      TaskSet core,
      Map<Discrete, FittedTimes> fitted,
      List<Subject> subjects,
      Method method) {
    this.core = core;
    Request whole = session.request(core).build();
    int count = Budgets.BOOTSTRAP_MODELS;
    List<Task> tasks = subjects.stream().map(Subject::task).distinct().toList();
    long[] seeds = new SplittableRandom(whole.seed()).longs(count).toArray();
    draws =
        whole.inParallel(
            count,
            index -> {
              var random = new SplittableRandom(seeds[index]);
              Map<Discrete, FittedTimes> models = new HashMap<>();
              fitted.forEach(
                  (times, model) ->
                      models.put(
                          times, times.measurement().isPresent() ? model.redrawn(random) : model));
              TaskSet changed =
                  SampleSource.replace(
                      core,
                      source ->
                          Optional.ofNullable(models.get(source.times()))
                              .map(FittedTimes::inTicks)
                              .orElse(source.times()));
              Request request =
                  session
                      .request(changed)
                      .tasks(SampleSource.counterparts(changed, tasks))
                      .seed(random.nextLong())
                      .budget(Budgets.eachBootstrapModel(whole.budget()))
                      .purpose(
                          whole.purpose() == Request.Purpose.FULL
                              ? Request.Purpose.FULL
                              : Request.Purpose.MISS)
                      .monitor(new ProgressRelay(session.settings.monitor(), null))
                      .build();
              Answers answers =
                  PluginFaults.guard(
                      method.analyzer(),
                      () -> {
                        var offers = new AnalyzerCall(session, method, request);
                        List<Task> accepted =
                            request.tasks().stream()
                                .filter(task -> offers.offer(task).refusal().isEmpty())
                                .toList();
                        return accepted.isEmpty()
                            ? Answers.builder().build()
                            : new AnalyzerCall(
                                    session, method, request.toBuilder().tasks(accepted).build())
                                .analyze();
                      });
              Map<Subject, Result> results = new HashMap<>();
              subjects.forEach(
                  subject ->
                      subject
                          .result(changed, answers)
                          .ifPresent(result -> results.put(subject, result)));
              return new Draw(models, changed, results);
            });
    worst = worst(subjects);
  }

  /**
   * Returns the draw that ranks highest over all subjects. Where no miss is seen, the slowest decay
   * of the backlog counts.
   */
  private Draw worst(List<Subject> subjects) {
    Map<TaskSet, Double> decays = new HashMap<>();
    draws.forEach(
        draw -> {
          BrownianDemand demand = BrownianDemand.corrected(draw.core.joined());
          decays.put(
              draw.core,
              (Influence.cores(core).size() * core.cores() - demand.drift()) / demand.variance());
        });
    double[] ranks = new double[draws.size()];
    for (Subject subject : subjects) {
      double[] misses =
          draws.stream().mapToDouble(draw -> miss(draw, subject).orElse(0.0)).toArray();
      List<Integer> order =
          IntStream.range(0, ranks.length)
              .boxed()
              .sorted(
                  Comparator.comparingDouble((Integer i) -> misses[i])
                      .thenComparingDouble(i -> -decays.getOrDefault(draws.get(i).core, 0.0)))
              .toList();
      IntStream.range(0, ranks.length).forEach(rank -> ranks[order.get(rank)] += rank);
    }
    return draws.get(
        IntStream.range(0, ranks.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> ranks[i]))
            .orElseThrow());
  }

  private static Optional<Double> miss(Draw draw, Subject subject) {
    return draw.result(subject).map(Result::miss);
  }

  /** Returns the worst draw, with the share that no sample shows at some value beyond them all. */
  TaskSet cautious(ToLongFunction<SampleSource> unseen) {
    return SampleSource.replace(
        core,
        source ->
            Optional.ofNullable(worst.models.get(source.times()))
                .map(model -> model.inTicks(source.unseenShare(), unseen.applyAsLong(source)))
                .orElse(source.times()));
  }

  /**
   * Returns the 99% range of a figure over the draws, around its value in the worst one. A draw
   * without the figure could have any.
   */
  Interval range(Subject subject, Function<Result, Optional<Double>> figure) {
    Function<Draw, Optional<Double>> of = draw -> draw.result(subject).flatMap(figure);
    double[] lows =
        draws.stream().mapToDouble(draw -> of.apply(draw).orElse(0.0)).sorted().toArray();
    double[] highs =
        draws.stream().mapToDouble(draw -> of.apply(draw).orElse(1.0)).sorted().toArray();
    return new Interval(
        of.apply(worst).orElse(0.0),
        Math.min(lows[0], extended(lows, DECILE)),
        Math.max(highs[highs.length - 1], extended(highs, 1 - DECILE)));
  }

  /** Takes the log-odds as normal on one side of the median. */
  private static double extended(double[] sorted, double level) {
    double median = sorted[sorted.length / 2];
    double decile = sorted[(int) Math.round(level * (sorted.length - 1))];
    if (Math.min(median, decile) == 0 || Math.max(median, decile) == 1) {
      return decile;
    }
    double odds = median / (1 - median);
    odds *= Math.pow(decile / (1 - decile) / odds, EXTENSION);
    return odds / (1 + odds);
  }
}
