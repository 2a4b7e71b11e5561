package org.stochrt.analysis.dk.statespace;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Option;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;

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
    return LevelWorkload.dependsOnOrder(set)
        || set.cores() > 1
        || set.tasks().stream().anyMatch(other -> !other.preemptible());
  }

  private static long mostStates(Request request) {
    return Math.min(MOST_STATES, request.options().find(STATES).orElse(MOST_STATES));
  }

  private static double budget(Request request) {
    return request.options().find(STATES).isPresent() ? MOST_WORK : request.budget();
  }

  @Override
  public Offer offer(Request request, Task task) {
    return offer(request, Subsystem.of(request.taskSet(), task));
  }

  private static Offer offer(Request request, Subsystem system) {
    Optional<String> infinity = system.infinity();
    if (infinity.isPresent()) {
      return Offer.decline(infinity.get());
    }
    double mostStates = (double) mostStates(request);
    var forecast = Forecast.of(request, system, mostStates, budget(request));
    if (!forecast.least().fits(mostStates, budget(request))) {
      return refusal(request, system, forecast.least());
    }
    // An offer beyond the budget is left out of the automatic choice, and is tried if it is named.
    Forecast.Size likely = forecast.likely();
    return Offer.of(
        Overload.of(system).isPresent() ? Guarantee.BOUND : Guarantee.EXACT,
        likely.fits(mostStates, Double.POSITIVE_INFINITY)
            ? likely.work()
            : Double.POSITIVE_INFINITY,
        Question.LONG_RUN);
  }

  private static Offer refusal(Request request, Subsystem system, Forecast.Size least) {
    if (system.phases() > MOST_STATES) {
      return Offer.decline(
          system.tasks().stream().allMatch(task -> task.period().isConstant())
              ? "the hyper-period is too long, which gives too many states; use periods with more"
                  + " common factors, or simulation"
              : "the inter-arrival times give too many states; use a coarser resolution, or"
                  + " simulation");
    }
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

  private static Map<Subsystem, List<Task>> bySubsystem(Request request) {
    return request.tasks().stream()
        .collect(
            Collectors.groupingBy(
                task -> Subsystem.of(request.taskSet(), task),
                () -> new TreeMap<>(Comparator.comparingInt(system -> system.tasks().size())),
                Collectors.toList()));
  }

  @Override
  public double work(Request request) {
    double total =
        bySubsystem(request).keySet().stream().mapToDouble(s -> offer(request, s).work()).sum();
    return Math.min(budget(request), total);
  }

  @Override
  public Answers analyze(Request request) {
    var answers = Answers.builder();
    double budget = budget(request);
    double spent = 0;
    Map<Subsystem, List<Task>> systems = bySubsystem(request);
    int left = systems.size();
    Optional<String> failure = Optional.empty();
    for (Map.Entry<Subsystem, List<Task>> entry : systems.entrySet()) {
      request.progress(spent / budget);
      if (failure.isPresent()) {
        // The subsystems are nested, so once one is too large, all later ones are.
        String reason = failure.get();
        entry.getValue().forEach(task -> answers.decline(task, reason));
        continue;
      }

      var solver = new Solver(request, entry.getKey(), entry.getValue(), mostStates(request));
      solver.solve(budget - spent, (budget - spent) / left, answers);
      spent += solver.spent();
      failure = solver.failure();
      left--;
    }
    return answers.build();
  }
}
