package org.stochrt.analysis.dk.diazkim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.stochrt.analysis.dk.periodic.Lateness;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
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
 * which all pending work outranks it.
 */
public final class DiazKim implements Analyzer {
  private static final Option<Time> GRID =
      Option.time("grid", "the step to which times are rounded; by default the finest affordable");

  /** What an offer may spend on finding out which tasks are never late. */
  private static final double OFFER_WORK = 1e6;

  /** A grid that is asked for may pass the budget, but not take hours. */
  private static final double MOST_WORK = 2e12;

  /** Passes of more work than this may hold long arrays. */
  private static final double HEAVY = 1e9;

  private static final double MOST_COMBINATIONS = 1 << 16;

  /** Creates the analyzer. */
  public DiazKim() {}

  @Override
  public String name() {
    return "diaz-kim";
  }

  @Override
  public String description() {
    return "response times of periodic tasks by convolution: exact, or a proven bracket";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(GRID);
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(Feature.MARKOV_TIMES);
  }

  @Override
  public boolean dependsOnOrder(Request request, Task task) {
    return LevelWorkload.dependsOnOrder(request.taskSet());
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
  public Offer offer(Request request, Task task) {
    Level level = Level.of(request.taskSet(), task);
    return LevelWorkload.refusal(level)
        .map(Offer::decline)
        .orElseGet(() -> offer(request, task, LevelWorkload.of(level)));
  }

  private static Offer offer(Request request, Task task, LevelWorkload workload) {
    if (workload.isBalanced()) {
      return Offer.decline(
          "the mean utilization is exactly 1 with times that make up for each other; use"
              + " state-space or simulation");
    }
    if (workload.combinations() > MOST_COMBINATIONS) {
      return Offer.decline(
          String.format(
              Locale.ROOT,
              "the Markov times have %.3g combinations of states; use loynes or simulation",
              workload.combinations()));
    }
    var lateness = new Lateness(request.taskSet(), new Work(request, OFFER_WORK));
    boolean neverLate = lateness.isNeverLate(task);
    Guarantee best =
        neverLate || lateness.abortingTask(workload, task).isEmpty()
            ? Guarantee.EXACT
            : Guarantee.BOUND;
    if (workload.regime() == LevelWorkload.Regime.UNSTABLE) {
      return Offer.of(best, OFFER_WORK, Question.LONG_RUN);
    }
    OptionalLong grid = grid(request);
    var forecast = new PassForecast(request, workload, List.of(workload.tasks().indexOf(task)));
    long finest = Refinement.finest(workload, grid);
    double budget = budget(request);
    double thorough = forecast.work(Refinement.thorough(finest));
    if (Refinement.startsThorough(request, thorough, budget)) {
      boolean exact = neverLate || finest == workload.lattice();
      return Offer.of(exact ? best : Guarantee.BOUND, thorough, Question.LONG_RUN);
    }
    double least = forecast.work(Refinement.rough(grid.isPresent() ? finest : forecast.coarsest()));
    if (least > budget && !neverLate) {
      return grid.isPresent()
          ? Offer.decline("the grid is too fine for the hyper-period; give a coarser one, or auto")
          : tooLong(workload, least);
    }
    double fine = forecast.work(Refinement.rough(finest));
    Offer offer =
        Offer.of(
            neverLate ? best : Guarantee.BOUND,
            Math.min(neverLate ? Math.min(budget, Refinement.CURVE_WORK) : budget, fine),
            Question.LONG_RUN);
    // The tasks share the budget, so one that would fit alone may still come short.
    return fine * request.tasks().size() > budget && !neverLate ? offer.refinable() : offer;
  }

  private static Offer tooLong(LevelWorkload workload, double work) {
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
    double budget = budget(request);
    var screening = new Work(request, Math.max(budget / 4, OFFER_WORK));
    List<Refinement> refinements = refinements(request, new Lateness(request.taskSet(), screening));
    double spent = screening.spent();
    while (true) {
      request.progress(Math.min(1, spent / budget));
      Map<Refinement, Refinement.Plan> round =
          share(refinements.stream().filter(Refinement::isUrgent).toList(), budget - spent);
      if (round.isEmpty()) {
        round = share(refinements, budget - spent);
      }
      if (round.isEmpty()) {
        break;
      }
      spent += run(request, round);
    }
    var answers = Answers.builder();
    refinements.forEach(refinement -> refinement.report(answers));
    return answers.build();
  }

  /** Puts together the tasks that see the same backlog, as those of one rank do. */
  private static List<Refinement> refinements(Request request, Lateness lateness) {
    Map<List<Object>, LevelWorkload> workloads = new LinkedHashMap<>();
    Map<List<Object>, List<Task>> tasks = new HashMap<>();
    for (Task task : request.tasks()) {
      request.checkCancelled();
      LevelWorkload workload = LevelWorkload.of(Level.of(request.taskSet(), task));
      workloads.putIfAbsent(workload.key(), workload);
      tasks.computeIfAbsent(workload.key(), key -> new ArrayList<>()).add(task);
    }
    var expansions = new Expansions();
    return workloads.values().stream()
        .map(
            w ->
                new Refinement(
                    request,
                    w,
                    requireNonNull(tasks.get(w.key())),
                    grid(request),
                    lateness,
                    expansions))
        .toList();
  }

  /** Plans the cheapest first, so that what they leave of an equal share goes to the others. */
  private static Map<Refinement, Refinement.Plan> share(
      List<Refinement> refinements, double budget) {
    List<Refinement> open =
        refinements.stream()
            .filter(refinement -> budget > 0 && refinement.plan(budget).isPresent())
            .sorted(Comparator.comparingDouble(Refinement::demand))
            .toList();
    Map<Refinement, Refinement.Plan> plans = new LinkedHashMap<>();
    double left = budget;
    for (int i = 0; i < open.size() && left > 0; i++) {
      Optional<Refinement.Plan> plan = open.get(i).plan(left / (open.size() - i));
      if (plan.isPresent()) {
        plans.put(open.get(i), plan.get());
        left -= Math.min(plan.get().work(), plan.get().allowance());
      }
    }
    return plans;
  }

  /** Starts the longest first, and so few at a time that their arrays fit in the heap. */
  private static double run(Request request, Map<Refinement, Refinement.Plan> round) {
    var plans = new ArrayList<>(round.entrySet());
    plans.sort(Comparator.comparingDouble(entry -> -entry.getValue().work()));
    double[] spent = new double[plans.size()];
    var next = new AtomicInteger();
    request.inParallel(
        Math.min(plans.size(), plans.get(0).getValue().work() > HEAVY ? 2 : 8),
        worker -> {
          for (int i = next.getAndIncrement(); i < spent.length; i = next.getAndIncrement()) {
            spent[i] = plans.get(i).getKey().run(plans.get(i).getValue());
          }
          return worker;
        });
    return Arrays.stream(spent).sum();
  }
}
