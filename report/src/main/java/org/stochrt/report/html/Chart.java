package org.stochrt.report.html;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.stochrt.report.data.Json;

/** Curves on two axes, which the page's script draws. */
public final class Chart implements Block {
  /** Its share of a row on a wide screen. */
  public enum Width {
    THIRD,
    HALF,
    TWO_THIRDS
  }

  private final String title;
  private final Width width;
  private final Axis x;
  private final Axis y;
  private final List<ChartSeries> curves = new ArrayList<>();
  private final List<Json.Fields> marks = new ArrayList<>();

  /** Starts a chart. */
  public Chart(String title, Width width, Axis x, Axis y) {
    this.title = title;
    this.width = width;
    this.x = x;
    this.y = y;
  }

  /** Adds a curve. */
  public Chart add(ChartSeries curve) {
    curves.add(curve);
    return this;
  }

  /** Marks a value of the horizontal axis with an upright line. */
  public Chart markX(String label, double value) {
    marks.add(Json.object().put("axis", "x").put("label", label).put("at", value));
    return this;
  }

  /** Marks a value of the vertical axis with a level line. */
  public Chart markY(String label, double value) {
    marks.add(Json.object().put("axis", "y").put("label", label).put("at", value));
    return this;
  }

  /** A chart with no curve is left out. */
  @Override
  public Map<String, Object> view() {
    if (curves.isEmpty()) {
      return Map.of();
    }
    String json =
        Json.text(
            Json.object()
                .put("x", x.json())
                .put("y", y.json())
                .put("marks", marks)
                .put("series", curves.stream().map(ChartSeries::json).toList()));
    return Map.of(
        "chart",
        Map.of(
            "title", title,
            "width", width.name().toLowerCase(Locale.ROOT),
            // With no "<", no name can end the script element that holds the data.
            "data", json.replaceAll("\n *", "").replace("<", "\\u003c")));
  }
}
