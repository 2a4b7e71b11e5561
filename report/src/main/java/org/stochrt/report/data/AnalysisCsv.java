package org.stochrt.report.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Guarantee;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.Skip;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;

/** The CSV of {@code analyze} and {@code compare}: a row for each result and for each refusal. */
public final class AnalysisCsv {
  private static final List<String> COLUMNS =
      List.of(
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

  /** These follow only if a chain or a burst is asked about. */
  private static final List<String> OBJECTIVES = List.of("chain", "burst");

  private final Csv csv;
  private final Analysis analysis;
  private final boolean objectives;
  private final List<String> file;

  private AnalysisCsv(Csv csv, Analysis analysis, boolean objectives, List<String> file) {
    this.csv = csv;
    this.analysis = analysis;
    this.objectives = objectives;
    this.file = file;
  }

  /**
   * Returns the rows of each file's analyses under one header, and on request a last column that
   * names it.
   */
  public static String of(Map<String, List<Analysis>> byFile, boolean named) {
    boolean objectives =
        byFile.values().stream()
            .flatMap(List::stream)
            .anyMatch(
                analysis ->
                    !analysis.chains().isEmpty()
                        || analysis.tasks().stream().anyMatch(task -> !task.bursts().isEmpty()));
    return Csv.text(
        csv -> {
          csv.row(
              Stream.of(
                      COLUMNS,
                      objectives ? OBJECTIVES : List.of(),
                      named ? List.of("file") : List.of())
                  .flatMap(List::stream)
                  .toArray());
          byFile.forEach(
              (file, analyses) ->
                  analyses.forEach(
                      analysis ->
                          new AnalysisCsv(
                                  csv, analysis, objectives, named ? List.of(file) : List.of())
                              .write()));
        });
  }

  private void write() {
    for (TaskAnalysis task : analysis.tasks()) {
      rows(lead(task, task.verdict()), task.findings(), task.skipped(), List.of("", ""));
      for (ObjectiveAnalysis<Burst> burst : task.bursts()) {
        rows(
            lead(task, burst.verdict()),
            burst.findings(),
            burst.skipped(),
            List.of("", burst.objective().toString()));
      }
    }
    for (ObjectiveAnalysis<Chain> chain : analysis.chains()) {
      rows(
          List.of("", analysis.spec().policy(), "", "", "", chain.verdict()),
          chain.findings(),
          chain.skipped(),
          List.of(chain.objective().name(), ""));
    }
  }

  private List<Object> lead(TaskAnalysis task, Verdict verdict) {
    return List.of(
        task.task().name(),
        analysis.spec().policy(),
        task.task().utilization(),
        task.levelUtilization(),
        task.isStable(),
        verdict);
  }

  private void rows(
      List<Object> lead, List<Finding> findings, List<Skip> skipped, List<String> objective) {
    findings.forEach(
        finding -> row(lead, finding.label(), Optional.of(finding.result()), "", objective));
    skipped.forEach(skip -> row(lead, skip.label(), Optional.empty(), skip.reason(), objective));
  }

  private void row(
      List<Object> lead,
      String analyzer,
      Optional<Result> result,
      String reason,
      List<String> objective) {
    List<Object> cells = new ArrayList<>(lead);
    cells.add(analyzer);
    cells.addAll(cells(result));
    Optional<ResponseTime> times = result.flatMap(Result::responseTime);
    Function<OptionalDouble, Double> inUnit =
        ticks -> analysis.timebase().toUnit(ticks.orElse(Double.NaN));
    cells.add(times.map(ResponseTime::mean).map(inUnit));
    ResponseTime.LEVELS.forEach(
        level -> cells.add(times.map(summary -> summary.quantile(level)).map(inUnit)));
    cells.addAll(List.of(analysis.timebase().unit(), reason));
    cells.addAll(objectives ? objective : List.of());
    cells.addAll(file);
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
