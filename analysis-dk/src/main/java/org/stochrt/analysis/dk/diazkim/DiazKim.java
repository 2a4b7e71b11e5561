package org.stochrt.analysis.dk.diazkim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.stochrt.analysis.dk.periodic.Lateness;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.PeriodicModel;
import org.stochrt.analysis.dk.periodic.Timeline;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.Offer;
import org.stochrt.api.Option;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.model.Level;
import org.stochrt.model.Work;

/**
 * The stationary backlog and response times of periodic tasks.
 *
 * <p>Díaz et al., "Stochastic analysis of periodic real-time systems", and Kim et al., "An exact
 * stochastic analysis of priority-driven periodic real-time systems and its approximations". Their
 * backlog chain is {@link StationaryBacklog}; convolving and shrinking is {@link Walk#backlog};
 * splitting, convolving and merging is {@link Walk#preempt}; and a job's {@link
 * Timeline.Subject#start()} is the release of what they call its ground job: the latest one at
 * which all pending work outranks it. A reserved task is analysed through its {@link
 * ReservedSupply}.
 */
public final class DiazKim implements Analyzer {
  private static final Option<Time> GRID =
      Option.time("grid", "the step to which times are rounded; by default the finest affordable");

  private static final Option<Boolean> BACKLOG =
      Option.flag("backlog", "add the chance of exceeding each backlog at a hyper-period's start");

  /** A grid that is asked for may pass the budget, but not take hours. */
  private static final double MOST_WORK = 2e12;

  private static final double MOST_COMBINATIONS = 1 << 16;

  /** Creates the analyzer. */
  public DiazKim() {}

  @Override
  public String name() {
    return "diaz-kim";
  }

  @Override
  public String description() {
    return "response times of periodic tasks by convolution: exact, or a lower and an upper bound";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(GRID, BACKLOG);
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(Feature.MARKOV_TIMES, Feature.RESERVATIONS);
  }

  @Override
  public boolean dependsOnOrder(Request request, Task task) {
    return PeriodicModel.dependsOnOrder(request.taskSet());
  }

  private static OptionalLong grid(Request request) {
    Optional<Time> grid = request.options().find(GRID);
    if (grid.isEmpty()) {
      return OptionalLong.empty();
    }
    long ticks = request.taskSet().timebase().ticks(grid.get(), Rounding.UP);
    if (ticks <= 0) {
      throw new InputException("the grid of diaz-kim is not above 0", "give a time, or auto");
    }
    return OptionalLong.of(ticks);
  }

  private static double budget(Request request) {
    return grid(request).isPresent() ? MOST_WORK : request.budget();
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    Level level = Level.of(request.taskSet(), task);
    if (task.reservation().isEmpty()) {
      return offer(request, level);
    }
    Optional<String> refusal = ReservedSupply.refusal(level);
    if (refusal.isPresent()) {
      return Offer.decline(refusal.get());
    }
    var reserved = new ReservedTask(level);
    return reserved.offer(each -> offer(request, each));
  }

  private static Offer offer(Request request, Level level) {
    return PeriodicModel.refusal(level)
        .map(Offer::decline)
        .orElseGet(() -> offer(request, level, LevelWorkload.of(level)));
  }

