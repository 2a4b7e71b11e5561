package org.stochrt.report.paper;

import static org.stochrt.engine.experiment.PaperExperiment.CORRECTED;
import static org.stochrt.engine.experiment.PaperExperiment.PUBLISHED;
import static org.stochrt.engine.experiment.PaperExperiment.STUDIED;
import static org.stochrt.report.paper.Reproduction.CORRECTED_STYLE;
import static org.stochrt.report.paper.Reproduction.PUBLISHED_STYLE;
import static org.stochrt.report.paper.Reproduction.SIMULATED_STYLE;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.stochrt.api.Task;
import org.stochrt.api.service.BrownianModel;
import org.stochrt.engine.experiment.PaperExperiment;
import org.stochrt.report.html.Axis;
import org.stochrt.report.html.Chart;
import org.stochrt.report.html.ChartSeries;
import org.stochrt.report.html.Samples;
import org.stochrt.report.html.Section;

/** The paper's figures of the demand W and of the first idle time I, for level 3. */
final class DemandFigures {
  private static final int INSTANCES = 1000;
  private static final int PATHS = 5;
  private static final int HORIZON = 72;
  private static final double STEP = 0.25;
  private static final int STEPS = (int) (HORIZON / STEP);

  private final PaperExperiment experiment;
  private final BrownianModel.Processes brownian;
  private final SplittableRandom random;

  DemandFigures(PaperExperiment experiment) {
    this.experiment = experiment;
    brownian = experiment.processes(STUDIED, PUBLISHED);
    random = new SplittableRandom(experiment.settings().seed());
  }

  Section demand() {
    double[][] instances = experiment.demands(STUDIED, INSTANCES, HORIZON);
    var range =
        new ChartSeries(
            "simulated: mean and range of " + INSTANCES, ChartSeries.Shape.STEPS, SIMULATED_STYLE);
    for (int t = 0; t < HORIZON; t++) {
      int time = t;
      var demands = new Samples(Arrays.stream(instances).mapToDouble(demand -> demand[time]));
      range.add(time, demands.mean(), demands.min(), demands.max());
    }
    double most = experiment.sum(STUDIED, Task::maxUtilization);
    Chart chart =
        new Chart(
                "Fig. 1: demand of level 3",
                Chart.Width.HALF,
                Axis.linear("time t").from(0),
                Axis.linear("demand W(t)").from(0))
            .add(range)
            .add(line("worst-case line", 3, t -> most * t))
            .add(line("capacity t", ChartSeries.REFERENCE, t -> t));
    return new Section("Demand")
        .say(
            "The demand follows its mean, far below the line that the longest execution times give."
                + " The Brownian demand is the same under the published and the corrected formulas,"
                + " because the periods are fixed. It starts from 0, whereas the simulated tasks"
                + " all release a job at time 0.")
        .add(withPaths(chart, 0));
  }

  Section idleTimes(double epsilon) {
    double start = experiment.sum(STUDIED, task -> task.execution().mean());
    Chart meeting =
        new Chart(
                "Fig. 4: first idle time, where the demand meets the capacity",
                Chart.Width.HALF,
                Axis.linear("time t").from(0),
                Axis.linear("x + W(t)").from(0))
            .add(line("mean demand", 3, t -> start + brownian.drift() * t))
            .add(line("capacity t", ChartSeries.REFERENCE, t -> t))
            .markX("mean first idle time", start / (1 - brownian.drift()));
    double corrected = experiment.processes(STUDIED, CORRECTED).epsilonIdleTime(start);
    double published = brownian.epsilonIdleTime(start);
    DoubleUnaryOperator survival = t -> brownian.idleTimeSurvival(t, start);
    Chart tail =
        new Chart(
                "Fig. 5: ε-idle time",
                Chart.Width.HALF,
                Axis.linear("time t").from(0),
                Axis.log("P(first idle time > t)").to(1))
            .add(
                new ChartSeries("inverse Gaussian", ChartSeries.Shape.LINE, SIMULATED_STYLE)
                    .tabulate(1, 1, (int) (1.1 * corrected), survival))
            .add(
                new ChartSeries("published", ChartSeries.Shape.POINTS, PUBLISHED_STYLE)
                    .add(published, survival.applyAsDouble(published)))
            .add(
                new ChartSeries("corrected", ChartSeries.Shape.POINTS, CORRECTED_STYLE)
                    .add(corrected, survival.applyAsDouble(corrected)))
            .markY("ε", epsilon);
    return new Section("First and ε-idle times")
        .say(
            "Level 3 starts from x, the mean work of a synchronous release. At the ε-idle time, the"
                + " chance that it has not yet been idle should be at most ε, so a point should lie"
                + " below that line.")
        .add(withPaths(meeting, start))
        .add(tail);
  }

  private static ChartSeries line(String label, int style, DoubleUnaryOperator line) {
    return new ChartSeries(label, ChartSeries.Shape.LINE, style).tabulate(0, 1, HORIZON + 1, line);
  }

  private Chart withPaths(Chart chart, double start) {
    for (int i = 0; i < PATHS; i++) {
      double[] path = brownian.demandPath(STEP, STEPS, random);
      chart.add(
          new ChartSeries("Brownian demand", ChartSeries.Shape.PATH, PUBLISHED_STYLE)
              .tabulate(0, STEP, STEPS + 1, t -> start + path[(int) (t / STEP)]));
    }
    return chart;
  }
}
