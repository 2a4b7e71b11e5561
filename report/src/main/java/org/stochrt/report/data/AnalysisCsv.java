package org.stochrt.report.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.stochrt.api.Guarantee;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.TaskAnalysis;

/** The CSV of {@code analyze} and {@code compare}: a row for each result and for each refusal. */
public final class AnalysisCsv {
  private AnalysisCsv() {}

  /** Returns the rows of one or more analyses under one header. */
  public static String of(List<Analysis> analyses) {
    return Csv.text(
        csv -> {
          csv.row(
              "task",
              "policy",
              "utilization",
              "level_utilization",
              "stable",
              "verdict",
              "analyzer",
              "question",
              "guarantee",
              "miss",
              "low",
              "high",
              "mean",
              "p50",
              "p90",
              "p99",
              "p999",
              "unit",
              "skipped");
          analyses.forEach(analysis -> analysis.tasks().forEach(task -> rows(csv, analysis, task)));
        });
  }

  private static void rows(Csv csv, Analysis analysis, TaskAnalysis task) {
    task.findings()
        .forEach(
            finding ->
                row(csv, analysis, task, finding.label(), Optional.of(finding.result()), ""));
    task.skipped()
        .forEach(skip -> row(csv, analysis, task, skip.label(), Optional.empty(), skip.reason()));
  }

  private static void row(
      Csv csv,
      Analysis analysis,
      TaskAnalysis task,
      String analyzer,
      Optional<Result> result,
      String reason) {
    List<Object> cells =
        new ArrayList<>(
            List.of(
                task.task().name(),
                analysis.spec().policy(),
                task.task().utilization(),
                task.levelUtilization(),
                task.isStable(),
                task.verdict(),
                analyzer));
    cells.addAll(cells(result));
    Optional<ResponseTime> times = result.flatMap(Result::responseTime);
    Function<OptionalDouble, Double> inUnit =
        ticks -> analysis.timebase().toUnit(ticks.orElse(Double.NaN));
    cells.add(times.map(ResponseTime::mean).map(inUnit));
    ResponseTime.LEVELS.forEach(
        level -> cells.add(times.map(summary -> summary.quantile(level)).map(inUnit)));
    cells.addAll(List.of(analysis.timebase().unit(), reason));
    csv.row(cells.toArray());
  }

  /** Returns the cells question, guarantee, miss, low and high. */
  static List<Object> cells(Optional<Result> result) {
    Optional<Result> ranged = result.filter(found -> found.guarantee() != Guarantee.APPROXIMATION);
    return List.of(
        result.map(Result::question),
        result.map(Result::guarantee),
        result.map(Result::miss),
        ranged.map(Result::low),
        ranged.map(Result::high));
  }
}
