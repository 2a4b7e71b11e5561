package org.stochrt.report.data;

import java.util.function.BiConsumer;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Headroom;
import org.stochrt.engine.Margin;

/** The JSON and CSV of {@code headroom}. */
public final class HeadroomData {
  private HeadroomData() {}

  /** Returns the JSON. A factor is null where none breaks a limit. */
  public static String json(Headroom headroom) {
    return Json.text(
        margin(Json.document().put("criterion", criterion(headroom)), headroom.overall())
            .put("warnings", headroom.warnings())
            .put(
                "contradictions",
                AnalysisJson.contradictions(headroom.contradictions(), headroom.spec()).toList())
            .put(
                "tasks",
                headroom.tasks().entrySet().stream()
                    .map(task -> margin(Json.object().put("name", task.getKey()), task.getValue()))
                    .toList()));
  }

  private static String criterion(Headroom headroom) {
    return headroom.isStabilityOnly() ? "stability" : "limits";
  }

  private static Json.Fields margin(Json.Fields json, Margin margin) {
    return json.put("factor", margin.factor())
        .put("limitedBy", margin.limitedBy())
        .put("verdictBeyond", margin.verdictBeyond())
        .put("basis", margin.basis().map(AnalysisJson::claim))
        .put("scan", margin.scan().map(HeadroomData::scan));
  }

  static Json.Fields scan(Margin.Scan scan) {
    return Json.object().put("from", scan.from()).put("to", scan.to()).put("step", scan.step());
  }

  /** Returns the CSV. The row for all tasks together comes first, with no task's name. */
  public static String csv(Headroom headroom) {
    return Csv.text(
        csv -> {
          csv.row(
              "task",
              "criterion",
              "factor",
              "limited_by",
              "verdict_beyond",
              "analyzer",
              "guarantee",
              "scan_from",
              "scan_to",
              "scan_step");
          BiConsumer<String, Margin> row =
              (name, margin) ->
                  csv.row(
                      name,
                      criterion(headroom),
                      margin.factor(),
                      margin.limitedBy(),
                      margin.verdictBeyond(),
                      margin.basis().map(Finding::label),
                      margin.basis().map(found -> found.result().guarantee()),
                      margin.scan().map(Margin.Scan::from),
                      margin.scan().map(Margin.Scan::to),
                      margin.scan().map(Margin.Scan::step));
          row.accept("", headroom.overall());
          headroom.tasks().forEach(row);
        });
  }
}
