package org.stochrt.report.html;

import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.stochrt.api.Chain;
import org.stochrt.api.Curve;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.text.Figures;

/** The probability of exceeding each response time or latency, with a curve for each result. */
final class ExceedanceChart {
  /** A relative width of a band that the digits of a chart do not show. */
  private static final double UNSEEN = 1e-4;

  private final Chart chart;
  private final Styles styles;
  private final int mostPoints;
  private final Timebase timebase;
  private final OptionalLong deadline;
  private double leastMiss = 1;

  private ExceedanceChart(
      String quantity, Timebase timebase, OptionalLong deadline, Styles styles, int mostPoints) {
    this.styles = styles;
    this.mostPoints = mostPoints;
    this.timebase = timebase;
    this.deadline = deadline;
    chart =
        new Chart(
            "Probability of exceeding a " + quantity,
            Chart.Width.TWO_THIRDS,
            Axis.time(quantity + " t", timebase.unit()).from(0),
            Axis.log("P(" + quantity + " > t)").to(1));
    deadline.ifPresent(ticks -> chart.markX("deadline", timebase.toUnit((double) ticks)));
  }

  ExceedanceChart(Chain chain, Timebase timebase, Styles styles, int mostPoints) {
    this("latency", timebase, OptionalLong.of(chain.deadline()), styles, mostPoints);
    chain.limit().ifPresent(limit -> chart.markY("limit " + Figures.probability(limit), limit));
  }

  ExceedanceChart(TaskAnalysis found, Styles styles, int mostPoints) {
    this(
        "response time",
        found.taskSet().timebase(),
        hasOneDeadline(found.task())
            ? OptionalLong.of(found.task().minDeadline())
            : OptionalLong.empty(),
        styles,
        mostPoints);
    Task task = found.task();
    if (deadline.isEmpty()) {
      chart.markX("shortest deadline", timebase.toUnit((double) task.minDeadline()));
    }
    for (Question question : Question.values()) {
      task.limit(question)
          .ifPresent(
              limit -> chart.markY(question + " limit " + Figures.probability(limit), limit));
    }
  }

  private static boolean hasOneDeadline(Task task) {
    return (double) task.minDeadline() == task.maxDeadline();
  }

  /**
   * The axis ends two decades below the limits and the results that can decide, but near the
   * limits.
   */
  Chart chart() {
    chart.marks.stream()
        .filter(mark -> mark.axis().equals(chart.y) && mark.at() > 0)
        .mapToDouble(Chart.Mark::at)
        .min()
        .ifPresent(
            limit -> chart.y.downTo(Math.max(limit * 1e-6, Math.min(limit, leastMiss) / 100)));
    return chart;
  }

  /** Draws the response times of the real system over the results. */
  void add(Observation real) {
    var series = new ChartSeries("observed", ChartSeries.Shape.DOTS, styles.of("observed"));
    Curve curve = real.exceedance();
    thinned(curve, mostPoints).stream()
        .filter(i -> curve.probability(i) > 0)
        .forEach(i -> series.add(timebase.toUnit(curve.time(i)), curve.probability(i)));
    chart.add(series);
  }

