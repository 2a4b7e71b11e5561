package org.stochrt.report.html;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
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

  record Point(double x, double y, double low, double high) {}

  final String label;
  final Shape shape;
  final int style;
  final List<Point> points = new ArrayList<>();
  boolean hidden;
  boolean scales = true;

  /** Starts a curve. Its style sets both its colour and its dashes. */
  public ChartSeries(String label, Shape shape, int style) {
    this.label = Text.safe(label);
    this.shape = shape;
    this.style = style;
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
  ChartSeries hidden(boolean absent) {
    hidden = absent;
    return this;
  }

  /** Says whether the axes must span it. If they need span no curve, they span all. */
  ChartSeries scaling(boolean spanned) {
    scales = spanned;
    return this;
  }

  /** Returns the distance between its closest points. */
  double spacing() {
    return IntStream.range(1, points.size())
        .mapToDouble(i -> points.get(i).x - points.get(i - 1).x)
        .min()
        .orElse(points.get(0).x == 0 ? 1 : Math.abs(points.get(0).x));
  }

  Json.Fields json() {
    Json.Fields json =
        Json.object()
            .put("label", label)
            .put("shape", shape.name().toLowerCase(Locale.ROOT))
            .put("style", style)
            .put("hidden", hidden)
            .put("x", column(point -> rounded(point.x, 9, RoundingMode.HALF_EVEN)))
            .put("y", column(ChartSeries::value));
    // Rounding outwards would make a band of a point that has none.
    return points.stream().allMatch(point -> point.low == point.high)
        ? json
        : json.put(
                "low",
                column(
                    point ->
                        point.low == point.high
                            ? value(point)
                            : rounded(point.low, 4, RoundingMode.FLOOR)))
            .put(
                "high",
                column(
                    point ->
                        point.low == point.high
                            ? value(point)
                            : rounded(point.high, 4, RoundingMode.CEILING)));
  }

  private List<Double> column(Function<Point, Double> value) {
    return points.stream().map(value).toList();
  }

  private static double value(Point point) {
    return rounded(point.y, 5, RoundingMode.HALF_EVEN);
  }

  /** More digits than these would only swell the page. The first rounding drops round-off. */
  private static double rounded(double value, int digits, RoundingMode mode) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(12))
        .round(new MathContext(digits, mode))
        .doubleValue();
  }
}
