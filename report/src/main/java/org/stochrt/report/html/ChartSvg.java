package org.stochrt.report.html;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.engine.text.Figures;

/**
 * Draws a chart for print. Dashes and markers tell the curves apart, so that it can be read in
 * grey.
 */
final class ChartSvg {
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#007a58", "#a04a85", "#8a6100", "#3a8fc8", "#000000", "#6a4fc0");
  private static final List<String> DASHES =
      List.of("none", "4 2", "1 1.5", "5 1.5 1 1.5", "2 2", "8 2", "3 1 1 1 1 1");

  /** A circle, a square, a triangle, a diamond and a cross, each around the pen. */
  private static final List<String> MARKERS =
      List.of(
          "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
          "m-1.8-1.8h3.6v3.6h-3.6z",
          "m0-2.4l2.2 4h-4.4z",
          "m0-2.5l2.5 2.5l-2.5 2.5l-2.5-2.5z",
          "m-2-2l4 4m0-4l-4 4");

  private static final double TOP = 12;
  private static final double BOTTOM = TOP + 130;
  private static final double RIGHT = Svg.WIDTH - 10;

  private final Chart chart;
  private final Axis.Range xs;
  private final Axis.Range ys;
  private final double left;
  private final Svg svg = new Svg();

  ChartSvg(Chart chart) {
    this.chart = chart;
    xs = chart.rangeOfX();
    ys = chart.rangeOfY();
    left =
        6
            + Svg.LINE * yLabel().size()
            + ticks(chart.y, ys, 7).values().stream().mapToDouble(Svg::width).max().orElse(0);
  }

  String text() {
    double below = axes();
    List<ChartSeries> shown = chart.curves.stream().filter(curve -> !curve.hidden).toList();
    svg.open("clipPath", "id", "plot")
        .add("rect", "x", left, "y", TOP - 3, "width", RIGHT - left, "height", BOTTOM - TOP + 3)
        .close("clipPath");
    svg.open("g", "clip-path", "url(#plot)");
    shown.forEach(this::band);
    shown.forEach(
        curve ->
            draw(
                curve,
                curve.points.stream().map(point -> new Spot(x(point.x()), y(point.y()))).toList(),
                Math.abs(x(curve.spacing()) - x(0)),
                y(0)));
    svg.close("g");
    marks();
    boolean named = shown.size() == 1 && shown.get(0).shape == ChartSeries.Shape.BARS;
    return svg.document(chart.title, named ? below : legend(shown, below));
  }

  private record Spot(double x, double y) {
    @Override
    public String toString() {
      return Svg.number(x) + " " + Svg.number(y);
    }
  }

  private double x(double value) {
    return left + (RIGHT - left) * xs.share(chart.x.position(value));
  }

  /** A value of 0 on a logarithmic axis lies just below the picture. */
  private double y(double value) {
    double share = ys.share(chart.y.position(value));
    return BOTTOM - (BOTTOM - TOP) * (Double.isFinite(share) ? share : -0.05);
  }

  private List<String> yLabel() {
    return Svg.lines(chart.y.label, BOTTOM);
  }

  private static Map<Double, String> ticks(Axis axis, Axis.Range range, double count) {
    Map<Double, String> ticks = new LinkedHashMap<>();
    List<String> names = axis.shortNames();
    for (double at :
        Axis.ticks(
            range.low(),
            range.high(),
            axis.log || !names.isEmpty() ? Math.min(count, range.high() - range.low()) : count)) {
      if (names.isEmpty()) {
        double value = axis.log ? Math.pow(10, at) : at;
        ticks.put(
            value,
            axis.log && Math.abs(at) > 2 ? "1e" + Math.round(at) : Figures.significant(value, 8));
      } else if (at >= 0 && at < names.size()) {
        ticks.put(at, names.get((int) at));
      }
    }
    return ticks;
  }

