package org.stochrt.simulator.rare;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.stochrt.api.Answers;
import org.stochrt.api.Chain;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.Objective;
import org.stochrt.api.Offer;
import org.stochrt.api.Option;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.simulator.SimulatorCost;

/**
 * Estimates misses that no plain run would see, by importance sampling on the ordinary simulator.
 * It mixes one exponential tilt for each way to miss, as in Sadowsky and Bucklew, "On large
 * deviations theory and asymptotically efficient Monte Carlo estimation".
 */
public final class RareEvent implements ScheduleTracer {
  private static final Option<Long> SAMPLES =
      Option.count("samples", "weighted schedules to draw for each task", 1, 1_000_000_000_000L);

  /** The most work for one task, and the least that is worth starting, in samples. */
  private static final double USUAL_SAMPLES = 200_000;

  private static final double FEWEST_SAMPLES = 2_000;
  private static final double MOST_WORK = 2.5e9;

  private static final String UNBOUNDED =
      "the load is too near 1, or a tail too heavy, for busy periods to be bounded; use simulation";

  /** Creates the analyzer. */
  public RareEvent() {}

  @Override
  public String name() {
    return "rare-event";
  }

  @Override
  public String description() {
    return "importance sampling with capped weights: 99% intervals for misses of 1e-9 and far"
        + " below";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(SAMPLES);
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
        Feature.RESERVATIONS,
        Feature.PROCESSORS,
        Feature.CHAINS);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    return InterferingJobs.refusal(request.taskSet(), task, Optional.empty())
        .map(Offer::decline)
        .orElseGet(
            () -> Offer.of(Guarantee.ESTIMATE, work(request, task), Question.LONG_RUN).refinable())
        .forRareMisses();
  }

  /** Returns a task's share of the budget, within what is useful and what is needed. */
  private static double work(Request request, Task task) {
    List<Task> tasks = Influence.on(request.taskSet(), task);
    double span = InterferingJobs.span(tasks, task);
    double each =
        SimulatorCost.GIVEN_JOBS.once()
            + (tasks.size() + span * Level.rate(tasks))
                * (SimulatorCost.TILTED_JOB.once() + SimulatorCost.JOB.once());
    double share =
        Math.min(
            Math.max(MOST_WORK, request.budget() / 4), request.budget() / request.tasks().size());
    // Each cell of each state is tilted in some 150 ways before the first sample.
    double tilting =
        SimulatorCost.TILTED_CELL.times(
            150
                * tasks.stream()
                    .flatMap(other -> TiltedWork.modulation(other).states().stream())
                    .flatMapToDouble(TiltableTime::tables)
                    .map(bins -> 30 + Math.min(CellTable.MOST_CELLS, bins))
                    .sum());
    return Math.max(
        tilting + FEWEST_SAMPLES * each,
        Math.min(share, USUAL_SAMPLES * each * Math.max(1, request.budget() / MOST_WORK)));
  }

  @Override
  public Answers analyze(Request request) {
    var answers = Answers.builder();
    Map<Task, TiltedWork> works = new ConcurrentHashMap<>();
    for (int i = 0; i < request.tasks().size(); i++) {
      request.progress((double) i / request.tasks().size());
      Task task = request.tasks().get(i);
      run(request, task, Optional.empty(), works)
          .ifPresentOrElse(
              run -> answers.add(task, run.result()), () -> answers.decline(task, UNBOUNDED));
      for (Objective objective : request.taskSet().objectives(task)) {
        if (objective instanceof Chain chain && understands().contains(chain.feature())) {
          Optional<Chain> asked = Optional.of(chain);
          Influence.refusal(this, request.taskSet(), Influence.on(request.taskSet(), task, chain))
              .or(() -> InterferingJobs.refusal(request.taskSet(), task, asked))
              .ifPresentOrElse(
                  reason -> answers.decline(task, chain, reason),
                  () ->
                      run(request, task, asked, works)
                          .ifPresentOrElse(
                              run -> answers.add(task, chain, run.result()),
                              () -> answers.decline(task, chain, UNBOUNDED)));
        }
      }
    }
    return answers.build();
  }

  private static Optional<WeightedRun> run(
      Request request, Task task, Optional<Chain> chain, Map<Task, TiltedWork> works) {
    var interference =
        new InterferingJobs(
            request.taskSet(), task, chain, other -> works.computeIfAbsent(other, TiltedWork::new));
    List<Lookback> lookback = Lookback.of(interference);
    if (!lookback.stream().allMatch(Lookback::isFinite)) {
      return Optional.empty();
    }
    double work =
        chain.isPresent()
            ? Math.max(
                work(request, task), Math.min(MOST_WORK, request.budget() / request.tasks().size()))
            : work(request, task);
    var screening = new Screening(request, interference, lookback, work);
    Optional<Long> stated = request.options().find(SAMPLES);
    return Optional.of(
        new WeightedRun(request, screening)
            .sample(
                stated.orElse(1 + (long) (work / 2 / screening.sampleWork)), stated.isPresent()));
  }

  @Override
  public boolean showsMiss() {
    return true;
  }

  @Override
  public void trace(Request request, Listener listener) {
    Task task = request.tasks().get(0);
    List<Task> all = Influence.on(request.taskSet(), task);
    InterferingJobs.refusal(request.taskSet(), task, Optional.empty())
        .or(
            () ->
                Optional.of("it does not show steps, triggers or reservations")
                    .filter(unused -> !Family.needed(all).isEmpty()))
        .ifPresent(
            reason -> {
              throw new InputException(
                  "rare-event cannot show a miss of " + task + ": " + reason,
                  "leave out --analyzer");
            });
    if (!run(
            request.toBuilder().tasks(List.of(task)).purpose(Request.Purpose.MISS).build(),
            task,
            Optional.empty(),
            new ConcurrentHashMap<>())
        .map(run -> run.report(listener))
        .orElse(false)) {
      throw new InputException(
          "no sample had a miss of " + task,
          "choose a task that can miss with --task, or raise 'samples'");
    }
  }
}
