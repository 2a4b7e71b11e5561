package org.stochrt.engine;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.Level;

/** Bisects for the factors of a {@link Headroom}. */
final class HeadroomSearch {
  private static final MathContext THREE_DIGITS = new MathContext(3, RoundingMode.DOWN);
  private static final double LARGEST = 1e6;
  private static final double SMALLEST = 1e-6;
  private static final double PRECISION = 1.005;

  private record Probe(double factor, Analysis analysis) {}

  private final Stochrt engine;
  private final TaskSetSpec stated;
  private final Settings settings;
  private final List<TaskSet> cores;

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
    List<String> warnings =
        new ArrayList<>(
            stabilityOnly
                ? stated.assumptions()
                : probe(everyTask, 1, limitsFeeling(everyTask), settings.work() / 10)
                    .analysis
                    .warnings());
    if (!stabilityOnly && (stated.cores() > 1 || !all.stream().allMatch(Task::preemptible))) {
      warnings.add(
          "the search assumes that longer jobs never help, which can fail without preemption or on"
              + " shared cores, so a smaller factor may still break a limit");
    }
    settings.monitor().progress("headroom", 0);
    Margin overall =
        stabilityOnly ? untilUnstable(everyTask) : untilLimit(everyTask, 1, settings.work() / 5);
    Map<String, Margin> own = new LinkedHashMap<>();
    for (String name : names) {
      settings.monitor().progress("headroom", (own.size() + 1.0) / (names.size() + 1));
      // One task alone can go at least as far from 1 as all together.
      double start =
          overall.factor() > SMALLEST && overall.factor() < LARGEST ? overall.factor() : 1;
      own.put(
          name,
          stabilityOnly
              ? untilUnstable(name::equals)
              : untilLimit(name::equals, start, settings.work() / 2 / Math.max(3, names.size())));
    }
    return new Headroom(stated, stabilityOnly, overall, own, warnings);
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
        Double.isFinite(least) ? roundedDown(least * (1 + 1e-12)) : least,
        lowest,
        Optional.empty(),
        Optional.empty());
  }

  private Margin untilLimit(Predicate<String> scaled, double start, double work) {
    List<String> limits = limitsFeeling(name -> true);
    DoubleFunction<Probe> probe = factor -> probe(scaled, factor, limits, work);
    Probe holding = null;
    Probe failing = null;
    double factor = start;
    for (double stride = 2; holding == null || failing == null; stride *= stride) {
      Probe next = probe.apply(factor);
      if (next.analysis.limitsHold()) {
        holding = next;
        if (failing == null && (factor >= LARGEST || limitsFeeling(scaled).isEmpty())) {
          return new Margin(
              Double.POSITIVE_INFINITY, Optional.empty(), Optional.empty(), Optional.empty());
        }
        factor = roundedDown(Math.min(LARGEST, factor * stride));
      } else {
        failing = next;
        if (holding == null && factor <= SMALLEST) {
          return margin(0, failing, Optional.empty());
        }
        factor = roundedDown(Math.max(SMALLEST, factor / stride));
      }
    }
    while (failing.factor > holding.factor * PRECISION) {
      double middle =
          BigDecimal.valueOf(Math.sqrt(holding.factor * failing.factor))
              .round(new MathContext(3))
              .doubleValue();
      if (middle <= holding.factor || middle >= failing.factor) {
        break;
      }
      Probe next = probe.apply(middle);
      if (next.analysis.limitsHold()) {
        holding = next;
      } else {
        failing = next;
      }
    }
    return margin(holding.factor, failing, Optional.of(holding));
  }

  private static Margin margin(double factor, Probe failing, Optional<Probe> holding) {
    TaskAnalysis worst =
        Collections.max(failing.analysis.tasks(), Comparator.comparing(TaskAnalysis::verdict));
    String name = worst.task().name();
    return new Margin(
        factor,
        Optional.of(name),
        Optional.of(worst.verdict()),
        holding.flatMap(probe -> probe.analysis.task(name).verdictBasis()));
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

  private Probe probe(Predicate<String> scaled, double factor, List<String> limits, double work) {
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
            settings.withTasks(limits).forTrial(work));
    if (!analysis.faults().isEmpty()) {
      throw analysis.faults().get(0);
    }
    return new Probe(factor, analysis);
  }

  private static double roundedDown(double factor) {
    return BigDecimal.valueOf(factor).round(THREE_DIGITS).doubleValue();
  }
}
