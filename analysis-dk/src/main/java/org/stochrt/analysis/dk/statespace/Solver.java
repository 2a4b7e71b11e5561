package org.stochrt.analysis.dk.statespace;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stochrt.api.Answers;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.Work;

/**
 * Solves one subsystem. If its chain must be cut, it is cut ever later until the answer is sharp.
 */
final class Solver {
  /** A later cut may take this many times the work of the one before. */
  private static final double MOST_GROWTH = 20;

  private static final double SMALL_WORK = 1e8;
  private static final double USELESS_WIDTH = 0.5;
  private static final int MOST_CUTS = 12;
  private static final String REMEDY =
      "; give more effort or a larger option states, or use a coarser resolution";

  private final Request request;
  private final Subsystem system;
  private final List<Task> tasks;
  private final long mostStates;
  private final Map<Task, Result> results = new HashMap<>();
  private String refusal = "late jobs pile up too far, which gives too many states" + REMEDY;
  private double spent;
  private boolean solved;

  Solver(Request request, Subsystem system, List<Task> tasks, long mostStates) {
    this.request = request;
    this.system = system;
    this.tasks = tasks;
    this.mostStates = mostStates;
  }

  /**
   * Answers or declines each task.
   *
   * @param allowance the most work for the first chain
   * @param share the most work in all if further chains follow, since they would use up any amount
   */
  void solve(double allowance, double share, Answers.Builder answers) {
    Optional<Overload> overload = Overload.of(system);
    long maxLateness = overload.map(Overload::firstMaxLateness).orElse(Long.MAX_VALUE);
    double next = allowance;
    for (int cut = 0; cut < MOST_CUTS; cut++) {
      var work = new Work(request, next);
      boolean done = attempt(maxLateness, work);
      spent += work.spent();
      next = Math.min(share - spent, MOST_GROWTH * work.spent() + SMALL_WORK);
      if (!done
          || overload.isEmpty()
          || next < 2 * work.spent()
          || results.entrySet().stream().allMatch(e -> isSharp(e.getKey(), e.getValue()))) {
        break;
      }
      maxLateness = Math.min(Timebase.MAX_TICKS, 2 * maxLateness);
    }
    for (Task task : tasks) {
      Optional.ofNullable(results.get(task))
          .filter(result -> result.high() - result.low() < USELESS_WIDTH)
          .ifPresentOrElse(result -> add(task, result, answers), () -> decline(task, answers));
    }
  }

  private void add(Task task, Result result, Answers.Builder answers) {
    system
        .tracked()
        .ifPresentOrElse(
            tracked -> answers.add(task, tracked.objective(), result),
            () -> answers.add(task, result));
  }

  private void decline(Task task, Answers.Builder answers) {
    system
        .tracked()
        .ifPresentOrElse(
            tracked -> answers.decline(task, tracked.objective(), refusal),
            () -> answers.decline(task, refusal));
  }

  /** Declines each task without trying. */
  void decline(String reason, Answers.Builder answers) {
    refusal = reason;
    tasks.forEach(task -> decline(task, answers));
  }

  double spent() {
    return spent;
  }

  /** Returns why not even a first chain could be solved, if none could. */
  Optional<String> failure() {
    return solved ? Optional.empty() : Optional.of(refusal);
  }

  private boolean isSharp(Task task, Result result) {
    double[] limits =
        system
            .tracked()
            .map(tracked -> tracked.objective().limit().stream())
            .orElseGet(
                () ->
                    Arrays.stream(Question.values())
                        .flatMapToDouble(question -> task.limit(question).stream()))
            .toArray();
    boolean decided =
        limits.length > 0
            && Arrays.stream(limits)
                .allMatch(limit -> limit < result.low() || result.high() <= limit);
    return result.guarantee() == Guarantee.EXACT
        || result.high() < 2 * JobOutcomes.TRUSTED
        || (request.purpose() == Request.Purpose.VERDICT && decided);
  }

  private boolean attempt(long maxLateness, Work work) {
    var exploration = new Exploration(system, maxLateness, work);
    boolean explored = false;
    try {
      explored = exploration.explore(mostStates);
      if (explored) {
        results.putAll(exploration.results(tasks, request.purpose() == Request.Purpose.FULL));
        solved = true;
        refusal =
            results.keySet().containsAll(tasks)
                ? refusal
                : "no job of its trigger ever finishes, so it is never released";
        return true;
      }
    } catch (Work.Exhausted e) {
      // The reason is worded below, for either way of running out.
    }
    refusal =
        explored
            ? "the chain of " + exploration.states() + " states settles too slowly" + REMEDY
            : "there are too many states, " + exploration.states() + " or more" + REMEDY;
    return false;
  }
}
