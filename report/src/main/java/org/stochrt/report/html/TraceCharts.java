package org.stochrt.report.html;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.service.TraceProfile;

/** What the order of a measured trace shows. */
final class TraceCharts {
  /** The 99.5% quantile of the normal distribution. */
  private static final double NORMAL_99 = 2.576;

  private TraceCharts() {}

  /** A long trace is cut into stretches, and each keeps its extremes so that no spike is lost. */
  static Chart course(Trace trace, DoubleUnaryOperator shown, Unit unit, int mostPoints) {
    int stretch = (trace.length() - 1) / mostPoints + 1;
    var series =
        new ChartSeries(
            stretch == 1 ? "time" : "mean and range of " + stretch + " samples",
            ChartSeries.Shape.LINE,
            0);
    for (int from = 0; from < trace.length(); from += stretch) {
      DoubleSummaryStatistics times =
          IntStream.range(from, Math.min(trace.length(), from + stretch))
              .mapToDouble(trace::at)
              .map(shown)
              .summaryStatistics();
      series.add(from + 1, times.getAverage(), times.getMin(), times.getMax());
    }
    return new Chart(
            "The trace in its recorded order",
            Chart.Width.TWO_THIRDS,
            Axis.linear("sample"),
            Axis.time("time", unit))
        .add(series);
  }

  static Chart autocorrelation(TraceProfile profile) {
    List<Double> correlations = profile.autocorrelation();
    double chance = NORMAL_99 / Math.sqrt(profile.count());
    var chart =
        new Chart(
                "Autocorrelation, and its 99% limits",
                Chart.Width.THIRD, Axis.linear("lag"), Axis.linear("correlation").to(1))
            .markY("", chance)
            .markY("", -chance);
    return correlations.isEmpty()
        ? chart
        : chart.add(
            new ChartSeries("correlation", ChartSeries.Shape.BARS, 0)
                .tabulate(1, 1, correlations.size(), lag -> correlations.get((int) lag - 1)));
  }
}
