package org.stochrt.engine.search;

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
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Settings;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.evaluate.Assessment;
import org.stochrt.engine.evaluate.Evaluation;
import org.stochrt.engine.load.Registry;
import org.stochrt.engine.prepare.Session;
import org.stochrt.model.Level;

/** Searches for the factors by which execution times may grow. */
public final class HeadroomSearch {

  private final Registry extensions;
  private final TaskSetSpec stated;
  private final Settings settings;
  private final List<TaskSet> cores;
  private final Map<String, Contradiction> contradictions = new LinkedHashMap<>();

  public HeadroomSearch(Registry extensions, TaskSetSpec stated, Settings settings) {
    this.extensions = extensions;
    this.stated = stated;
    this.settings = settings;
    cores = new Session(extensions, stated, settings).finish(session -> session.system.cores());
  }

  public Thresholds search() {

    List<String> names =
        stated.tasks().stream()
            .map(TaskSpec::name)
            .filter(name -> settings.tasks().isEmpty() || settings.tasks().contains(name))
            .toList();
    boolean stabilityOnly = cores.stream().noneMatch(StatedLimits::any);
    Predicate<String> everyTask = name -> true;
    // A trial stops at the first verdict, so this is where analyzers check each other.
    List<String> warnings =
        stabilityOnly
            ? stated.assumptions()
            : probe(
                    everyTask,
                    1,
                    Trials.settings(settings, Budgets.HEADROOM_AS_STATED * settings.work())
                        .withPurpose(Request.Purpose.MISS))
                .warnings();
    settings.monitor().progress("headroom", 0);
    Threshold overall =
        stabilityOnly
            ? untilUnstable(everyTask)
            : untilLimit(everyTask, 1, Budgets.HEADROOM_OVERALL * settings.work());
    Map<String, Threshold> own = new LinkedHashMap<>();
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
              : untilLimit(
                  name::equals, start, Budgets.ownFactorTrial(settings.work(), names.size())));
    }
    return new Thresholds(
        stated, stabilityOnly, overall, own, warnings, List.copyOf(contradictions.values()));
  }

  private Threshold untilUnstable(Predicate<String> scaled) {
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
      for (Task task : core.tasks()) {
        // A reserved task falls behind once it outgrows its own bandwidth, however idle the core.
        double room =
            task.reservation()
                .map(server -> server.bandwidth() / task.utilization())
                .orElse(Double.POSITIVE_INFINITY);
        double own = scaled.test(task.name()) ? room : room < 1 ? 0 : Double.POSITIVE_INFINITY;
        if (own < least) {
          least = own;
          lowest = Optional.of(task.name());
        }
      }
    }
    return new Threshold(
        Double.isFinite(least) ? FactorSearch.roundedDown(least * (1 + 1e-12)) : least,
        lowest,
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }

  private Threshold untilLimit(Predicate<String> scaled, double start, double work) {
    var search =
        new FactorSearch(
            (factor, budget) -> probe(scaled, factor, Trials.settings(settings, budget)), work);
    List<TaskSet> anomalous =
        cores.stream()
            .filter(
                core ->
                    StatedLimits.any(core)
                        && core.joined().stream().map(Task::name).anyMatch(scaled)
                        && !Monotonicity.isProven(core))
            .toList();
    if (!anomalous.isEmpty()) {
      return search.scan(
          anomalous.stream().mapToDouble(core -> horizon(core, scaled)).max().orElseThrow(),
          Budgets.scanSteps(settings.work()));
    }
    // If no limit feels these tasks, any one factor answers for all.
    return limitsFeeling(scaled).isEmpty()
            && probe(scaled, start, Trials.settings(settings, work)).limitsHold()
        ? FactorSearch.unlimited(Optional.empty())
        : search.bisect(start);
  }

  /** Returns the factor at which each scaled task's mean job is twice any period or deadline. */
  private static double horizon(TaskSet core, Predicate<String> scaled) {
    double longest =
        core.joined().stream()
            .mapToDouble(task -> Math.max(task.period().mean(), (double) task.minDeadline()))
            .max()
            .orElseThrow();
    return core.joined().stream()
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
                            StatedLimits.influences(core, task).map(Task::name).anyMatch(scaled)))
        .map(Task::name)
        .toList();
  }

  private Assessment probe(Predicate<String> scaled, double factor, Settings trial) {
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
    TaskSetSpec.Builder changed = stated.toBuilder().defaultResolution().tasks(tasks);
    Assessment analysis =
        Evaluation.best(
            extensions,
            (factor < 1 ? changed.unobserved("the speed") : changed).build(),
            trial.withTasks(limitsFeeling(name -> true)));
    if (!analysis.faults().isEmpty()) {
      throw analysis.faults().get(0);
    }
    analysis.contradictions().forEach(found -> contradictions.putIfAbsent(found.task(), found));
    return analysis;
  }
}
