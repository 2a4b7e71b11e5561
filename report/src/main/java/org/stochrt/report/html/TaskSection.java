package org.stochrt.report.html;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Curve;
import org.stochrt.api.OnMiss;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.explain.Explanations;
import org.stochrt.engine.explain.MissCauses;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;
import org.stochrt.report.text.Phrases;
import org.stochrt.report.text.PredictionNotes;
import org.stochrt.report.text.ResultTables;

/** All that was found about each task. */
final class TaskSection {
  /** With more tasks than this, only the few most at risk start unfolded. */
  private static final int MOST_OPEN = 10;

  private static final int FEW = 3;

  /** The points that all curves share, which keeps a page near 1 MB. */
  private static final int PAGE_POINTS = 14_000;

  private static final int LEAST_POINTS = 30;

  private final Explanations explained;
  private final PolicyAnalyses policies;
  private final Styles styles;
  private final List<Map<String, MissCauses>> causes;
  private final int mostPoints;
  private final List<Integer> unfolded;

  TaskSection(PolicyAnalyses policies, List<Explanations> all, Styles styles) {
    this.styles = styles;
    explained = all.get(0);
    this.policies = policies;
    unfolded =
        policies
            .mostAtRiskFirst()
            .subList(0, policies.tasks() <= MOST_OPEN ? policies.tasks() : FEW);
    causes =
        all.stream()
            .map(
                one ->
                    one.causes(
                        unfolded.stream()
                            .map(one.analysis().tasks()::get)
                            .filter(TaskSection::mayMiss)
                            .toList()))
            .toList();
    long curves =
        policies.analyses().stream()
            .flatMap(analysis -> analysis.tasks().stream())
            .flatMap(task -> task.findings().stream())
            .filter(finding -> finding.result().exceedance().isPresent())
            .count();
    mostPoints =
        (int) Math.max(LEAST_POINTS, Math.min(Curve.MAX_POINTS, PAGE_POINTS / (curves + 1)));
  }

  private static boolean mayMiss(TaskAnalysis task) {
    return PolicyAnalyses.foremost(task).stream().anyMatch(found -> found.result().miss() > 0);
  }

  Section section(int index) {
    TaskAnalysis first = policies.analyses().get(0).tasks().get(index);
    Timebase timebase = first.taskSet().timebase();
    Section section = heading(index, first);
    section
        .add(
            Block.clauses(
                "Verdict",
                Emphasis.PLAIN,
                policies.clauses(analysis -> verdict(analysis.tasks().get(index)))))
        .add(
            Block.clauses(
                "What the number rests on",
                Emphasis.PLAIN,
                policies.clauses(analysis -> PredictionNotes.of(analysis.tasks().get(index)))))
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
                    .add(TraceCharts.autocorrelation(explained.profile(trace))));
    for (int i = 0; i < causes.size(); i++) {
      MissCauses found = causes.get(i).get(first.task().name());
      if (found != null) {
        CauseChart.addTo(section, policies.prefix(policies.analyses().get(i)), found);
      }
    }
    return section
        .add(
            results(
                policies, "miss probability", analysis -> analysis.tasks().get(index).findings()))
        .add(
            Block.clauses(
                "Skipped",
                Emphasis.PLAIN,
                policies.clauses(
                    analysis -> Phrases.skips(analysis.tasks().get(index).skipped()))));
  }

  private Section heading(int index, TaskAnalysis first) {
    Task task = first.task();
    Timebase timebase = first.taskSet().timebase();
    return new Section(task.name())
        .folding(
            ResultTables.taskSection(index),
            unfolded.contains(index),
            first.hasLimit() && !policies.areSeveral()
                ? Table.Cell.of(first.verdict())
                : Table.Cell.of(""),
            PolicyAnalyses.foremost(first)
                    .filter(finding -> !policies.areSeveral())
                    .map(
                        finding ->
                            finding.result().question() + " miss " + Phrases.miss(finding) + " · ")
                    .orElse("")
                + task.trigger()
                    .map(
                        trigger ->
                            "after "
                                + String.join(
                                    ", ",
                                    Stream.concat(
                                            task.triggers().stream(), task.signallers().stream())
                                        .toList()))
                    .orElse(
                        (task.period().isConstant() ? "period " : "mean period ")
                            + Figures.instant(timebase, Math.round(task.period().mean())))
                + (task.deadline().isPresent()
                    ? ", deadline " + Figures.instant(timebase, task.minDeadline())
                    : "")
                + (task.onMiss() == OnMiss.ABORT
                    ? ", late jobs are aborted"
                    : ", late jobs run on"));
  }

  private static List<String> verdict(TaskAnalysis task) {
    return task.hasLimit()
        ? List.of(Table.Cell.of(task.verdict()).text() + ": " + task.verdictReason())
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
            .forEach(finding -> chart.add(policies.prefix(analysis), finding, hidden));
      }
    }
    policies.analyses().stream()
        .flatMap(analysis -> analysis.tasks().get(index).observed().stream())
        .findFirst()
        .ifPresent(chart::add);
    return chart.chart();
  }

  static Table results(
      PolicyAnalyses policies, String quantity, Function<Analysis, List<Finding>> findings) {
    var table =
        new Table(
            policies.columns(
                List.of("analyzer"),
                "policy",
                List.of("question", quantity, ">mean", ">p99", "~assumes")));
    for (Analysis analysis : policies.analyses()) {
      for (Finding finding : findings.apply(analysis)) {
        Result result = finding.result();
        table.add(
            policies.columns(
                List.of(finding.label()),
                analysis.spec().policy().toString(),
                List.of(
                    result.question().toString(),
                    Phrases.miss(finding),
                    time(analysis, result.responseTime().map(ResponseTime::mean)),
                    time(analysis, result.responseTime().map(times -> times.quantile(0.99))),
                    assumptions(finding))));
      }
    }
    return table;
  }

  /** Beside a prediction, "0 proven" would puzzle without the model that it is proven for. */
  private static String assumptions(Finding finding) {
    return Stream.concat(
            Stream.of("only the measured times occur")
                .filter(
                    unused ->
                        !finding.isPrediction()
                            && (finding.model() == TimeModel.INDEPENDENT
                                || finding.model() == TimeModel.MARKOV)),
            finding.result().assumptions().stream())
        .collect(Collectors.joining("; "));
  }

  private static String time(Analysis analysis, Optional<OptionalDouble> ticks) {
    return ticks
        .filter(OptionalDouble::isPresent)
        .map(time -> Figures.significant(analysis.timebase().toUnit(time.getAsDouble()), 4))
        .orElse("–");
  }
}
