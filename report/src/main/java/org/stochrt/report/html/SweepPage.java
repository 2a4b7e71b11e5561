package org.stochrt.report.html;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.stochrt.engine.experiment.Share;
import org.stochrt.engine.experiment.Sweep;
import org.stochrt.engine.experiment.SweepPoint;
import org.stochrt.engine.experiment.SweepSummary;
import org.stochrt.engine.experiment.SweepSummary.Series;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;

/** The page of {@code sweep}. */
public final class SweepPage {
  private static final String UTILIZATION = "mean utilization";

  /** Further pairs are only in the table. */
  private static final int MOST_PAIRS = 6;

  private final SweepSummary summary;
  private final Styles styles = new Styles();

  private SweepPage(SweepSummary summary) {
    this.summary = summary;
  }

  /**
   * Returns the page, with all policies and analyzers on one pair of axes for each number of tasks.
   */
  public static Page of(SweepSummary summary, Sweep sweep, List<String> warnings) {
    var page = new SweepPage(summary);
    List<Section> sections = new ArrayList<>();
    sections.add(
        new Section("How to read this page")
            .add(Block.clauses("Warnings", Emphasis.DOUBTFUL, warnings))
            .say(
                "An analyzer accepts a set if it puts every task within the limit, and rejects it"
                    + " if it puts one beyond. Otherwise the set is unknown: an upper bound rejects"
                    + " nothing, and a simulation accepts nothing at a limit below what it can see."
                    + " A set to which an analyzer is not applicable is left out of its ratio. An"
                    + " approximation proves nothing either way. Bands are 99% intervals over the"
                    + " sets."));
    summary.series().keySet().stream()
        .map(Series::tasks)
        .distinct()
        .forEach(
            tasks -> {
              String size = tasks == 0 ? "All sets" : Figures.count(tasks, "task");
              sections.add(page.ratios(size, tasks));
              page.paired(size, tasks).ifPresent(sections::add);
            });
    return new Page(
        "Sweep of " + (sweep.sets().file(0).isEmpty() ? "random " : "") + "task sets",
        "limit on the miss probability "
            + Figures.probability(summary.limit())
            + (sweep.limit().isEmpty() && !sweep.sets().arePlain()
                ? ", unless a task has its own"
                : ""),
        OptionalLong.of(sweep.settings().seed()),
        sections);
  }

  private String label(Series series) {
    Collection<SweepPoint> points = requireNonNull(summary.series().get(series)).values();
    return (summary.series().keySet().stream()
                .allMatch(other -> other.policy().equals(series.policy()))
            ? ""
            : series.policy() + ": ")
        + series.analyzer()
        + (points.stream().anyMatch(SweepPoint::isApproximate)
            ? " (approximation)"
            : isSufficientTest(series) ? " (sufficient test)" : "");
  }

  private boolean isSufficientTest(Series series) {
    Collection<SweepPoint> points = requireNonNull(summary.series().get(series)).values();
    return !series.analyzer().equals(Sweep.AUTOMATIC)
        && points.stream().noneMatch(SweepPoint::canReject)
        && points.stream().anyMatch(point -> point.acceptance().isPresent());
  }

  private Section ratios(String heading, int tasks) {
    var acceptance =
        new Chart(
            "Acceptance ratio",
            Chart.Width.HALF,
            Axis.linear(UTILIZATION),
            Axis.linear("share of sets accepted").from(0).to(1.04));
    var errors =
        new Chart(
                "Error of each approximation: median, and 10% to 90%",
                Chart.Width.HALF, Axis.linear(UTILIZATION), Axis.log("approximation / truth"))
            .markY("no error", 1);
    var table =
        new Table(
            List.of(
                "analyzer",
                ">utilization",
                ">sets",
                ">accepted",
                ">rejected",
                ">unknown",
                ">not applicable",
                ">acceptance ratio",
                ">median error"));
    List<String> absent = new ArrayList<>();
    summary
        .series()
        .forEach(
            (series, points) -> {
              if (series.tasks() != tasks) {
                return;
              }
              String label = label(series);
              if (points.values().stream().allMatch(point -> point.acceptance().isEmpty())) {
                absent.add(label);
                return;
              }
              var accepted = new ChartSeries(label, ChartSeries.Shape.MARKED, styles.of(label));
              var possible =
                  new ChartSeries(
                      label + ", with the unknown sets", ChartSeries.Shape.PATH, styles.of(label));
              var error = new ChartSeries(label, ChartSeries.Shape.MARKED, styles.of(label));
              points.forEach(
                  (utilization, point) -> {
                    point
                        .acceptance()
                        .ifPresent(
                            share ->
                                accepted.add(
                                    utilization, share.value(), share.low(), share.high()));
                    possible.add(
                        utilization,
                        (double) (point.accepted() + point.unknown())
                            / (point.sets() - point.declined()));
                    error.add(utilization, point.error(0.5), point.error(0.1), point.error(0.9));
                    table.add(
                        label,
                        Figures.significant(utilization, 6),
                        Long.toString(point.sets()),
                        Long.toString(point.accepted()),
                        Long.toString(point.rejected()),
                        Long.toString(point.unknown()),
                        Long.toString(point.declined()),
                        point.acceptance().map(SweepPage::text).orElse("–"),
                        point.comparisons() == 0
                            ? "–"
                            : "× "
                                + Figures.significant(point.error(0.5), 2)
                                + " of "
                                + Figures.count(point.comparisons(), "task"));
                  });
              acceptance.add(accepted);
              if (!isSufficientTest(series)
                  && points.values().stream().anyMatch(point -> point.unknown() > 0)) {
                acceptance.add(possible);
              }
              errors.add(error);
            });
    var section =
        new Section(heading)
            .add(acceptance)
            .add(errors)
            .add(
                Block.clauses(
                    "Not applicable to any set, and so not drawn", Emphasis.DOUBTFUL, absent));
    return (errors.curves.isEmpty()
            ? section
            : section.say(
                "An error is the approximate long-run miss ratio over the true one, where that is"
                    + " above 0 and known within 25%. It is clipped at 30 powers of ten."))
        .add(table);
  }

