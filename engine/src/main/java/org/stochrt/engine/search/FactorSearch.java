package org.stochrt.engine.search;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import org.stochrt.api.Objective;
import org.stochrt.engine.Margin;
import org.stochrt.engine.evaluate.ObjectiveAssessment;
import org.stochrt.engine.evaluate.TaskAssessment;

/** Scans for the first factor on execution times at which the limits stop holding. */
final class FactorSearch {
  static final double LARGEST = 1e6;
  static final double SMALLEST = 1e-6;

  private static final MathContext THREE_DIGITS = new MathContext(3, RoundingMode.DOWN);
  static final double PRECISION = 1.005;

  /** Where a scan starts if the limits do not hold as the times stand. */
  private static final double FAR_BELOW = 0.01;

  private final DoubleFunction<List<TaskAssessment>> prober;
  private final DoublePredicate seemsToHold;
  private final Map<Double, List<TaskAssessment>> probes = new HashMap<>();

  /**
   * Prepares a search.
   *
   * @param prober analyses the tasks with limits at a factor
   * @param seemsToHold does so cheaply, to tell which steps of the walk are worth a probe
   */
  FactorSearch(DoubleFunction<List<TaskAssessment>> prober, DoublePredicate seemsToHold) {
    this.prober = prober;
    this.seemsToHold = seemsToHold;
  }

  /**
   * Finds some factor at which the limits give way, and walks up to it in search of an earlier one:
   * from 1 if they hold there, and else from far below.
   *
   * @param horizon where to stop if no factor is known to fail
   * @param steps how many to take, unless that makes them finer than 1%
   */
  Threshold scan(double start, double horizon, double steps) {
    boolean holdsAsStated = holds(1);
    Crossing crossing =
        holdsAsStated
            ? new Crossing(this::probe, Math.max(1, start), 1, LARGEST)
            : new Crossing(this::probe, 1, SMALLEST, 1);
    double holding = crossing.holding().map(Crossing.Point::factor).orElse(1.0);
    double from = holdsAsStated ? 1 : Math.min(FAR_BELOW, holding);
    double to =
        holdsAsStated
            ? Math.max(
                1,
                Math.min(
                    roundedDown(Math.max(2, horizon)),
                    crossing.failing().map(Crossing.Point::factor).orElse(LARGEST)))
            : 1;
    double step = Trials.step(from, to, steps);
    double below = holdsAsStated ? 1 : 0;
    for (double factor = from;
        below < to;
        factor = Math.min(to, roundedDown(factor * (1 + step) * (1 + 1e-12)))) {
      if (below > 0
          && factor >= holding
          && crossing.failing().isPresent()
          && crossing.holding().isPresent()) {
        break;
      }
      if (seemsToHold.test(factor) || holds(factor)) {
        below = factor;
      } else if (below > 0) {
        crossing = new Crossing(this::probe, below, SMALLEST, factor);
        to = factor;
        break;
      } else if (factor >= to) {
        break;
      }
    }
    Optional<Margin.Scan> scan = Optional.of(new Margin.Scan(from, to, step));
    Optional<Double> found = crossing.holding().map(Crossing.Point::factor);
    return crossing
        .failing()
        .map(
            end ->
                threshold(
                    found.orElse(0.0),
                    found.map(this::tasks).orElse(List.of()),
                    tasks(end.factor()),
                    scan))
        .orElseGet(() -> unlimited(scan));
  }

  private List<TaskAssessment> tasks(double factor) {
    return probes.computeIfAbsent(factor, prober::apply);
  }

  private boolean holds(double factor) {
    return probe(factor).overall().holds();
  }

  /** Returns the task that fails, or else comes nearest to it. */
  private TaskAssessment probe(double factor) {
    return Collections.max(
        tasks(factor),
        Comparator.comparing((TaskAssessment task) -> !task.overall().holds())
            .thenComparingDouble(Excess::of));
  }

  private static TaskAssessment worst(List<TaskAssessment> tasks) {
    return Collections.max(tasks, Comparator.comparing(TaskAssessment::overall));
  }

  /** Describes a factor by what was found of some tasks at it, and just beyond it. */
  static Threshold threshold(
      double factor,
      List<TaskAssessment> within,
      List<TaskAssessment> beyond,
      Optional<Margin.Scan> scan) {
    TaskAssessment worst = worst(beyond);
    String name = worst.task().name();
    Optional<Objective> chain = worst.worseChain().map(ObjectiveAssessment::objective);
    return new Threshold(
        factor,
        Optional.of(chain.map(Object::toString).orElse(name)),
        Optional.of(worst.overall()),
        within.stream()
            .filter(task -> task.task().name().equals(name))
            .flatMap(
                task ->
                    task.objectives().stream()
                        .filter(own -> chain.equals(Optional.of(own.objective())))
                        .findFirst()
                        .map(ObjectiveAssessment::judgement)
                        .orElse(task.judgement())
                        .basis()
                        .stream())
            .findFirst(),
        scan);
  }

  static Threshold unlimited(Optional<Margin.Scan> scan) {
    return new Threshold(
        Double.POSITIVE_INFINITY, Optional.empty(), Optional.empty(), Optional.empty(), scan);
  }

  static double roundedDown(double factor) {
    return BigDecimal.valueOf(factor).round(THREE_DIGITS).doubleValue();
  }
}
