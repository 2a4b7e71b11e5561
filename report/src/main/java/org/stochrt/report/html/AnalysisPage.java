package org.stochrt.report.html;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.explain.Excerpt;
import org.stochrt.engine.explain.Explanations;
import org.stochrt.report.text.Phrases;

/** The page of {@code analyze} and {@code compare}. */
public final class AnalysisPage {
  private AnalysisPage() {}

  /** Returns the page for one task set under one policy or several. */
  public static Page of(List<Explanations> explained) {
    List<Analysis> analyses = explained.stream().map(Explanations::analysis).toList();
    var policies = new PolicyAnalyses(analyses);
    List<Section> sections = new ArrayList<>(List.of(VerdictSection.of(policies)));
    sections.add(
        new Section("Tasks")
            .say(
                "A band runs from a lower to an upper bound, or is the 99% interval of an estimate."
                    + " A result with no curve is a point on the deadline, and a probability of 0"
                    + " lies below the axis. Mean and p99 are response times."));
    var styles = new Styles();
    var tasks = new TaskSection(policies, explained, styles);
    IntStream.range(0, policies.tasks()).mapToObj(tasks::section).forEach(sections::add);
    sections.addAll(new ChainSections(policies, explained, styles).all());
    var levels = new Section("Utilization by level");
    analyses.forEach(analysis -> levels.add(levels(policies.prefix(analysis), analysis)));
    sections.add(levels);
    explained.forEach(one -> sections.add(schedule(one, policies.areSeveral())));
    Analysis first = analyses.get(0);
    String name = first.spec().name();
    return new Page(
        name.isEmpty() ? "Timing analysis" : name,
        Phrases.summary(
            first,
            analyses.stream().map(Phrases::policies).collect(Collectors.joining(" against "))),
        OptionalLong.of(first.seed()),
        sections);
  }

  private static Section schedule(Explanations explained, boolean namesPolicy) {
    Analysis analysis = explained.analysis();
    var section =
        new Section(
            "A simulated schedule" + (namesPolicy ? " under " + analysis.spec().policy() : ""));
    if (explained.model() != TimeModel.STATED) {
      section.say(
          explained.model() == TimeModel.REPLAY
              ? "The traces are replayed in their recorded order."
              : "Measured times are drawn from their Markov models.");
    }
    if (analysis.tasks().size() < analysis.spec().tasks().size()) {
      section.say("Only the misses of the tasks asked for count here.");
    }
    try {
      Excerpt excerpt = explained.worstMiss();
      return section.say(excerpt.caption()).add(new Gantt(excerpt));
    } catch (InputException | PluginException e) {
      return section.say("No schedule can be shown: " + e.getMessage());
    }
  }

  private static Chart levels(String prefix, Analysis analysis) {
    List<TaskAnalysis> ranked =
        analysis.tasks().stream()
            .sorted(
                Comparator.comparing((TaskAnalysis task) -> task.task().core())
                    .thenComparingDouble(TaskAnalysis::levelUtilization))
            .toList();
    boolean endless =
        ranked.stream().anyMatch(task -> Double.isInfinite(task.levelMaxUtilization()));
    Chart chart =
        new Chart(
                prefix
                    + "Load of each task with all that can outrank it"
                    + (endless ? " (an unbounded maximum has no point)" : ""),
                Chart.Width.HALF,
                Axis.linear("level")
                    .naming(ranked.stream().map(task -> task.task().name()).toList()),
                Axis.linear("utilization").from(0))
            .add(
                new ChartSeries("mean", ChartSeries.Shape.BARS, 0)
                    .tabulate(0, 1, ranked.size(), i -> ranked.get((int) i).levelUtilization()))
            .add(
                new ChartSeries("maximum", ChartSeries.Shape.POINTS, 1)
                    .tabulate(0, 1, ranked.size(), i -> ranked.get((int) i).levelMaxUtilization()));
    ranked.stream()
        .mapToDouble(
            task ->
                task.taskSet().cores() * task.taskSet().processor(task.task().core()).openShare())
        .distinct()
        .forEach(cores -> chart.markY("capacity", cores));
    return chart;
  }
}