  private static Offer offer(Request request, Level level, LevelWorkload workload) {
    Task task = level.task();
    if (workload.isBalanced()) {
      return Offer.decline(
          "the mean utilization is exactly 1 with times that hardly vary or make up for each other;"
              + " use state-space or simulation");
    }
    if (workload.combinations() > MOST_COMBINATIONS) {
      return Offer.decline(
          String.format(
              Locale.ROOT,
              "the Markov times have %.3g combinations of states; use loynes or simulation",
              workload.combinations()));
    }
    var lateness = new Lateness(level.taskSet(), new Work(request, Rounds.SCREENING_WORK));
    boolean neverLate = lateness.isNeverLate(task);
    Guarantee best =
        neverLate || lateness.abortingTask(workload, task).isEmpty()
            ? Guarantee.EXACT
            : Guarantee.BOUND;
    if (workload.regime() == LevelWorkload.Regime.UNSTABLE) {
      return Offer.of(best, Rounds.SCREENING_WORK, Question.LONG_RUN);
    }
    OptionalLong grid = grid(request);
    var forecast = new PassForecast(request, workload, List.of(workload.tasks().indexOf(task)));
    long finest = Refinement.finest(workload, grid);
    double budget = budget(request);
    double thorough = forecast.work(Precision.thorough(finest));
    if (Refinement.startsThorough(request, thorough, budget)) {
      boolean exact = neverLate || finest == workload.lattice();
      return Offer.of(exact ? best : Guarantee.BOUND, thorough, Question.LONG_RUN);
    }
    long coarsest = grid.isPresent() ? finest : forecast.coarsest();
    double least =
        forecast.work(
            workload.isModulated() ? Precision.shallow(coarsest) : Precision.rough(coarsest));
    if (least > budget && !neverLate) {
      return grid.isPresent()
          ? Offer.decline("the grid is too fine for the hyper-period; give a coarser one, or auto")
          : tooLong(workload, least);
    }
    double fine = forecast.work(Precision.rough(finest));
    Offer offer =
        Offer.of(
            neverLate ? best : Guarantee.BOUND,
            Math.min(neverLate ? Math.min(budget, Refinement.CURVE_WORK) : budget, fine),
            Question.LONG_RUN);
    // The tasks share the budget, so one that would fit alone may still come short.
    return fine * request.tasks().size() > budget && !neverLate ? offer.refinable() : offer;
  }

  private static Offer tooLong(LevelWorkload workload, double work) {
    if (workload.isModulated()) {
      Offer refusal =
          Offer.decline(
              String.format(
                  Locale.ROOT,
                  "the bursts of %.0f combinations of states over %.0f jobs take too much work; use"
                      + " simulation%s",
                  workload.combinations(),
                  workload.jobs(),
                  Double.isFinite(work) ? ", or give more effort" : ""));
      return Double.isFinite(work) ? refusal.refinable() : refusal;
    }
    String cause =
        String.format(
            Locale.ROOT,
            "the hyper-period of %.0f jobs takes too much work at a mean utilization of %.4f",
            workload.jobs(),
            1 - workload.slack() / workload.hyperPeriod());
    return Double.isFinite(work)
        ? Offer.decline(cause + "; give more effort, or use periods with more common factors")
            .refinable()
        : Offer.decline(cause + "; use heavy-traffic or simulation");
  }

  @Override
  public double work(Request request) {
    return Math.min(budget(request), Analyzer.super.work(request));
  }

  @Override
  public Answers analyze(Request request) {
    List<Level> levels = new ArrayList<>();
    Map<Task, ReservedTask> reserved = new HashMap<>();
    for (Task task : request.tasks()) {
      Level level = Level.of(request.taskSet(), task);
      if (task.reservation().isPresent()) {
        levels.addAll(reserved.computeIfAbsent(task, key -> new ReservedTask(level)).levels());
      } else {
        levels.add(level);
      }
    }
    Map<Task, Bracket> known = Rounds.refine(request, levels, grid(request), budget(request));
    var answers = Answers.builder();
    for (Task task : request.tasks()) {
      ReservedTask server = reserved.get(task);
      Optional<Result> result =
          server == null
              ? Optional.ofNullable(known.get(task))
                  .map(bracket -> bracket.result(request.options().get(BACKLOG)))
              : server.result(known);
      result.ifPresentOrElse(
          found -> answers.add(task, found),
          () ->
              answers.decline(
                  task,
                  "the backlog over the hyper-period takes too much work or memory; give more"
                      + " effort or a coarser grid"));
    }
    return answers.build();
  }
}
