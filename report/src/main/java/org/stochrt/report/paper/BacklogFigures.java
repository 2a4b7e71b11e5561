package org.stochrt.report.paper;

import static org.stochrt.engine.experiment.PaperExperiment.CORRECTED;
import static org.stochrt.engine.experiment.PaperExperiment.HYPER_PERIOD;
import static org.stochrt.engine.experiment.PaperExperiment.PUBLISHED;
import static org.stochrt.engine.experiment.PaperExperiment.STUDIED;
import static org.stochrt.report.paper.Reproduction.CORRECTED_STYLE;
import static org.stochrt.report.paper.Reproduction.PUBLISHED_STYLE;
import static org.stochrt.report.paper.Reproduction.SIMULATED_STYLE;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import org.stochrt.api.Task;
import org.stochrt.api.service.BrownianModel;
import org.stochrt.engine.experiment.PaperExperiment;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.html.Axis;
import org.stochrt.report.html.Chart;
import org.stochrt.report.html.ChartSeries;
import org.stochrt.report.html.Samples;
import org.stochrt.report.html.Section;

/** The paper's figures of the backlog β, at its four loads. */
final class BacklogFigures {
  private static final List<Integer> LEVELS = List.of(2, 3, 4, 5);
  private static final int PATHS = 2;
  private static final int STEPS = 500;
  private static final int BARS = 25;

  /** The paper's n = 10,000, rounded up to whole hyper-periods. */
  private static final int RESTART = 84 * HYPER_PERIOD;

  /** Level 4 forgets its past only in some 40,000 ticks, so it needs the longest run. */
  private static final Map<Integer, Long> RUN =
      Map.of(2, 120_000L, 3, 3_000_000L, 4, 12_000_000L, 5, 400L * RESTART);

  private static final double LEAST_DENSITY = 1e-6;

  private final PaperExperiment experiment;

  BacklogFigures(PaperExperiment experiment) {
    this.experiment = experiment;
  }

  Section paths() {
    var random = new SplittableRandom(experiment.settings().seed());
    var section =
        new Section("Backlog paths")
            .say(
                "Each path starts from the work of a synchronous release. Below a mean utilization"
                    + " of 1 it keeps returning to 0, and above 1 it grows without end.");
    for (int level : LEVELS) {
      BrownianModel.Processes brownian = experiment.processes(level, PUBLISHED);
      double step = level <= STUDIED ? 0.5 : 4;
      var chart =
          new Chart(
              title(2, level),
              Chart.Width.HALF,
              Axis.linear("time t").from(0),
              Axis.linear("backlog β(t)").from(0));
      for (int i = 0; i < PATHS; i++) {
        double start =
            experiment.sum(level, task -> task.execution().sampler(random).getAsDouble());
        double[] path = brownian.backlogPath(start, step, STEPS, random);
        chart.add(
            new ChartSeries("Brownian path " + (i + 1), ChartSeries.Shape.PATH, i)
                .tabulate(0, step, STEPS + 1, t -> path[(int) (t / step)]));
      }
      section.add(chart);
    }
    return section;
  }

  Section histograms() {
    var section =
        new Section("Steady backlog")
            .say(
                "The bars are the simulated backlog at the start of a hyper-period, with no job"
                    + " discarded. The curves are each prediction's mean density over the same"
                    + " bins. The paper divides the backlog at time n by √n, which draws every"
                    + " stable level towards 0; here it is not scaled. At level 2 the simulated"
                    + " backlog is always 0. Level 5 has no steady state, so its bars are the"
                    + " backlog at time "
                    + RESTART
                    + " of independent runs.");
    LEVELS.forEach(level -> section.add(histogram(level)));
    return section;
  }

  private Chart histogram(int level) {
    boolean stable = experiment.sum(level, Task::utilization) < 1;
    var samples =
        new Samples(
            experiment.backlogs(
                level,
                Objects.requireNonNull(RUN.get(level)),
                stable ? HYPER_PERIOD : RESTART,
                !stable));
    double width = Math.ceil((samples.max() - samples.min() + 1) / BARS);
    int count = (int) Math.max(5, (samples.max() - samples.min()) / width + 1);
    // Bins end halfway between whole numbers, the only values that the simulated backlog takes.
    double first = samples.min() + (width - 1) / 2;
    BiFunction<ChartSeries, DoubleUnaryOperator, ChartSeries> density =
        (series, survival) ->
            series.tabulate(
                first,
                width,
                count,
                x ->
                    (survival.applyAsDouble(x - width / 2) - survival.applyAsDouble(x + width / 2))
                        / width);
    Chart chart =
        new Chart(
                title(3, level),
                Chart.Width.HALF,
                Axis.linear("backlog"),
                stable
                    ? Axis.log("density").from(LEAST_DENSITY).to(1)
                    : Axis.linear("density").from(0))
            .add(
                density.apply(
                    new ChartSeries("simulated", ChartSeries.Shape.BARS, SIMULATED_STYLE),
                    samples::survival));
    return stable
        ? chart
            .add(
                density.apply(
                    new ChartSeries("published", ChartSeries.Shape.MARKED, PUBLISHED_STYLE),
                    predicted(level, PUBLISHED)))
            .add(
                density.apply(
                    new ChartSeries("corrected", ChartSeries.Shape.MARKED, CORRECTED_STYLE),
                    predicted(level, CORRECTED)))
            .add(
                density.apply(
                    new ChartSeries("exact", ChartSeries.Shape.POINTS, Reproduction.EXACT_STYLE),
                    ResponseFigures.steps(
                        PaperExperiment.result(experiment.analysis(level, "diaz-kim:backlog=true"))
                            .details()
                            .curve("backlog")
                            .orElseThrow())))
        : chart;
  }

  private DoubleUnaryOperator predicted(int level, String formulas) {
    BrownianModel.Processes brownian = experiment.processes(level, formulas);
    return x -> x < 0 ? 1 : brownian.backlogSurvival(x);
  }

  private String title(int figure, int level) {
    return "Fig. "
        + figure
        + (char) ('a' + LEVELS.indexOf(level))
        + ", level "
        + level
        + ": mean utilization "
        + Figures.significant(experiment.sum(level, Task::utilization), 4)
        + ", maximum "
        + Figures.significant(experiment.sum(level, Task::maxUtilization), 4);
  }
}
