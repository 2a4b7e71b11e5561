package org.stochrt.report.html;

import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Curve;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.service.ExtremeValueFit;
import org.stochrt.api.service.HypothesisTest;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.engine.MarkovFit;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;
import org.stochrt.report.text.Phrases;
import org.stochrt.report.text.ProfileTable;

/** The page of {@code fit}. */
public final class FitPage {
  private static final int POINTS = 200;

  private FitPage() {}

  /** Returns the page for a trace and what was found in it. */
  public static Page of(
      String name,
      Unit unit,
      Trace trace,
      TraceProfile profile,
      MarkovFit model,
      List<String> warnings) {
    var samples = new Samples(IntStream.range(0, trace.length()).mapToDouble(trace::at));
    var tail =
        new Section("Distribution")
            .add(ProfileTable.quantiles(profile))
            .add(exceedance(samples, profile, unit))
            .add(ExecutionChart.of(samples, unit));
    var order =
        new Section("Order")
            .add(TraceCharts.course(trace, time -> time, unit, Curve.MAX_POINTS))
            .add(TraceCharts.autocorrelation(profile));
    return new Page(
        name,
        Figures.count(profile.count(), "measured time")
            + (unit == Unit.TICK ? ", with no unit stated" : ", in " + unit),
        OptionalLong.empty(),
        Stream.concat(
                Stream.of(
                    tests(profile, warnings),
                    tail,
                    order,
                    MarkovSection.of(trace, unit, profile, model)),
                profile.fit().map(FitPage::returnLevels).stream())
            .toList());
  }

  private static Section tests(TraceProfile profile, List<String> warnings) {
    var table = new Table(List.of("hypothesis", "verdict", "test", "significance", "~finding"));
    BiConsumer<String, HypothesisTest> row =
        (hypothesis, test) ->
            table.addCells(
                List.of(
                    Table.Cell.of(hypothesis),
                    test.rejected()
                        ? new Table.Cell("rejected", Emphasis.BAD)
                        : Table.Cell.of("not rejected"),
                    Table.Cell.of(test.name()),
                    Table.Cell.of(Phrases.pValue(test.pValue())),
                    Table.Cell.of(test.finding())));
    row.accept("independence", profile.independence());
    row.accept("identical distribution", profile.identicalDistribution());
    profile.fit().ifPresent(fit -> row.accept("extreme-value fit", fit.goodnessOfFit()));
    return new Section("Verdicts")
        .add(table)
        .add(
            Block.clauses(
                "No extreme-value fit", Emphasis.DOUBTFUL, profile.refusal().stream().toList()))
        .add(Block.clauses("Warnings", Emphasis.DOUBTFUL, warnings));
  }

  private static Chart exceedance(Samples samples, TraceProfile profile, Unit unit) {
    var measured = new ChartSeries("measured", ChartSeries.Shape.STEPS, 0);
    samples.towardsTheTail(2 * POINTS).forEach(time -> measured.add(time, samples.survival(time)));
    var chart =
        new Chart(
                "Probability of exceeding a time",
                Chart.Width.TWO_THIRDS,
                Axis.time("time t", unit),
                Axis.log("P(time > t)").to(1))
            .add(measured)
            .markX("longest seen", samples.max());
    profile
        .fit()
        .ifPresent(
            fit -> {
              double end =
                  fit.returnLevels().stream()
                      .mapToDouble(ExtremeValueFit.ReturnLevel::time)
                      .filter(Double::isFinite)
                      .max()
                      .orElse(samples.max());
              chart.add(
                  new ChartSeries("extreme-value fit (approximation)", ChartSeries.Shape.LINE, 1)
                      .tabulate(
                          fit.location(),
                          Math.max(fit.scale(), end - fit.location()) / POINTS,
                          POINTS + 1,
                          fit::exceedance));
            });
    return chart;
  }

  private static Section returnLevels(ExtremeValueFit fit) {
    return new Section("Extreme values")
        .say(
            String.format(
                Locale.ROOT,
                "These times are extrapolated, not bounded. They come from the maxima of %d blocks"
                    + " of %d samples, with μ = %s, σ = %s and ξ = %s.",
                fit.maxima(),
                fit.block(),
                time(fit.location()),
                time(fit.scale()),
                Figures.significant(fit.shape(), 3)))
        .add(ProfileTable.returnLevels(fit));
  }

  private static String time(double value) {
    return Double.isFinite(value) ? Figures.significant(value, 4) : "∞";
  }
}
