package org.stochrt.engine.search;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.evaluate.TaskAssessment;

/**
 * The two factors between which one task's limits give way, where misses never fall as the factor
 * grows. It is the secant method on the {@link Excess}, kept safe by bisection.
 */
final class Crossing {
  private static final double FIRST_STRIDE = 1.1;

  /** Where verdicts turn unknown the edge is blurred, and each probe takes all its work. */
  private static final double OPEN_PRECISION = 1.01;

  /** Interpolation gets this many probes to halve the bracket, before bisection does it. */
  private static final int PATIENCE = 4;

  /** The task at one factor. */
  record Point(double factor, TaskAssessment found, double excess) {}

  private final double floor;
  private final double ceiling;
  private final List<Point> points = new ArrayList<>();
  private final List<Double> widths = new ArrayList<>();
  private double stride = FIRST_STRIDE;
  private @Nullable Point holding;
  private @Nullable Point failing;

  /** Searches from {@code start}, within a range. */
  Crossing(DoubleFunction<TaskAssessment> prober, double start, double floor, double ceiling) {
    this.floor = floor;
    this.ceiling = ceiling;
    for (Optional<Double> next = Optional.of(start); next.isPresent(); next = next()) {
      TaskAssessment found = prober.apply(next.get());
      var point = new Point(next.get(), found, Excess.of(found));
      points.add(point);
      if (found.overall().holds()) {
        holding = point;
      } else {
        failing = point;
      }
    }
  }

  /** Returns the largest factor at which the limits were shown to hold. */
  Optional<Point> holding() {
    return Optional.ofNullable(holding);
  }

  /** Returns the smallest at which they were not. */
  Optional<Point> failing() {
    return Optional.ofNullable(failing);
  }

  private Optional<Double> next() {
    return holding != null && failing != null
        ? between(holding, failing)
        : outwards(points.get(points.size() - 1).factor, failing == null);
  }

  /** Takes growing strides until the range ends. */
  private Optional<Double> outwards(double last, boolean up) {
    double factor =
        up
            ? Math.min(ceiling, FactorSearch.roundedDown(last * stride))
            : Math.max(floor, FactorSearch.roundedDown(last / stride));
    stride = Math.min(FactorSearch.LARGEST, stride * stride);
    return Optional.of(factor).filter(next -> next != last);
  }

  private Optional<Double> between(Point low, Point high) {
    double precision =
        high.found.overall() == Verdict.UNKNOWN ? OPEN_PRECISION : FactorSearch.PRECISION;
    double middle = rounded(Math.sqrt(low.factor * high.factor), RoundingMode.HALF_UP);
    if (high.factor <= low.factor * precision || middle <= low.factor || middle >= high.factor) {
      return Optional.empty();
    }
    double width = Math.log(high.factor / low.factor);
    boolean stalled = widths.size() >= PATIENCE && width > widths.get(widths.size() - PATIENCE) / 2;
    widths.add(width);
    List<Point> nearest =
        points.stream().sorted(Comparator.comparingDouble(p -> Math.abs(p.excess))).toList();
    double root = root(nearest.get(0), nearest.get(1));
    root = root > low.factor && root < high.factor ? root : root(low, high);
    if (stalled || !(root > low.factor && root < high.factor)) {
      return Optional.of(middle);
    }
    // A probe near an end goes as far from it as would still close the bracket.
    double factor =
        root < middle
            ? rounded(Math.max(root, low.factor * precision), RoundingMode.DOWN)
            : rounded(Math.min(root, high.factor / precision), RoundingMode.UP);
    return Optional.of(
        factor <= low.factor
            ? rounded(low.factor * (1 + 1e-9), RoundingMode.UP)
            : factor >= high.factor
                ? rounded(high.factor * (1 - 1e-9), RoundingMode.DOWN)
                : factor);
  }

  /** Returns where the line through two points has no excess. */
  private static double root(Point one, Point other) {
    return one.factor + (other.factor - one.factor) * one.excess / (one.excess - other.excess);
  }

  private static double rounded(double factor, RoundingMode mode) {
    return BigDecimal.valueOf(factor).round(new MathContext(3, mode)).doubleValue();
  }
}
