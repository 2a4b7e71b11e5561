package org.stochrt.analysis.dk.statespace;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.analysis.dk.periodic.PeriodicModel;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Option;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Trait;

/**
 * Runs the scheduler on every outcome at once, merges equal states, and solves the resulting Markov
 * chain. It is exact for any policy, but exponential in the number of tasks.
 *
 * <p>The approach follows Manolache, Eles and Peng, "Memory and time-efficient schedulability
 * analysis of task sets with stochastic execution time". A node of their process is a {@link
 * State}, and its edges are the {@link Transitions}.
 */
public final class StateSpace implements Analyzer {
  /** With the steps between them, these take about 1 GB. */
  private static final long MOST_STATES = 8_000_000;

  /** States that are asked for may pass the budget, but not take hours. */
  private static final double MOST_WORK = 3e11;

  /** A forecast of this many budgets is seldom so wrong that the chain fits. */
  private static final double HOPELESS = 4;

  private static final Option<Long> STATES =
      Option.count(
          "states",
          "the most states to explore; by default what the effort allows",
          1,
          Long.MAX_VALUE);

  /** Creates the analyzer. */
  public StateSpace() {}

  @Override
  public String name() {
    return "state-space";
  }

  @Override
  public String description() {
    return "the Markov chain of the scheduler itself: exact for any policy, on small task sets";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(STATES);
  }

  @Override
  public boolean dependsOnOrder(Request request, Task task) {
    TaskSet set = request.taskSet();
    return PeriodicModel.dependsOnOrder(set) || !Trait.MONOTONE.holds(set, task);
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
        Feature.SWITCH_COSTS,
        Feature.WINDOWS,
        Feature.THREADS,
        Feature.RUN_TO_COMPLETION,
        Feature.DATA_AGE,
        Feature.CHAINS,
        Feature.BURSTS);
  }

  private static long mostStates(Request request) {
    return Math.min(MOST_STATES, request.options().find(STATES).orElse(MOST_STATES));
  }

  private static double budget(Request request) {
    return request.options().find(STATES).isPresent() ? MOST_WORK : request.budget();
  }

  @Override
  public Offer offer(Request request, Task task) {
    // Among a thousand tasks, placing each one's on their processors would take seconds.
    List<Task> tasks = Influence.on(request.taskSet(), task);
    return tasks.size() > Forecast.MOST_TRIED_TASKS && Counts.phases(tasks) > MOST_STATES
        ? tooManyPhases(tasks)
        : offer(request, Subsystem.of(request.taskSet(), task));
  }

  private static Offer offer(Request request, Subsystem system) {
    Optional<String> unfit = system.refusal();
    if (unfit.isPresent()) {
      return Offer.decline(unfit.get());
    }
    if (Counts.phases(system.tasks()) > MOST_STATES) {
      return tooManyPhases(system.tasks());
    }
    double mostStates = (double) mostStates(request);
    var forecast = Forecast.of(request, system, mostStates, budget(request));
    if (!forecast.least().fits(mostStates, budget(request))) {
      return tooLarge(request, system, forecast.least());
    }
    // An offer beyond the budget is left out of the automatic choice, and is tried if it is named.
    Forecast.Size likely = forecast.likely();
    return Offer.of(
        Overload.of(system).isPresent() ? Guarantee.BOUND : Guarantee.EXACT,
        likely.fits(mostStates, Math.max(likely.work(), budget(request)))
            ? likely.work()
            : Double.POSITIVE_INFINITY,
        Question.LONG_RUN);
  }

  private static Offer tooManyPhases(List<Task> tasks) {
    return Offer.decline(
        tasks.stream().allMatch(task -> task.period().isConstant())
            ? "the hyper-period is too long, which gives too many states; use periods with more"
                + " common factors, or simulation"
            : "the inter-arrival times give too many states; use a coarser resolution, or"
                + " simulation");
  }

  private static Offer tooLarge(Request request, Subsystem system, Forecast.Size least) {
    String cause =
        Overload.of(system).isPresent()
            ? "late jobs pile up too far, which gives too many states; "
            : least.states() < 1e15
                ? String.format(
                    Locale.ROOT,
                    "there are too many states and steps, at least %.1e and %.1e; ",
                    least.states(),
                    Math.max(least.states(), least.steps()))
                : "there are far too many states; ";
    if (!least.fits((double) MOST_STATES, Double.POSITIVE_INFINITY)) {
      return Offer.decline(cause + "use a coarser resolution, or simulation");
    }
    return request.options().find(STATES).isPresent()
        ? Offer.decline(cause + "raise the option states")
        : Offer.decline(cause + "give more effort, or the option states").refinable();
  }

  /** Returns the tasks that share a chain, the smallest first, and then each objective's own. */
  private static Map<Subsystem, List<Task>> bySubsystem(Request request) {
    TaskSet set = request.taskSet();
    Map<Subsystem, List<Task>> systems = new LinkedHashMap<>();
    request.tasks().stream()
        .collect(
            Collectors.groupingBy(
                task -> Influence.on(set, task), LinkedHashMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .sorted(Comparator.comparingInt(entry -> entry.getKey().size()))
        .map(Map.Entry::getValue)
        .forEach(tasks -> systems.put(Subsystem.of(set, tasks.get(0)), tasks));
    for (Task task : request.tasks()) {
      set.objectives(task)
          .forEach(objective -> systems.put(Subsystem.of(request, task, objective), List.of(task)));
    }
    return systems;
  }

  /**
   * Returns why an objective is not tried. Nobody asked for it alone, so it must not be hopeless.
   */
  private static Optional<String> hopeless(Request request, Offer offer) {
    return offer
        .refusal()
        .or(
            () ->
                offer.work() > HOPELESS * budget(request)
                    ? Optional.of(
                        "following it gives too many states; give more effort, or use simulation")
                    : Optional.empty());
  }

  @Override
  public double work(Request request) {
    double total = 0;
    for (Subsystem system : bySubsystem(request).keySet()) {
      Offer offer = offer(request, system);
      total +=
          system.tracked().isPresent() && hopeless(request, offer).isPresent() ? 0 : offer.work();
    }
    return Math.min(budget(request), total);
  }

  @Override
  public Answers analyze(Request request) {
    var answers = Answers.builder();
    double budget = budget(request);
    double spent = 0;
    Map<Subsystem, List<Task>> systems = bySubsystem(request);
    int left = systems.size();
    Map<List<Task>, String> failures = new LinkedHashMap<>();
    for (Map.Entry<Subsystem, List<Task>> entry : systems.entrySet()) {
      request.progress(spent / budget);
      Subsystem system = entry.getKey();
      var solver = new Solver(request, system, entry.getValue(), mostStates(request));
      // Once a subsystem is too large, so is each that holds it.
      Optional<String> refusal =
          failures.entrySet().stream()
              .filter(failed -> Set.copyOf(system.tasks()).containsAll(failed.getKey()))
              .map(Map.Entry::getValue)
              .findFirst()
              .or(
                  () ->
                      system
                          .tracked()
                          .flatMap(tracked -> hopeless(request, offer(request, system))));
      if (refusal.isPresent()) {
        solver.decline(refusal.get(), answers);
      } else {
        solver.solve(budget - spent, (budget - spent) / left, answers);
        spent += solver.spent();
        solver
            .failure()
            .filter(reason -> system.tracked().isEmpty())
            .ifPresent(reason -> failures.put(system.tasks(), reason));
      }
      left--;
    }
    return answers.build();
  }
}
