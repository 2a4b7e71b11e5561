package org.stochrt.engine;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.Level;

/** Searches for the factors of a {@link Headroom}. */
final class HeadroomSearch {
  /** The steps of a scan at normal effort. */
  private static final double SCAN_STEPS = 100;

  private final Stochrt engine;
  private final TaskSetSpec stated;
  private final Settings settings;
  private final List<TaskSet> cores;
  private final Map<String, Contradiction> contradictions = new LinkedHashMap<>();

  HeadroomSearch(Stochrt engine, TaskSetSpec stated, Settings settings) {
    this.engine = engine;
    this.stated = stated;
    this.settings = settings;
    cores = engine.inTicks(stated, settings);
  }

  Headroom search() {
    List<Task> all = cores.stream().flatMap(core -> core.tasks().stream()).toList();
    List<String> names =
        stated.tasks().stream()
            .map(TaskSpec::name)
            .filter(name -> settings.tasks().isEmpty() || settings.tasks().contains(name))
            .toList();
    boolean stabilityOnly = all.stream().noneMatch(Task::hasLimit);
    Predicate<String> everyTask = name -> true;
    // A trial stops at the first verdict, so this is where analyzers check each other.
    List<String> warnings =
        stabilityOnly
            ? stated.assumptions()
            : probe(
                    everyTask,
                    1,
                    settings.forTrial(settings.work() / 10).withPurpose(Request.Purpose.MISS))
                .warnings();
    settings.monitor().progress("headroom", 0);
    Margin overall =
        stabilityOnly ? untilUnstable(everyTask) : untilLimit(everyTask, 1, settings.work() / 5);
    Map<String, Margin> own = new LinkedHashMap<>();
    for (String name : names) {
      settings.monitor().progress("headroom", (own.size() + 1.0) / (names.size() + 1));
      // One task alone can go at least as far from 1 as all together.
      double start =
          overall.factor() > FactorSearch.SMALLEST && overall.factor() < FactorSearch.LARGEST
              ? overall.factor()
              : 1;
      own.put(
          name,
          stabilityOnly
              ? untilUnstable(name::equals)
              : untilLimit(name::equals, start, settings.work() / 2 / Math.max(3, names.size())));
    }
    return new Headroom(
        stated, stabilityOnly, overall, own, warnings, List.copyOf(contradictions.values()));
  }

  private Margin untilUnstable(Predicate<String> scaled) {
    double least = Double.POSITIVE_INFINITY;
    Optional<String> lowest = Optional.empty();
    for (TaskSet core : cores) {
      double moving =
          Level.utilization(
              core.tasks().stream().filter(task -> scaled.test(task.name())).toList());
      double factor = Math.max(0, core.cores() - Level.utilization(core.tasks()) + moving) / moving;
      if (moving > 0 && factor < least) {
        least = factor;
        lowest = Optional.of(Level.inRankOrder(core).get(core.tasks().size() - 1).name());
      }
    }
    return new Margin(
        Double.isFinite(least) ? FactorSearch.roundedDown(least * (1 + 1e-12)) : least,
        lowest,
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }

  private Margin untilLimit(Predicate<String> scaled, double start, double work) {
    var search =
        new FactorSearch(
            (factor, budget) -> probe(scaled, factor, settings.forTrial(budget)), work);
    List<TaskSet> anomalous =
        cores.stream()
            .filter(
                core ->
                    core.tasks().stream().anyMatch(Task::hasLimit)
                        && core.tasks().stream().map(Task::name).anyMatch(scaled)
                        && !Monotonicity.isProven(core))
            .toList();
    if (!anomalous.isEmpty()) {
      return search.scan(
          anomalous.stream().mapToDouble(core -> horizon(core, scaled)).max().orElseThrow(),
          Math.max(10, SCAN_STEPS * Math.sqrt(settings.work() / Settings.DEFAULT.work())));
    }
    // If no limit feels these tasks, any one factor answers for all.
    return limitsFeeling(scaled).isEmpty()
            && probe(scaled, start, settings.forTrial(work)).limitsHold()
        ? FactorSearch.unlimited(Optional.empty())
        : search.bisect(start);
  }

  /** Returns the factor at which each scaled task's mean job is twice any period or deadline. */
  private static double horizon(TaskSet core, Predicate<String> scaled) {
    double longest =
        core.tasks().stream()
            .mapToDouble(task -> Math.max(task.period().mean(), (double) task.minDeadline()))
            .max()
            .orElseThrow();
    return core.tasks().stream()
        .filter(task -> scaled.test(task.name()) && task.execution().mean() > 0)
        .mapToDouble(task -> 2 * longest / task.execution().mean())
        .max()
        .orElse(1);
  }

  /** Returns the tasks with a limit that the scaled tasks can delay. */
  private List<String> limitsFeeling(Predicate<String> scaled) {
    return cores.stream()
        .flatMap(
            core ->
                core.tasks().stream()
                    .filter(
                        task ->
                            task.hasLimit()
                                && Measurements.influences(core, task).stream()
                                    .map(Task::name)
                                    .anyMatch(scaled)))
        .map(Task::name)
        .toList();
  }

  private Analysis probe(Predicate<String> scaled, double factor, Settings trial) {
    BigDecimal exact = BigDecimal.valueOf(factor);
    List<TaskSpec> tasks =
        stated.tasks().stream()
            .map(
                task ->
                    scaled.test(task.name())
                        ? task.toBuilder().scale(task.scale().multiply(exact)).build()
                        : task)
            .toList();
    // The default tick holds every scaled time exactly, where a stated one would round it up.
    Analysis analysis =
        engine.analyze(
            stated.toBuilder().defaultResolution().tasks(tasks).build(),
            trial.withTasks(limitsFeeling(name -> true)));
    if (!analysis.faults().isEmpty()) {
      throw analysis.faults().get(0);
    }
    analysis.contradictions().forEach(found -> contradictions.putIfAbsent(found.task(), found));
    return analysis;
  }
}