  /** Returns the height that the axes take. */
  private double axes() {
    ticks(chart.y, ys, 7)
        .forEach(
            (at, text) ->
                svg.line(left - 2, y(at), RIGHT, y(at), "#ddd", "none")
                    .text(text, left - 3, y(at) + 2.5, "end", 0));
    Map<Double, String> ticks = ticks(chart.x, xs, chart.x.names.isEmpty() ? 7 : 24);
    double longest = ticks.values().stream().mapToDouble(Svg::width).max().orElse(0);
    boolean upright = (longest + 3) * ticks.size() > RIGHT - left;
    ticks.forEach(
        (at, text) ->
            svg.line(x(at), BOTTOM, x(at), BOTTOM + 2, "#000", "none")
                .text(
                    text,
                    x(at) + (upright ? 2.5 : 0),
                    BOTTOM + (upright ? 4 : 10),
                    upright ? "end" : "middle",
                    upright ? -90 : 0));
    svg.line(left, TOP, left, BOTTOM, "#000", "none")
        .line(left, BOTTOM, RIGHT, BOTTOM, "#000", "none");
    List<String> side = yLabel();
    IntStream.range(0, side.size())
        .forEach(i -> svg.text(side.get(i), 7 + i * Svg.LINE, (TOP + BOTTOM) / 2, "middle", -90));
    double height = BOTTOM + (upright ? longest + 4 : 11);
    for (String line : Svg.lines(chart.x.label, RIGHT - left)) {
      height += Svg.LINE;
      svg.text(line, (left + RIGHT) / 2, height, "middle", 0);
    }
    return height + 4;
  }

  private void marks() {
    int row = 0;
    for (Chart.Mark mark : chart.marks) {
      double half = Svg.width(mark.label()) / 2;
      if (mark.axis().equals(chart.x)) {
        double at = x(mark.at());
        svg.line(at, TOP - 2, at, BOTTOM, "#000", "2 1.5")
            .text(
                mark.label(), Math.max(half, Math.min(at, Svg.WIDTH - half)), TOP - 4, "middle", 0);
      } else {
        double at = y(mark.at());
        svg.line(left, at, RIGHT, at, "#000", "2 1.5")
            .text(mark.label(), left + 3, at + (row++ == 0 ? -2 : 8), "start", 0);
      }
    }
  }

  private static String colour(ChartSeries curve) {
    return curve.style < 0 ? "#777" : COLOURS.get(curve.style % COLOURS.size());
  }

  /**
   * Among marked points an interval is a bar, since bands that overlap cannot be told apart in
   * grey.
   */
  private void band(ChartSeries curve) {
    if (curve.points.stream().allMatch(point -> point.low() == point.high())) {
      return;
    }
    if (curve.shape == ChartSeries.Shape.MARKED || curve.shape == ChartSeries.Shape.POINTS) {
      double aside = curve.shape == ChartSeries.Shape.MARKED ? (curve.style + 1) % 3 - 1 : 0;
      svg.add(
          "path",
          "d",
          curve.points.stream()
              .map(
                  point ->
                      "M"
                          + new Spot(x(point.x()) + aside, y(point.low()))
                          + "h1h-2h1V"
                          + Svg.number(y(point.high()))
                          + "h1h-2")
              .collect(Collectors.joining()),
          "fill",
          "none",
          "stroke",
          colour(curve),
          "stroke-width",
          0.4);
      return;
    }
    Function<ToDoubleFunction<ChartSeries.Point>, List<Spot>> edge =
        end ->
            course(
                curve,
                curve.points.stream()
                    .map(point -> new Spot(x(point.x()), y(end.applyAsDouble(point))))
                    .toList());
    List<Spot> outline = new ArrayList<>(edge.apply(ChartSeries.Point::low));
    Collections.reverse(outline);
    outline.addAll(edge.apply(ChartSeries.Point::high));
    svg.add("path", "d", path(outline) + "z", "fill", colour(curve), "fill-opacity", 0.16);
  }

