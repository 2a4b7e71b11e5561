package org.stochrt.analysis.fp.heavytraffic;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.analysis.fp.InParallel;
import org.stochrt.api.Answers;
import org.stochrt.api.Details;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.Offer;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Option;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.service.BrownianModel;
import org.stochrt.api.service.ResponseSampler;
import org.stochrt.model.BrownianDemand;
import org.stochrt.model.Level;

/**
 * Zagalo, Abdeddaïm, Bar-Hen and Cucu-Grosjean, "Response time stochastic analysis for
 * fixed-priority stable real-time systems".
 *
 * <p>The demand W is {@link BrownianDemand}, the steady backlog π is {@link SteadyBacklog}, and the
 * first idle time I is {@link IdleTime}. A response time R of task k is the idle time of level k −
 * 1, started from π plus C for the long run, or from a synchronous release μ for the worst case.
 */
public final class HeavyTraffic implements ResponseSampler, BrownianModel {
  private static final Option<Formulas> FORMULAS =
      Option.choice(
          "formulas",
          "published follows the paper to the letter, in the file's unit",
          Formulas.CORRECTED);
  private static final Option<Double> EPSILON =
      Option.number("epsilon", "the chance of no idle time yet at the ε-idle time", 0, 1)
          .withDefault(1e-6);

  @Override
  public String name() {
    return "heavy-traffic";
  }

  @Override
  public String description() {
    return "Brownian approximation under fixed priority; sharp only near utilization 1";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(FORMULAS, EPSILON);
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(Feature.MARKOV_TIMES, Feature.CLOCKS);
  }

  private static HeavyLevel heavyLevel(Request request, Task task) {
    return new HeavyLevel(Level.of(request.taskSet(), task), request.options().get(FORMULAS));
  }

  @Override
  public Offer offer(Request request, Task task) {
    HeavyLevel level = heavyLevel(request, task);
    double work =
        (request.purpose() == Request.Purpose.FULL
                ? FixedPriorityCost.HEAVY_CURVE
                : FixedPriorityCost.HEAVY_MISS)
            .times(task.deadline().isPresent() ? 1 : 4);
    return level
        .refusal()
        .map(Offer::decline)
        .orElseGet(
            () ->
                level.hasWorstCase()
                    ? Offer.of(
                        Guarantee.APPROXIMATION, work, Question.LONG_RUN, Question.WORST_CASE)
                    : Offer.of(Guarantee.APPROXIMATION, work, Question.LONG_RUN));
  }

  /** A task's execution time, and the synchronous release of the tasks above it. */
  private record Start(Task task, Atoms own, Atoms higher) {}

  @Override
  public Answers analyze(Request request) {
    List<Start> starts = new ArrayList<>();
    Set<Task> wanted = new HashSet<>(request.tasks());
    Atoms higher = Atoms.ZERO;
    for (Task task : Level.inRankOrder(request.taskSet())) {
      request.checkCancelled();
      Atoms own = Atoms.of(task.execution());
      if (wanted.remove(task)) {
        starts.add(new Start(task, own, higher));
      }
      if (wanted.isEmpty()) {
        break;
      }
      higher = higher.plus(own);
    }
    var answers = Answers.builder();
    InParallel.forEach(
        request,
        starts,
        start -> {
          HeavyLevel level = heavyLevel(request, start.task());
          answers.add(start.task(), result(request, level, start, Question.LONG_RUN));
          if (level.hasWorstCase()) {
            answers.add(start.task(), result(request, level, start, Question.WORST_CASE));
          }
        });
    return answers.build();
  }

  private static Result result(Request request, HeavyLevel level, Start start, Question question) {
    var details =
        Details.builder().text("formulas", level.formulas().name().toLowerCase(Locale.ROOT));
    if (question == Question.LONG_RUN) {
      describeLevel(request, level, start, details);
    }
    Result.Builder result;
    if (level.isOverloaded()) {
      result = Result.approximation(question, start.task().execution().survival(0));
      if (level.mayShedLoad() || start.task().onMiss() == OnMiss.ABORT) {
        result.assume(
            "aborted jobs still count as load, so in an overloaded level every job misses");
      }
    } else {
      Atoms own = start.own().positive();
      var response =
          question == Question.LONG_RUN
              ? new HeavyResponse(start.task(), level.higherIdleTime(), level.backlogFound(), own)
              : new HeavyResponse(
                  start.task(),
                  level.higherIdleTime(),
                  SteadyBacklog.NONE,
                  start.higher().plus(own));
      result = Result.approximation(question, response.miss());
      details.time("unabortedMean", response.unabortedMean());
      if (request.purpose() == Request.Purpose.FULL) {
        result.responseTime(response.summary()).exceedance(response.curve());
      }
    }
    return result
        .details(details.build())
        .assume(
            "the demand of the higher tasks is a Brownian motion, which holds only near utilization"
                + " 1")
        .assume(
            question == Question.LONG_RUN
                ? "each job finds the steady backlog"
                : "the worst case is a synchronous release")
        .build();
  }

  private static void describeLevel(
      Request request, HeavyLevel level, Start start, Details.Builder details) {
    var processes = LevelProcesses.of(level, request.options().get(EPSILON));
    boolean stable = level.level().isStable();
    Atoms release = start.higher().plus(start.own());
    details
        .flag("stable", stable)
        .time("meanBacklog", processes.steady().map(SteadyBacklog::mean).orElse(Double.NaN))
        .time("meanIdleTime", stable ? release.mean() / processes.demand().drain() : Double.NaN)
        .time("maxIdleTime", release.expect(processes.idleTime()))
        .time("varianceRate", processes.demand().variance());
  }

  private static HeavyLevel applicable(Request request, Task task) {
    HeavyLevel level = heavyLevel(request, task);
    level
        .refusal()
        .ifPresent(
            reason -> {
              throw new InputException(
                  "heavy traffic does not apply to " + task + ": " + reason,
                  "simulate the task set instead");
            });
    return level;
  }

  @Override
  public void sample(
      Request request, Task task, Question question, long count, DoubleConsumer sink) {
    HeavyLevel level = applicable(request, task);
    if (question == Question.WORST_CASE && !level.hasWorstCase()) {
      throw new InputException(
          "the worst case of heavy traffic needs abort, and deadlines within the periods",
          "ask for long-run");
    }
    if (level.isOverloaded()) {
      throw new InputException(
          "the level of " + task + " is unstable, so its heavy-traffic response times are infinite",
          "lower the load, or simulate the task set");
    }
    DoubleSupplier draws = level.sampler(question, new SplittableRandom(request.seed()));
    for (long i = 0; i < count; i++) {
      if (i % 4096 == 0) {
        request.progress((double) i / count);
      }
      sink.accept(draws.getAsDouble());
    }
  }

  @Override
  public Processes level(Request request, Task task) {
    return LevelProcesses.of(applicable(request, task), request.options().get(EPSILON));
  }
}
