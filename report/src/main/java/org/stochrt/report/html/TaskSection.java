package org.stochrt.report.html;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.stochrt.api.Curve;
import org.stochrt.api.OnMiss;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Skip;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.text.Grounds;
import org.stochrt.report.text.Phrases;

/** All that was found about each task. */
final class TaskSection {
  /** With more tasks than this, only the few most at risk start unfolded. */
  private static final int MOST_OPEN = 10;

  private static final int FEW = 3;

  /** The points that all curves share, which keeps a page near 1 MB. */
  private static final int PAGE_POINTS = 14_000;

  private static final int LEAST_POINTS = 30;

  private final Stochrt engine;
  private final PolicyAnalyses policies;
  private final Styles styles = new Styles();
  private final int mostPoints;
  private final List<Integer> unfolded;

  TaskSection(Stochrt engine, PolicyAnalyses policies) {
    this.engine = engine;
    this.policies = policies;
    unfolded =
        policies
            .mostAtRiskFirst()
            .subList(0, policies.tasks() <= MOST_OPEN ? policies.tasks() : FEW);
    long curves =
        policies.analyses().stream()
            .flatMap(analysis -> analysis.tasks().stream())
            .flatMap(task -> task.findings().stream())
            .filter(finding -> finding.result().exceedance().isPresent())
            .count();
    mostPoints =
        (int) Math.max(LEAST_POINTS, Math.min(Curve.MAX_POINTS, PAGE_POINTS / (curves + 1)));
  }

  static String id(int index) {
    return "task-" + (index + 1);
  }

  Section section(int index) {
    TaskAnalysis first = policies.analyses().get(0).tasks().get(index);
    Timebase timebase = first.taskSet().timebase();
    Section section = heading(index, first);
    section
        .add(
            Block.clauses(
                "Verdict",
                Mood.PLAIN,
                policies.clauses(analysis -> verdict(analysis.tasks().get(index)))))
        .add(
            Block.clauses(
                "What the number rests on",
                Mood.PLAIN,
                policies.clauses(analysis -> Grounds.of(analysis.tasks().get(index)))))
        .add(exceedance(index, first))
        .add(ExecutionChart.of(first.task().execution(), timebase));
    first
        .task()
        .execution()
        .trace()
        .ifPresent(
            trace ->
                section
                    .add(TraceCharts.course(trace, timebase::toUnit, timebase.unit(), mostPoints))
                    .add(TraceCharts.autocorrelation(engine.profile(trace, Map.of()))));
    return section
        .add(results(index))
        .add(
            Block.clauses(
                "Skipped",
                Mood.PLAIN,
                policies.clauses(analysis -> skips(analysis.tasks().get(index)))));
  }

  /** Analyzers that were skipped for the same reason share a line. */
  private static List<String> skips(TaskAnalysis task) {
    return task.skipped().stream()
        .collect(
            Collectors.groupingBy(
                Skip::reason,
                LinkedHashMap::new,
                Collectors.mapping(Skip::label, Collectors.joining(", "))))
        .entrySet()
        .stream()
        .map(skip -> skip.getValue() + ": " + skip.getKey())
        .toList();
  }

  private Section heading(int index, TaskAnalysis first) {
    Task task = first.task();
    Timebase timebase = first.taskSet().timebase();
    return new Section(task.name())
        .folding(
            id(index),
            unfolded.contains(index),
            task.hasLimit() && !policies.areSeveral()
                ? HtmlTable.Cell.of(first.verdict())
                : HtmlTable.Cell.of(""),
            PolicyAnalyses.foremost(first)
                    .filter(finding -> !policies.areSeveral())
                    .map(
                        finding ->
                            finding.result().question() + " miss " + Phrases.miss(finding) + " · ")
                    .orElse("")
                + (task.period().isConstant() ? "period " : "mean period ")
                + Gantt.time(timebase, Math.round(task.period().mean()))
                + (task.deadline().isPresent()
                    ? ", deadline " + Gantt.time(timebase, task.minDeadline())
                    : "")
                + (task.onMiss() == OnMiss.ABORT
                    ? ", late jobs are aborted"
                    : ", late jobs run on"));
  }

  private static List<String> verdict(TaskAnalysis task) {
    return task.task().hasLimit()
        ? List.of(HtmlTable.Cell.of(task.verdict()).text() + ": " + task.verdictReason())
        : List.of();
  }

  /** Of several policies, only the sharpest long-run curve of each is shown at first. */
  private Chart exceedance(int index, TaskAnalysis first) {
    var chart = new ExceedanceChart(first, styles, mostPoints);
    for (boolean hidden : List.of(false, true)) {
      for (Analysis analysis : policies.analyses()) {
        TaskAnalysis task = analysis.tasks().get(index);
        Optional<Finding> foremost = PolicyAnalyses.foremost(task);
        task.findings().stream()
            .filter(
                finding ->
                    hidden == (policies.areSeveral() && !foremost.equals(Optional.of(finding))))
            .forEach(finding -> chart.add(policies.prefix(analysis), task, finding, hidden));
      }
    }
    policies.analyses().stream()
        .flatMap(analysis -> analysis.tasks().get(index).observed().stream())
        .findFirst()
        .ifPresent(real -> chart.add(real, first.taskSet().timebase()));
    return chart.chart();
  }

  private HtmlTable results(int index) {
    var table =
        new HtmlTable(
            policies.columns(
                List.of("analyzer"),
                "policy",
                List.of("question", "miss probability", ">mean", ">p99", "~assumes")));
    for (Analysis analysis : policies.analyses()) {
      for (Finding finding : analysis.tasks().get(index).findings()) {
        Result result = finding.result();
        table.row(
            policies.columns(
                List.of(finding.label()),
                analysis.spec().policy().toString(),
                List.of(
                    result.question().toString(),
                    Phrases.miss(finding),
                    time(analysis, result.responseTime().map(ResponseTime::mean)),
                    time(analysis, result.responseTime().map(times -> times.quantile(0.99))),
                    String.join("; ", result.assumptions()))));
      }
    }
    return table;
  }

  private static String time(Analysis analysis, Optional<OptionalDouble> ticks) {
    return ticks
        .filter(OptionalDouble::isPresent)
        .map(time -> Figures.significant(analysis.timebase().toUnit(time.getAsDouble()), 4))
        .orElse("–");
  }
}
