package org.stochrt.report.html;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.stochrt.api.Distribution;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;

/** The distribution of a time: a bar for each value if they are few, or else a histogram. */
final class ExecutionChart {
  private static final int BARS = 48;

  /** Where an endless tail is cut. */
  private static final double NEGLIGIBLE = 1e-9;

  /** A bar this much lower than the highest would not show on a linear axis. */
  private static final double INVISIBLE = 0.005;

  private ExecutionChart() {}

  static Chart of(Distribution execution, Timebase timebase) {
    NavigableMap<Double, Double> bars = new TreeMap<>();
    double above = 1;
    for (long value = (long) execution.min(); above > 0 && bars.size() <= BARS; ) {
      double rest = execution.survival((double) value);
      bars.put(timebase.toUnit((double) value), above - rest);
      above = rest;
      long next = execution.upperQuantile(Math.nextDown(rest));
      if (next <= value) {
        break;
      }
      value = next;
    }
    if (above == 0) {
      return chart("Execution time", "probability", bars, timebase.unit());
    }
    double end =
        Double.isFinite(execution.max())
            ? execution.max()
            : (double) execution.upperQuantile(NEGLIGIBLE);
    // Whole steps of the lattice, or some bins would hold more of its values than others.
    double lattice = (double) Math.max(1, execution.lattice());
    double width = lattice * Math.ceil((end - execution.min() + lattice) / lattice / BARS);
    return histogram(
        "Execution time",
        bins(execution::survival, execution.min() - lattice / 2, end, width, timebase::toUnit),
        timebase.unit());
  }

  static Chart of(Samples samples, Unit unit) {
    double width = (samples.max() - samples.min()) / (BARS - 1);
    return width == 0
        ? chart("Distribution", "probability", new TreeMap<>(Map.of(samples.min(), 1.0)), unit)
        : histogram(
            "Distribution",
            bins(samples::survival, samples.min() - width / 2, samples.max(), width, x -> x),
            unit);
  }

  private static NavigableMap<Double, Double> bins(
      DoubleUnaryOperator survival,
      double from,
      double to,
      double width,
      DoubleUnaryOperator shown) {
    NavigableMap<Double, Double> bars = new TreeMap<>();
    for (int i = 0; i <= BARS && from + i * width < to; i++) {
      double left = from + i * width;
      bars.put(
          shown.applyAsDouble(left + width / 2),
          survival.applyAsDouble(left) - survival.applyAsDouble(from + (i + 1) * width));
    }
    return bars;
  }

  private static Chart histogram(String title, NavigableMap<Double, Double> bars, Unit unit) {
    return chart(title, "probability in a bin", bars, unit);
  }

  private static Chart chart(
      String title, String measure, NavigableMap<Double, Double> bars, Unit unit) {
    var series = new ChartSeries(measure, ChartSeries.Shape.BARS, 0);
    bars.forEach(series::add);
    double highest = Collections.max(bars.values());
    boolean rare = bars.values().stream().anyMatch(p -> p > 0 && p < INVISIBLE * highest);
    return new Chart(
            title,
            Chart.Width.THIRD,
            Axis.time("time", unit),
            rare ? Axis.log(measure).to(1) : Axis.linear(measure).from(0))
        .add(series);
  }
}
