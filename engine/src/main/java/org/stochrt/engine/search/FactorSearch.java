package org.stochrt.engine.search;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Objective;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.evaluate.Assessment;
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

  /** Analyses the task set at a factor, with some work. */
  interface Prober {
    Assessment at(double factor, double work);
  }

  private record Probe(double factor, Assessment analysis) {
    boolean holds() {
      return analysis.limitsHold();
    }
  }

  private final Prober prober;
  private final double work;
  private @Nullable Probe holding;
  private @Nullable Probe failing;

  FactorSearch(Prober prober, double work) {
    this.prober = prober;
    this.work = work;
  }

  /**
   * Walks up to the first failure: from 1 if the limits hold there, and else from far below.
   *
   * @param horizon where to stop if no larger factor is known to fail
   * @param steps how many to take, unless that makes them finer than 1%
   */
  Threshold scan(double horizon, double steps) {
    boolean holdsAsStated = probe(1);
    Probe below = holding;
    bracket(holdsAsStated ? 2 : 0.5);
    double from = holdsAsStated ? 1 : Math.min(FAR_BELOW, holding == null ? 1 : holding.factor);
    double to =
        from < 1
            ? 1
            : Math.min(
                roundedDown(Math.max(2, horizon)), failing == null ? LARGEST : failing.factor);
    double step = Trials.step(from, to, steps);

    for (double factor = from;
        ;
        factor = Math.min(to, roundedDown(factor * (1 + step) * (1 + 1e-12)))) {
      Probe next = cheaply(factor);
      if (next.holds()) {
        below = next;
      } else if (below != null) {
        holding = below;
        failing = next;
        to = factor;
      }
      if (factor >= to) {
        break;
      }
    }
    narrow();
    return margin(Optional.of(new Margin.Scan(from, to, step)));
  }

  /** Only an open verdict is worth the whole work of a probe. */
  private Probe cheaply(double factor) {
    var probe = new Probe(factor, prober.at(factor, Budgets.SCAN_STEP * work));
    return !probe.holds() && worst(probe.analysis.tasks()).overall() == Verdict.UNKNOWN
        ? new Probe(factor, prober.at(factor, work))
        : probe;
  }

  /** Takes growing strides until one factor holds and one fails, or the range ends. */
  private void bracket(double start) {
    double factor = start;
    for (double stride = 2; holding == null || failing == null; stride *= stride) {
      boolean holds = probe(factor);
      if (holds ? factor >= LARGEST : factor <= SMALLEST) {
        return;
      }
      factor =
          roundedDown(
              holds ? Math.min(LARGEST, factor * stride) : Math.max(SMALLEST, factor / stride));
    }
  }

  private void narrow() {
    while (holding != null && failing != null && failing.factor > holding.factor * PRECISION) {
      double middle =
          BigDecimal.valueOf(Math.sqrt(holding.factor * failing.factor))
              .round(new MathContext(3))
              .doubleValue();
      if (middle <= holding.factor || middle >= failing.factor) {
        return;
      }
      var unused = probe(middle);
    }
  }

  /** Moves the end of the bracket that a factor belongs to, and returns whether it holds. */
  private boolean probe(double factor) {
    var probe = new Probe(factor, prober.at(factor, work));
    if (probe.holds()) {
      holding = probe;
    } else {
      failing = probe;
    }
    return probe.holds();
  }

  private static TaskAssessment worst(List<TaskAssessment> tasks) {
    return Collections.max(tasks, Comparator.comparing(TaskAssessment::overall));
  }

  private Threshold margin(Optional<Margin.Scan> scan) {
    return failing == null
        ? unlimited(scan)
        : threshold(
            holding == null ? 0 : holding.factor,
            holding == null ? List.of() : holding.analysis.tasks(),
            failing.analysis.tasks(),
            scan);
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
