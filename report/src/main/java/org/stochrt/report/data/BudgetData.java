package org.stochrt.report.data;

import java.math.BigDecimal;
import java.util.Optional;
import org.stochrt.engine.BudgetPlan;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Margin;
import org.stochrt.engine.ServerBudget;

/** The JSON and CSV of {@code budget}. */
public final class BudgetData {
  private BudgetData() {}

  /** Returns the JSON. A budget is null where none is enough. */
  public static String json(BudgetPlan plan) {
    return Json.text(
        Json.document()
            .put("unit", plan.unit())
            .put("bandwidth", plan.bandwidth())
            .put("bandwidthByCore", plan.bandwidthByCore())
            .put("holdsAsStated", plan.holdsAsStated())
            .put("failing", plan.failing())
            .put("warnings", plan.warnings())
            .put(
                "contradictions",
                AnalysisJson.contradictions(plan.contradictions(), plan.taskSet()).toList())
            .put("tasks", plan.tasks().stream().map(BudgetData::task).toList()));
  }

  private static Json.Fields task(ServerBudget task) {
    return Json.object()
        .put("name", task.task())
        .put("core", Optional.of(task.core()).filter(label -> !label.isEmpty()))
        .put("criterion", criterion(task))
        .put("budget", task.budget().map(BigDecimal::doubleValue))
        .put("statedBudget", task.statedBudget().doubleValue())
        .put("period", task.period().doubleValue())
        .put("bandwidth", task.bandwidth().orElse(Double.NaN))
        .put("runtimeNs", task.runtimeNanos())
        .put("periodNs", task.periodNanos())
        .put("chrt", task.chrtArguments())
        .put("verdictBelow", task.verdictBelow())
        .put("basis", task.basis().map(AnalysisJson::claim))
        .put("scan", task.scan().map(HeadroomData::scan));
  }

  private static String criterion(ServerBudget task) {
    return task.isStabilityOnly() ? "stability" : "limits";
  }

  /** Returns the CSV, with a row for each task. */
  public static String csv(BudgetPlan plan) {
    return Csv.text(
        csv -> {
          csv.row(
              "task",
              "core",
              "criterion",
              "budget",
              "stated_budget",
              "period",
              "unit",
              "bandwidth",
              "runtime_ns",
              "period_ns",
              "verdict_below",
              "analyzer",
              "guarantee",
              "scan_from",
              "scan_to",
              "scan_step");
          for (ServerBudget task : plan.tasks()) {
            csv.row(
                task.task(),
                task.core(),
                criterion(task),
                task.budget().map(BigDecimal::doubleValue),
                task.statedBudget().doubleValue(),
                task.period().doubleValue(),
                plan.unit(),
                task.bandwidth().orElse(Double.NaN),
                task.runtimeNanos(),
                task.periodNanos(),
                task.verdictBelow(),
                task.basis().map(Finding::label),
                task.basis().map(found -> found.result().guarantee()),
                task.scan().map(Margin.Scan::from),
                task.scan().map(Margin.Scan::to),
                task.scan().map(Margin.Scan::step));
          }
        });
  }
}
