package org.stochrt.report.html;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import org.stochrt.engine.experiment.SweepSummary;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;
import org.stochrt.report.text.Phrases;

/** The page of {@code sweep}. */
public final class SweepPage {
  private SweepPage() {}

  /** Returns the page, with a section for each policy and number of tasks. */
  public static Page of(SweepSummary summary, long seed, List<String> warnings) {
    Map<String, Map<String, NavigableMap<Double, SweepSummary.Point>>> groups =
        new LinkedHashMap<>();
    summary
        .series()
        .forEach(
            (series, points) ->
                groups
                    .computeIfAbsent(
                        Figures.count(series.tasks(), "task") + ", " + series.policy(),
                        key -> new LinkedHashMap<>())
                    .put(series.analyzer(), points));
    List<Section> sections = new ArrayList<>();
    sections.add(
        new Section("How to read this page")
            .add(Block.clauses("Warnings", Emphasis.DOUBTFUL, warnings))
            .say(
                "An analyzer accepts a set if it puts the miss probability of every task within the"
                    + " limit, for either question. An estimate counts by its upper end, so a"
                    + " simulation accepts no set at a limit below what it can see. An"
                    + " approximation's acceptance proves nothing, and a declined task counts"
                    + " against its set. An error is the approximate long-run miss ratio over the"
                    + " true one, for the tasks whose true ratio is above 0 and known within 25%."
                    + " Errors are clipped at 30 powers of ten."));
    var styles = new Styles();
    groups.forEach((heading, analyzers) -> sections.add(section(heading, analyzers, styles)));
    return new Page(
        "Sweep of random task sets",
        "limit on the miss probability " + Figures.probability(summary.limit()),
        OptionalLong.of(seed),
        sections);
  }

  private static Section section(
      String heading,
      Map<String, NavigableMap<Double, SweepSummary.Point>> analyzers,
      Styles styles) {
    var acceptance =
        new Chart(
            "Acceptance ratio",
            Chart.Width.HALF,
            Axis.linear("mean utilization"),
            Axis.linear("share of sets accepted").from(0).to(1.04));
    var errors =
        new Chart(
                "Error of each approximation: median, and 10% to 90%",
                Chart.Width.HALF,
                Axis.linear("mean utilization"),
                Axis.log("approximation / truth"))
            .markY("no error", 1);
    var table =
        new Table(
            List.of(
                "analyzer",
                ">utilization",
                ">sets",
                ">accepted",
                ">with a task declined",
                ">tasks compared",
                ">median error"));
    boolean compared = false;
    for (Map.Entry<String, NavigableMap<Double, SweepSummary.Point>> entry : analyzers.entrySet()) {
      String analyzer = entry.getKey();
      var accepted = new ChartSeries(analyzer, ChartSeries.Shape.MARKED, styles.of(analyzer));
      var error = new ChartSeries(analyzer, ChartSeries.Shape.MARKED, styles.of(analyzer));
      entry
          .getValue()
          .forEach(
              (utilization, point) -> {
                accepted.add(utilization, point.acceptance());
                error.add(utilization, ratio(point, 0.5), ratio(point, 0.1), ratio(point, 0.9));
                table.add(row(analyzer, utilization, point));
              });
      acceptance.add(accepted);
      if (entry.getValue().values().stream().anyMatch(point -> point.comparisons() > 0)) {
        errors.add(error);
        compared = true;
      }
    }
    var section = new Section(heading).add(acceptance).add(errors);
    if (!compared) {
      section.say(
          "No error can be drawn. That needs an approximation, and an analyzer such as diaz-kim or"
              + " simulation that finds the true long-run ratios.");
    }
    return section.add(table);
  }

  private static List<String> row(String analyzer, double utilization, SweepSummary.Point point) {
    return List.of(
        analyzer,
        Figures.significant(utilization, 6),
        Long.toString(point.sets()),
        Phrases.load(point.acceptance()),
        Long.toString(point.declined()),
        point.comparisons() == 0 ? "–" : Long.toString(point.comparisons()),
        point.comparisons() == 0 ? "–" : "× " + Figures.significant(ratio(point, 0.5), 2));
  }

  /** Returns a quantile of the error as a factor, or NaN if no task was compared. */
  private static double ratio(SweepSummary.Point point, double level) {
    return Math.pow(10, point.error(level).orElse(Double.NaN));
  }
}
