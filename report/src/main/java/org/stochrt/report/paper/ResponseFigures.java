package org.stochrt.report.paper;

import static org.stochrt.engine.experiment.PaperExperiment.CORRECTED;
import static org.stochrt.engine.experiment.PaperExperiment.PUBLISHED;
import static org.stochrt.engine.experiment.PaperExperiment.STUDIED;
import static org.stochrt.engine.experiment.PaperExperiment.result;
import static org.stochrt.report.paper.Reproduction.CORRECTED_STYLE;
import static org.stochrt.report.paper.Reproduction.PUBLISHED_STYLE;
import static org.stochrt.report.paper.Reproduction.SIMULATED_STYLE;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stochrt.api.Curve;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.experiment.PaperExperiment;
import org.stochrt.report.html.Axis;
import org.stochrt.report.html.Block;
import org.stochrt.report.html.Chart;
import org.stochrt.report.html.ChartSeries;
import org.stochrt.report.html.Samples;
import org.stochrt.report.html.Section;
import org.stochrt.report.table.Emphasis;

/** The paper's figures of the response time of τ3. */
final class ResponseFigures {
  /** The histogram and the distribution functions end here. */
  private static final int BODY = 26;

  private static final int TAIL = 48;
  private static final double LEAST = 1e-6;
  private static final double STEP = 0.25;

  /** A response time's survival function. A stepped one belongs to whole numbers. */
  private record Source(
      String label, int style, ChartSeries.Shape shape, DoubleUnaryOperator survival) {}

  private ResponseFigures() {}

  static Section section(PaperExperiment experiment, Result exact, Result simulated) {
    Analysis evt = experiment.analysis(STUDIED, "evt:force=true");
    DoubleUnaryOperator fit = interpolated(result(evt).exceedance().orElseThrow());
    double block = result(evt).details().number("block").orElseThrow();
    List<Source> sources =
        List.of(
            stepped(
                "simulated, steady",
                SIMULATED_STYLE,
                simulated.details().group("steady").curve("exceedance")),
            stepped(
                "simulated, transient",
                5,
                simulated.details().group("transient").curve("exceedance")),
            stepped("exact", Reproduction.EXACT_STYLE, exact.exceedance()),
            drawn(
                "heavy traffic, steady, published",
                PUBLISHED_STYLE,
                experiment.draws(PUBLISHED, Question.LONG_RUN)),
            drawn(
                "heavy traffic, steady, corrected",
                CORRECTED_STYLE,
                experiment.draws(CORRECTED, Question.LONG_RUN)),
            drawn("heavy traffic, worst case", 3, experiment.draws(PUBLISHED, Question.WORST_CASE)),
            new Source(
                "forced extreme-value fit, longest of " + (long) block + " jobs",
                4,
                ChartSeries.Shape.LINE,
                t -> -Math.expm1(block * Math.log1p(-fit.applyAsDouble(t)))));
    var histogram =
        new Chart(
            "Fig. 7a: histograms",
            Chart.Width.HALF,
            time(),
            Axis.linear("P(t − 1 < response time ≤ t)").from(0));
    var body =
        new Chart(
            "Fig. 7b: distribution functions",
            Chart.Width.HALF,
            time(),
            Axis.linear("P(response time ≤ t)").from(0).to(1.04));
    var tail =
        new Chart(
            "Fig. 7b on a logarithmic axis: their tails",
            Chart.Width.TWO_THIRDS,
            time(),
            Axis.log("P(response time > t)").from(LEAST).to(1));
    for (Source source : sources) {
      DoubleUnaryOperator survival = source.survival;
      histogram.add(
          new ChartSeries(
                  source.label,
                  source.style == SIMULATED_STYLE
                      ? ChartSeries.Shape.BARS
                      : source.shape == ChartSeries.Shape.STEPS
                          ? ChartSeries.Shape.POINTS
                          : ChartSeries.Shape.LINE,
                  source.style)
              .tabulate(
                  1, 1, BODY, t -> survival.applyAsDouble(t - 1) - survival.applyAsDouble(t)));
      body.add(series(source, BODY, t -> 1 - survival.applyAsDouble(t)));
      tail.add(series(source, TAIL, survival));
    }
    tail.add(
        series(
            new Source("forced extreme-value fit, one job", 7, ChartSeries.Shape.LINE, fit),
            TAIL,
            fit));
    return new Section("Response times of t3")
        .say(
            "Late jobs run on. The transient jobs are those released before the corrected maximum"
                + " ε-idle time. The heavy-traffic curves are drawn by the paper's procedure, and"
                + " its worst case is the same under both sets of formulas.")
        .add(histogram)
        .add(body)
        .add(
            tail.markX(
                "deadline", (double) experiment.tasks(STUDIED).get(STUDIED - 1).minDeadline()))
        .add(Block.clauses("Warnings", Emphasis.DOUBTFUL, evt.warnings()));
  }

  private static Axis time() {
    return Axis.linear("response time t").from(0);
  }

  private static ChartSeries series(Source source, int end, DoubleUnaryOperator function) {
    double step = source.shape == ChartSeries.Shape.STEPS ? 1 : STEP;
    return new ChartSeries(source.label, source.shape, source.style)
        .tabulate(0, step, (int) (end / step) + 1, function);
  }

  private static Source drawn(String label, int style, DoubleStream draws) {
    return new Source(label, style, ChartSeries.Shape.LINE, new Samples(draws)::survival);
  }

  private static Source stepped(String label, int style, Optional<Curve> curve) {
    return new Source(label, style, ChartSeries.Shape.STEPS, steps(curve.orElseThrow()));
  }

  /** Joins a smooth curve's points as a logarithmic axis would. Outside them it is not known. */
  private static DoubleUnaryOperator interpolated(Curve curve) {
    NavigableMap<Double, Double> points = points(curve);
    return t -> {
      Map.Entry<Double, Double> left = points.floorEntry(t);
      Map.Entry<Double, Double> right = points.higherEntry(t);
      if (left == null || right == null) {
        return Double.NaN;
      }
      double share = (t - left.getKey()) / (right.getKey() - left.getKey());
      return left.getValue() * Math.pow(right.getValue() / left.getValue(), share);
    };
  }

  /** Returns the step function of a curve. */
  static DoubleUnaryOperator steps(Curve curve) {
    NavigableMap<Double, Double> points = points(curve);
    return t -> Optional.ofNullable(points.floorEntry(t)).map(Map.Entry::getValue).orElse(1.0);
  }

  private static NavigableMap<Double, Double> points(Curve curve) {
    NavigableMap<Double, Double> points = new TreeMap<>();
    IntStream.range(0, curve.size()).forEach(i -> points.put(curve.time(i), curve.probability(i)));
    return points;
  }
}
