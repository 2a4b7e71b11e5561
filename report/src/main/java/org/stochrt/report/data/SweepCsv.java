package org.stochrt.report.data;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.experiment.RunLabel;
import org.stochrt.engine.experiment.Share;
import org.stochrt.engine.experiment.Sweep;
import org.stochrt.engine.experiment.SweepRow;
import org.stochrt.engine.experiment.SweepSummary;

/** The CSV of {@code sweep}. Each row is one line. */
public final class SweepCsv {
  private static final String PLAIN =
      "set,run,seed,utilization,tasks,policy,task,analyzer,question,guarantee,miss,low,high,declined";
  private static final String DETAILED =
      PLAIN + ",file,basis,limit,verdict,mean,p50,p90,p99,p999,unit";
  private static final CsvFactory FACTORY = new CsvFactory();

  /**
   * A line that was read back.
   *
   * @param run the sweep and the release that wrote it
   * @param row the rest
   */
  public record Line(RunLabel run, SweepRow row) {}

  private SweepCsv() {}

  /** Returns the first line. */
  public static String header(Sweep sweep) {
    return sweep.isDetailed() ? DETAILED : PLAIN;
  }

  /** Returns the lines of some rows. */
  public static String lines(RunLabel run, List<SweepRow> rows) {
    return Csv.text(
        csv -> {
          for (SweepRow row : rows) {
            List<Object> cells =
                new ArrayList<>(
                    List.of(
                        row.set(),
                        run,
                        row.seed(),
                        row.utilization(),
                        row.tasks(),
                        row.policy(),
                        row.task(),
                        row.analyzer()));
            cells.addAll(AnalysisCsv.cells(row.result()));
            cells.add(row.reason());
            row.detail()
                .ifPresent(
                    detail -> {
                      Collections.addAll(
                          cells, detail.file(), detail.basis(), detail.limit(), detail.verdict());
                      cells.addAll(detail.responses());
                      cells.add(detail.unit());
                    });
            csv.row(cells.toArray());
          }
        });
  }

  /** Returns the table of a sweep's page, with a header. */
  public static String summary(SweepSummary summary) {
    return Csv.text(
        csv -> {
          csv.row(
              "policy",
              "tasks",
              "analyzer",
              "utilization",
              "limit",
              "sets",
              "acceptance",
              "declined",
              "compared",
              "median_error",
              "low",
              "high",
              "rejected",
              "unknown");
          summary
              .series()
              .forEach(
                  (series, points) ->
                      points.forEach(
                          (utilization, point) ->
                              csv.row(
                                  series.policy(),
                                  series.tasks(),
                                  series.analyzer(),
                                  utilization,
                                  summary.limit(),
                                  point.sets(),
                                  point.acceptance().map(Share::value),
                                  point.declined(),
                                  point.comparisons(),
                                  point.error(0.5),
                                  point.acceptance().map(Share::low),
                                  point.acceptance().map(Share::high),
                                  point.rejected(),
                                  point.unknown())));
        });
  }

  /**
   * Reads a line back, unless it is not a row of that sweep's kind. Response times are left out.
   */
  public static Optional<Line> parse(String line, Sweep sweep) {
    List<String> cells = new ArrayList<>();
    try (JsonParser parser = FACTORY.createParser(line)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token.isScalarValue()) {
          cells.add(parser.getText());
        }
      }
      if (cells.size() != 1 + header(sweep).chars().filter(c -> c == ',').count()) {
        return Optional.empty();
      }
      return Optional.of(
          new Line(
              RunLabel.parse(cells.get(1)),
              new SweepRow(
                  Long.parseLong(cells.get(0)),
                  Long.parseLong(cells.get(2)),
                  Double.parseDouble(cells.get(3)),
                  Integer.parseInt(cells.get(4)),
                  cells.get(5),
                  cells.get(6),
                  cells.get(7),
                  result(cells.subList(8, 13)),
                  cells.get(13),
                  sweep.isDetailed()
                      ? Optional.of(
                          new SweepRow.Detail(
                              cells.get(14),
                              cells.get(15),
                              cells.get(16).isEmpty()
                                  ? Double.NaN
                                  : Double.parseDouble(cells.get(16)),
                              Verdict.valueOf(constant(cells.get(17))),
                              List.of(),
                              cells.get(23)))
                      : Optional.empty())));
    } catch (IOException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static String constant(String word) {
    return word.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  private static Optional<Result> result(List<String> cells) {
    if (cells.get(0).isEmpty()) {
      return Optional.empty();
    }
    Question question = Question.valueOf(constant(cells.get(0)));
    IntToDoubleFunction number = column -> Double.parseDouble(cells.get(column));
    Result.Builder result =
        switch (Guarantee.valueOf(constant(cells.get(1)))) {
          case EXACT -> Result.exact(question, number.applyAsDouble(2));
          case BOUND -> Result.bound(question, number.applyAsDouble(3), number.applyAsDouble(4));
          case ESTIMATE ->
              Result.estimate(
                  question,
                  number.applyAsDouble(2),
                  number.applyAsDouble(3),
                  number.applyAsDouble(4));
          case APPROXIMATION -> Result.approximation(question, number.applyAsDouble(2));
        };
    return Optional.of(result.build());
  }
}