  private Optional<Section> paired(String heading, int tasks) {
    List<SweepSummary.Pair> pairs =
        summary.pairs().keySet().stream().filter(pair -> pair.first().tasks() == tasks).toList();
    var differences =
        new Chart(
                "Paired difference of acceptance ratios",
                Chart.Width.HALF,
                Axis.linear(UTILIZATION),
                Axis.linear("difference in share accepted"))
            .markY("", 0);
    var table =
        new Table(
            List.of(
                "first",
                "second",
                ">utilization",
                ">sets",
                ">wins",
                ">losses",
                ">against unknown",
                ">difference",
                ">lower miss",
                ">higher miss"));
    for (SweepSummary.Pair pair : pairs) {
      var curve =
          new ChartSeries(
              label(pair.first()) + " − " + label(pair.second()),
              ChartSeries.Shape.MARKED,
              pairs.indexOf(pair));
      requireNonNull(summary.pairs().get(pair))
          .forEach(
              (utilization, counts) -> {
                Share difference = counts.difference();
                curve.add(utilization, difference.value(), difference.low(), difference.high());
                table.add(
                    label(pair.first()),
                    label(pair.second()),
                    Figures.significant(utilization, 6),
                    Long.toString(counts.sets()),
                    Long.toString(counts.wins()),
                    Long.toString(counts.losses()),
                    Long.toString(counts.open()),
                    text(difference),
                    Long.toString(counts.lower()),
                    Long.toString(counts.higher()));
              });
      if (pairs.indexOf(pair) < MOST_PAIRS) {
        differences.add(curve);
      }
    }
    var section =
        new Section(heading + ", set by set")
            .say(
                "A win is a set that only the first accepts, and a loss one that only the second"
                    + " does. Some are against an unknown, and not a rejection. The last two"
                    + " columns count the sets by the miss probability of their worst task.")
            .add(differences);
    pairs.stream().limit(MOST_PAIRS).map(this::scatter).forEach(section::add);
    return Optional.of(section.add(table)).filter(unused -> !pairs.isEmpty());
  }

  private Chart scatter(SweepSummary.Pair pair) {
    Collection<SweepSummary.Misses> sets = summary.scatter(pair);
    double least =
        sets.stream()
            .flatMap(set -> Stream.of(set.first(), set.second()))
            .filter(miss -> miss > 0)
            .min(Comparator.naturalOrder())
            .orElse(1.0);
    double floor =
        Math.pow(
            10,
            Math.floor(Math.log10(Math.max(least / 10, Math.max(1e-30, summary.limit() / 1e3)))));
    var dots =
        new ChartSeries(
            "a set's worst task; " + Figures.probability(floor) + " stands for all below it",
            ChartSeries.Shape.DOTS,
            0);
    sets.stream()
        .sorted(Comparator.comparingDouble(SweepSummary.Misses::first))
        .forEach(set -> dots.add(Math.max(floor, set.first()), Math.max(floor, set.second())));
    return new Chart(
            "Miss probability, " + label(pair.second()) + " against " + label(pair.first()),
            Chart.Width.HALF,
            Axis.log(label(pair.first())).from(floor / 2).to(1),
            Axis.log(label(pair.second())).from(floor / 2).to(1))
        .add(dots)
        .add(
            new ChartSeries("equal", ChartSeries.Shape.LINE, ChartSeries.REFERENCE)
                .add(floor, floor)
                .add(1, 1));
  }

  private static String text(Share share) {
    return String.format(
        Locale.ROOT, "%.3f [%.3f, %.3f]", share.value(), share.low(), share.high());
  }
}
