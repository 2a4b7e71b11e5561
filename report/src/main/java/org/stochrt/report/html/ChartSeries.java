package org.stochrt.report.html;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.stochrt.report.data.Json;
import org.stochrt.report.text.Text;

/** One curve of a chart. Curves of the same label share an entry in the legend. */
public final class ChartSeries {
  /** The style of a line of reference, which is grey. Others count from 0. */
  public static final int REFERENCE = -1;

  /** How the points are drawn. */
  public enum Shape {
    LINE,
    STEPS,
    BARS,
    POINTS,
    /** Small points, for a cloud of them. */
    DOTS,
    /** A line with its points marked. */
    MARKED,
    /** A thin line, for one of many random paths. */
    PATH
  }

  private record Point(double x, double y, double low, double high) {}

  private final Json.Fields json = Json.object();
  private final List<Point> points = new ArrayList<>();

  /** Starts a curve. Its style sets both its colour and its dashes. */
  public ChartSeries(String label, Shape shape, int style) {
    json.put("label", Text.safe(label))
        .put("shape", shape.name().toLowerCase(Locale.ROOT))
        .put("style", style);
  }

  /** Adds a point to the right of the others. One that is not finite is left out. */
  public ChartSeries add(double x, double y) {
    return add(x, y, y, y);
  }

  /** Adds a point with its band. */
  public ChartSeries add(double x, double y, double low, double high) {
    if (Double.isFinite(x + y + low + high)) {
      points.add(new Point(x, y, low, high));
    }
    return this;
  }

  /** Adds a function's values at {@code count} points, {@code step} apart. */
  public ChartSeries tabulate(double first, double step, int count, DoubleUnaryOperator function) {
    for (int i = 0; i < count; i++) {
      add(first + i * step, function.applyAsDouble(first + i * step));
    }
    return this;
  }

  /** Leaves it out of the picture until the reader asks for it. */
  ChartSeries hidden(boolean hidden) {
    json.put("hidden", hidden);
    return this;
  }

  Json.Fields json() {
    json.put("x", column(Point::x, 9, RoundingMode.HALF_EVEN))
        .put("y", column(Point::y, 5, RoundingMode.HALF_EVEN));
    return points.stream().allMatch(point -> point.low == point.high)
        ? json
        : json.put("low", column(Point::low, 4, RoundingMode.FLOOR))
            .put("high", column(Point::high, 4, RoundingMode.CEILING));
  }

  /** More digits than these would only swell the page. The first rounding drops round-off. */
  private List<Double> column(ToDoubleFunction<Point> value, int digits, RoundingMode mode) {
    return points.stream()
        .map(point -> BigDecimal.valueOf(value.applyAsDouble(point)).round(new MathContext(12)))
        .map(number -> number.round(new MathContext(digits, mode)).doubleValue())
        .toList();
  }
}
