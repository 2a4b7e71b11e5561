package org.stochrt.engine.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.evaluate.TaskAssessment;

/**
 * Finds the factor at which the limits stop holding, where misses never fall as it grows. It
 * follows the task that seems to give way first, and asks about the others only where that one
 * does. A task that holds at one factor is never asked about below it.
 */
final class MonotoneSearch {
  /** Analyses some tasks at a factor, with some work. */
  interface GroupProber {
    List<TaskAssessment> at(double factor, double work, List<String> tasks);
  }

  private final GroupProber prober;
  private final double work;
  private final List<String> limited;

  /** The tasks that are not yet known to hold at the lower end of the crossing. */
  private final List<String> open;

  /** What was found of other tasks at the two ends of the crossing. */
  private final List<TaskAssessment> beyond = new ArrayList<>();

  private final Map<String, TaskAssessment> within = new HashMap<>();

  private final Set<String> feeling;

  /** Prepares a search over the tasks with limits, in their stated order, of which some feel it. */
  MonotoneSearch(GroupProber prober, double work, List<String> limited, List<String> feeling) {
    this.feeling = Set.copyOf(feeling);
    this.prober = prober;
    this.work = work;
    this.limited = limited;
    open = new ArrayList<>(limited);
  }

  Threshold find(String suspect, double start) {
    Crossing crossing = follow(suspect, start, FactorSearch.LARGEST);
    for (Optional<Crossing> earlier = earlier(crossing);
        earlier.isPresent();
        earlier = earlier(crossing)) {
      crossing = earlier.get();
    }
    return threshold(crossing);
  }

  private Crossing follow(String task, double start, double ceiling) {
    open.remove(task);
    Map<Double, TaskAssessment> known = new HashMap<>();
    return new Crossing(
        factor ->
            known.computeIfAbsent(
                feeling.contains(task) ? factor : start,
                own -> prober.at(own, work, List.of(task)).get(0)),
        start,
        FactorSearch.SMALLEST,
        ceiling);
  }

  /** Returns the crossing of another task, if one gives way before this one. */
  private Optional<Crossing> earlier(Crossing crossing) {
    beyond.clear();
    within.clear();
    crossing.failing().ifPresent(end -> beyond.addAll(ask(end.factor(), Budgets.SCAN_STEP * work)));
    if (crossing.holding().isEmpty()) {
      return Optional.empty();
    }
    double factor = crossing.holding().get().factor();
    List<TaskAssessment> others = new ArrayList<>(ask(factor, work));
    others.forEach(other -> within.put(other.task().name(), other));
    others.removeIf(other -> other.overall().holds());
    others.sort(
        Comparator.comparing(TaskAssessment::overall).thenComparingDouble(Excess::of).reversed());
    for (TaskAssessment other : others) {
      // The others shared the work, so one may yet hold when it has all of it.
      Crossing own = follow(other.task().name(), factor, factor);
      if (own.failing().isPresent()) {
        return Optional.of(own);
      }
      within.put(other.task().name(), own.holding().orElseThrow().found());
    }
    return Optional.empty();
  }

  /** Analyses the open tasks, and closes those that hold. */
  private List<TaskAssessment> ask(double factor, double budget) {
    List<TaskAssessment> found =
        open.isEmpty() ? List.of() : prober.at(factor, budget, List.copyOf(open));
    found.stream().filter(t -> t.overall().holds()).forEach(t -> open.remove(t.task().name()));
    return found;
  }

  private Threshold threshold(Crossing crossing) {
    if (crossing.failing().isEmpty()) {
      return FactorSearch.unlimited(Optional.empty());
    }
    List<TaskAssessment> failing = new ArrayList<>(beyond);
    // With the little work that they had, an open verdict is no failure.
    failing.removeIf(task -> task.overall().compareTo(Verdict.UNKNOWN) <= 0);
    failing.add(crossing.failing().get().found());
    failing.sort(Comparator.comparingInt(task -> limited.indexOf(task.task().name())));
    crossing.holding().ifPresent(end -> within.put(end.found().task().name(), end.found()));
    return FactorSearch.threshold(
        crossing.holding().map(Crossing.Point::factor).orElse(0.0),
        List.copyOf(within.values()),
        failing,
        Optional.empty());
  }
}