  /** Adds a result's curve, or else its miss probability as a point on the deadline. */
  void add(String prefix, Finding finding, boolean hidden) {
    Result result = finding.result();
    String name = prefix + finding.label() + ", " + result.question();
    String label =
        name
            + " ("
            + result.guarantee()
            + (finding.model() == TimeModel.INDEPENDENT ? ", independent times" : "")
            + ")";
    // A policy keeps its look from task to task, whichever analyzer stands for it.
    int style = styles.of(prefix.isEmpty() || hidden ? name : prefix);
    boolean formula = result.guarantee() == Guarantee.APPROXIMATION;
    leastMiss = formula || result.miss() == 0 ? leastMiss : Math.min(leastMiss, result.miss());
    Curve curve =
        result
            .exceedance()
            .filter(points -> points.size() > 1 || (points.size() == 1 && !isTelling(result)))
            .orElse(null);
    if (curve != null) {
      var series =
          new ChartSeries(label, formula ? ChartSeries.Shape.LINE : ChartSeries.Shape.STEPS, style);
      boolean banded = hasBand(result, curve);
      points(result, curve)
          .forEach(
              (ticks, point) ->
                  series.add(
                      timebase.toUnit(ticks),
                      point.y(),
                      banded ? point.low() : point.y(),
                      banded ? point.high() : point.y()));
      chart.add(series.hidden(hidden).scaling(!formula));
    } else if (isTelling(result) && deadline.isPresent()) {
      chart.add(
          new ChartSeries(label, ChartSeries.Shape.POINTS, style)
              .add(
                  timebase.toUnit((double) deadline.getAsLong()),
                  result.miss(),
                  formula ? result.miss() : result.low(),
                  formula ? result.miss() : result.high())
              .hidden(hidden)
              .scaling(!formula));
    }
  }

  /**
   * At the deadline a curve is the result itself, on which the verdict rests, and no earlier time
   * is exceeded less often.
   */
  private NavigableMap<Double, ChartSeries.Point> points(Result result, Curve curve) {
    NavigableMap<Double, ChartSeries.Point> points = new TreeMap<>();
    thinned(curve, mostPoints)
        .forEach(
            i ->
                points.put(
                    curve.time(i),
                    new ChartSeries.Point(
                        curve.time(i), curve.probability(i), curve.low(i), curve.high(i))));
    if (deadline.isPresent() && result.guarantee() != Guarantee.APPROXIMATION) {
      double due = (double) deadline.getAsLong();
      points
          .headMap(due, false)
          .replaceAll(
              (time, point) ->
                  point.low() == point.high()
                      ? point
                      : new ChartSeries.Point(
                          time, point.y(), point.low(), Math.max(point.high(), result.high())));
      points.put(due, new ChartSeries.Point(due, result.miss(), result.low(), result.high()));
    }
    return points;
  }

  /**
   * A bound with no lower end is just its line, since its band would flood the chart. An exact miss
   * probability may come with a curve whose far tail is only bracketed.
   */
  private static boolean hasBand(Result result, Curve curve) {
    IntStream points = IntStream.range(0, curve.size());
    return switch (result.guarantee()) {
      case EXACT -> points.anyMatch(i -> curve.low(i) < (1 - UNSEEN) * curve.high(i));
      case BOUND -> points.anyMatch(i -> curve.low(i) > 0);
      case ESTIMATE -> true;
      case APPROXIMATION -> false;
    };
  }

  /** A log axis cannot show 0, and "at most 1" says nothing. */
  private static boolean isTelling(Result result) {
    return result.miss() > 0
        && !(result.guarantee() == Guarantee.BOUND && result.low() == 0 && result.high() == 1);
  }

  /** Returns the indices of points evenly spread along the curve as drawn, with both its ends. */
  static List<Integer> thinned(Curve curve, int most) {
    int last = curve.size() - 1;
    if (last < most) {
      return IntStream.rangeClosed(0, last).boxed().toList();
    }
    double width = curve.time(last) - curve.time(0);
    double floor =
        IntStream.rangeClosed(0, last)
                .mapToDouble(curve::probability)
                .filter(p -> p > 0)
                .min()
                .orElse(1)
            / 10;
    // Width and height count as 1 each, so a falling curve is at most 2 long.
    IntToDoubleFunction length =
        i ->
            (curve.time(i) - curve.time(0)) / width
                + Math.log(Math.max(floor, curve.probability(i))) / Math.log(floor);
    double step = 2.0 / (most - 2);
    return IntStream.rangeClosed(0, last)
        .filter(
            i ->
                i == 0
                    || i == last
                    || Math.floor(length.applyAsDouble(i) / step)
                        > Math.floor(length.applyAsDouble(i - 1) / step))
        .boxed()
        .toList();
  }
}
