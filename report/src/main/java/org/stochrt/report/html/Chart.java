package org.stochrt.report.html;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.report.data.Csv;
import org.stochrt.report.data.Json;

/** Curves on two axes, for the page's script or for a figure. */
public final class Chart implements Block {
  /** Its share of a row on a wide screen. */
  public enum Width {
    THIRD,
    HALF,
    TWO_THIRDS
  }

  /** A labelled line across the chart, at a value of one axis. */
  record Mark(Axis axis, String label, double at) {}

  final String title;
  final Axis x;
  final Axis y;
  final List<ChartSeries> curves = new ArrayList<>();
  final List<Mark> marks = new ArrayList<>();
  private final Width width;

  /** Starts a chart. */
  public Chart(String title, Width width, Axis x, Axis y) {
    this.title = title;
    this.width = width;
    this.x = x;
    this.y = y;
  }

  /** Adds a curve, unless it has no point. */
  public Chart add(ChartSeries curve) {
    if (!curve.points.isEmpty()) {
      curves.add(curve);
    }
    return this;
  }

  /** Marks a value of the horizontal axis with an upright line. */
  public Chart markX(String label, double value) {
    marks.add(new Mark(x, label, value));
    return this;
  }

  /** Marks a value of the vertical axis with a level line. */
  public Chart markY(String label, double value) {
    marks.add(new Mark(y, label, value));
    return this;
  }

  private Stream<ChartSeries> scaling() {
    boolean some = curves.stream().anyMatch(curve -> curve.scales);
    return curves.stream().filter(curve -> curve.scales || !some);
  }

  private DoubleStream marksOn(Axis axis) {
    return marks.stream().filter(mark -> mark.axis.equals(axis)).mapToDouble(Mark::at);
  }

  /** A curve counts up to where it falls out of the picture. */
  Axis.Range rangeOfX() {
    return x.range(
        DoubleStream.concat(
            marksOn(x),
            scaling()
                .flatMapToDouble(
                    curve -> {
                      double room = curve.shape == ChartSeries.Shape.BARS ? curve.spacing() / 2 : 0;
                      return IntStream.range(0, curve.points.size())
                          .filter(i -> y.reaches(curve.points.get(Math.max(0, i - 1)).high()))
                          .mapToDouble(i -> curve.points.get(i).x())
                          .flatMap(at -> DoubleStream.of(at - room, at + room));
                    })),
        0.03);
  }

  Axis.Range rangeOfY() {
    return y.range(
        DoubleStream.concat(
            marksOn(y),
            scaling()
                .flatMap(curve -> curve.points.stream())
                .flatMapToDouble(
                    point ->
                        DoubleStream.of(
                            point.y(),
                            point.high(),
                            y.spansLowerEnds() ? point.low() : point.y()))),
        0.06);
  }

  /** A chart with no curve is left out. */
  @Override
  public Map<String, Object> view() {
    if (curves.isEmpty()) {
      return Map.of();
    }
    String json =
        Json.line(
            Json.object()
                .put("x", x.json(rangeOfX()))
                .put("y", y.json(rangeOfY()))
                .put(
                    "marks",
                    marks.stream()
                        .map(
                            mark ->
                                Json.object()
                                    .put("axis", mark.axis.equals(x) ? "x" : "y")
                                    .put("label", mark.label)
                                    .put("at", mark.at))
                        .toList())
                .put("series", curves.stream().map(ChartSeries::json).toList()));
    return Map.of(
        "chart",
        Map.of(
            "title",
            title,
            "width",
            width.name().toLowerCase(Locale.ROOT),
            // With no "<", no name can end the script element that holds the data.
            "data",
            json.replace("<", "\\u003c")));
  }

  @Override
  public Optional<Figure> figure() {
    return curves.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Figure(
                title,
                new ChartSvg(this).text(),
                Csv.text(
                    csv -> {
                      csv.row("series", "x", "y", "low", "high", "x_axis", "y_axis");
                      for (ChartSeries curve : curves) {
                        for (ChartSeries.Point point : curve.points) {
                          double banded = point.low() < point.high() ? 0 : Double.NaN;
                          csv.row(
                              curve.label,
                              x.names.isEmpty() ? point.x() : x.names.get((int) point.x()),
                              point.y(),
                              banded + point.low(),
                              banded + point.high(),
                              x.label,
                              y.label);
                        }
                      }
                    })));
  }
}
