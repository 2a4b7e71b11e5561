package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.explain.MissCauses;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;

/** The table of {@code analyze}: a row for each task, then what deserves attention. */
public final class AnalysisTable {

  private final Analysis analysis;
  private final boolean verbose;

  /** Starts it. If verbose, each further long-run result gets a line. */
  public AnalysisTable(Analysis analysis, boolean verbose) {
    this.verbose = verbose;
    this.analysis = analysis;
  }

  /** Returns the table and all its notes. */
  public static String render(Analysis analysis, boolean colour) {
    return new AnalysisTable(analysis, false).render(new Screen(true, 0, ""), Map.of(), colour);
  }

  /** Returns the lines that stand above the rows. */
  public long headings() {
    return Text.wrap("", Phrases.heading(analysis)).lines().count()
        + 1
        + ResultTables.objectives(List.of(analysis)).size();
  }

  /**
   * Returns the table and the notes that a screen takes, with the reason why each of some tasks
   * misses.
   */
  public String render(Screen screen, Map<String, MissCauses> causes, boolean colour) {
    AnalysisNotes.offer(analysis, causes, verbose, screen);
    return Text.wrap("", Phrases.heading(analysis))
        + Stream.concat(Stream.of(tasks()), ResultTables.objectives(List.of(analysis)).stream())
            .map(one -> "\n" + TextTable.render(one, colour))
            .collect(Collectors.joining())
        + screen.render()
        + (verbose ? "\n" + Emphasis.QUIET.paint(legend(), colour) : "");
  }

  /** The verdict must not end up in a block of its own, so columns that tell nothing give way. */
  private Table tasks() {
    List<ResultTables.Row> rows = new ArrayList<>();
    for (int index = 0; index < analysis.tasks().size(); index++) {
      rows.add(new ResultTables.Row(analysis, index));
      for (Finding found : further(analysis.tasks().get(index))) {
        rows.add(new ResultTables.Row(analysis, index, Optional.of(found)));
      }
    }
    Table all = ResultTables.tasks(rows);
    List<String> headings =
        new ArrayList<>(
            List.of(
                "task",
                "core",
                "load",
                "level",
                "stable",
                "deadline",
                "observed",
                "long-run miss",
                "misses in time",
                "worst-case miss",
                "mean",
                "p99",
                "verdict"));
    headings.removeIf(
        heading ->
            heading.equals("core")
                && analysis.tasks().stream().map(task -> task.task().core()).distinct().count()
                    == 1);
    boolean bounded = any(task -> task.task().limit(Question.WORST_CASE).isPresent());
    for (String spare :
        List.of(
            "stable", "level", bounded ? "" : "worst-case miss", "p99", "mean", "load", "core")) {
      if (!TextTable.fits(all.select(headings))) {
        headings.remove(spare);
      }
    }
    return all.select(headings);
  }

  /** Returns the long-run results that get a line of their own. */
  private List<Finding> further(TaskAnalysis task) {
    Optional<Finding> shown = ResultTables.shown(task, Question.LONG_RUN);
    return task.findings().stream()
        .filter(
            found ->
                verbose
                    && found.result().question() == Question.LONG_RUN
                    && Phrases.saysSomething(found)
                    && !Figures.isInconclusive(found.result())
                    && !shown.equals(Optional.of(found)))
        .toList();
  }

  private boolean any(Predicate<TaskAnalysis> test) {
    return analysis.tasks().stream().anyMatch(test);
  }

  private String legend() {
    List<Finding> shown =
        Stream.concat(
                analysis.tasks().stream()
                    .flatMap(
                        task ->
                            Stream.concat(
                                Arrays.stream(Question.values())
                                    .flatMap(
                                        question -> ResultTables.shown(task, question).stream()),
                                further(task).stream())),
                NamedObjective.all(analysis).stream()
                    .flatMap(row -> row.found().headline().stream()))
            .filter(Phrases::saysSomething)
            .toList();
    Predicate<Predicate<Result>> has = test -> shown.stream().map(Finding::result).anyMatch(test);
    var legend = new StringJoiner(" ").add("Level: the load with all higher tasks.");
    if (has.test(result -> result.question() == Question.LONG_RUN)) {
      legend.add("Long-run: the share of jobs that miss.");
    }
    if (has.test(result -> result.question() == Question.WORST_CASE)) {
      legend.add("Worst-case: the chance for any one job, under any phasing.");
    }
    if (any(task -> AnalysisNotes.timing(task).isPresent())) {
      legend.add("Mean, p99: response times.");
    }
    if (!analysis.chains().isEmpty()) {
      legend.add("Late: the share of a chain's latencies beyond its deadline.");
    }
    if (shown.stream().anyMatch(Finding::isPrediction)) {
      legend.add("Predicted: for further runs like those measured.");
      if (verbose) {
        legend.add("The analyzers under a prediction take the samples to be all that can occur.");
      }
    }
    if (shown.stream()
        .anyMatch(
            found -> !found.isPrediction() && found.result().guarantee() == Guarantee.ESTIMATE)) {
      legend.add("An estimate is a 99% interval.");
    }
    if (has.test(result -> result.guarantee() == Guarantee.APPROXIMATION)) {
      legend.add("An approximation may be far off either way.");
    }
    if (!shown.stream().allMatch(Finding::isPrediction)) {
      legend.add(
          shown.stream()
              .filter(found -> !found.isPrediction())
              .map(Finding::label)
              .distinct()
              .sorted()
              .collect(Collectors.joining(", ", "From ", ".")));
    }
    return Text.wrap("", legend.toString());
  }
}