  private static List<Spot> course(ChartSeries curve, List<Spot> spots) {
    return curve.shape != ChartSeries.Shape.STEPS
        ? spots
        : IntStream.range(1, 2 * spots.size())
            .mapToObj(i -> new Spot(spots.get(i / 2).x, spots.get((i - 1) / 2).y))
            .toList();
  }

  private static String path(List<Spot> spots) {
    return spots.stream().map(Spot::toString).collect(Collectors.joining("L", "M", ""));
  }

  private void draw(ChartSeries curve, List<Spot> spots, double apart, double ground) {
    String colour = colour(curve);
    int style = Math.max(0, curve.style);
    switch (curve.shape) {
      case BARS -> {
        double width = Math.max(0.5, Math.min(20, 0.85 * apart));
        svg.add(
            "path",
            "d",
            spots.stream()
                .map(
                    spot ->
                        "M"
                            + new Spot(spot.x - width / 2, ground)
                            + "V"
                            + Svg.number(spot.y)
                            + "h"
                            + Svg.number(width)
                            + "V"
                            + Svg.number(ground))
                .collect(Collectors.joining()),
            "fill",
            colour,
            "fill-opacity",
            0.25,
            "stroke",
            colour,
            "stroke-width",
            0.3);
      }
      case LINE, STEPS, MARKED, PATH ->
          svg.add(
              "path",
              "d",
              path(course(curve, spots)),
              "fill",
              "none",
              "stroke",
              colour,
              "stroke-width",
              curve.shape == ChartSeries.Shape.PATH || curve.style < 0 ? 0.5 : 1.0,
              "stroke-dasharray",
              DASHES.get(style % DASHES.size()));
      case POINTS, DOTS -> {}
    }
    if (curve.shape == ChartSeries.Shape.DOTS) {
      svg.add(
          "path",
          "d",
          spots.stream()
              .map(
                  spot ->
                      "M"
                          + spot
                          + (style % 2 == 0
                              ? "m-.8 0a.8 .8 0 1 0 1.6 0a.8 .8 0 1 0-1.6 0"
                              : "m-1.2 0h2.4m-1.2-1.2v2.4"))
              .collect(Collectors.joining()),
          "fill",
          colour,
          "stroke",
          colour,
          "stroke-width",
          0.4,
          "opacity",
          0.7);
    } else if (curve.shape == ChartSeries.Shape.POINTS
        || curve.shape == ChartSeries.Shape.MARKED
        || (spots.size() == 1 && curve.shape != ChartSeries.Shape.BARS)) {
      svg.add(
          "path",
          "d",
          spots.stream()
              .map(spot -> "M" + spot + MARKERS.get(style % MARKERS.size()))
              .collect(Collectors.joining()),
          "fill",
          "none",
          "stroke",
          colour,
          "stroke-width",
          0.7);
    }
  }

  /** Returns the height of the whole drawing. Entries that fit share a row. */
  private double legend(List<ChartSeries> shown, double top) {
    Map<String, ChartSeries> entries = new LinkedHashMap<>();
    shown.forEach(curve -> entries.putIfAbsent(curve.label, curve));
    double at = Svg.WIDTH;
    double row = top;
    for (ChartSeries curve : entries.values()) {
      double width = 30 + Svg.width(curve.label);
      if (at + width > Svg.WIDTH) {
        at = 4;
        row += Svg.LINE;
      }
      boolean line =
          !Set.of(ChartSeries.Shape.BARS, ChartSeries.Shape.POINTS, ChartSeries.Shape.DOTS)
              .contains(curve.shape);
      draw(
          curve,
          line
              ? List.of(new Spot(at + 2, row - 2.5), new Spot(at + 18, row - 2.5))
              : List.of(new Spot(at + 10, row - (curve.shape == ChartSeries.Shape.BARS ? 5 : 2.5))),
          10,
          row);
      row -= Svg.LINE;
      for (String text : Svg.lines(curve.label, Svg.WIDTH - 28)) {
        row += Svg.LINE;
        svg.text(text, at + 23, row, "start", 0);
      }
      at += width;
    }
    return row + 4;
  }
}
