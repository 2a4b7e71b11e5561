package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Guarantee;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.explain.MissCauses;

/** The table of {@code analyze}: a row for each task, then what deserves attention. */
public final class AnalysisTable {
  private static final double QUANTILE = 0.99;

  private record Column(String heading, Function<TaskAnalysis, TextTable.Cell> cell) {}

  private final Analysis analysis;
  private final boolean verbose;

  private AnalysisTable(Analysis analysis, boolean verbose) {
    this.verbose = verbose;
    this.analysis = analysis;
  }

  /** Returns the table and its notes. */
  public static String render(Analysis analysis, boolean colour) {
    return render(analysis, Map.of(), colour, false);
  }

  /**
   * Returns the table and its notes, with the reason why each of some tasks misses. If verbose,
   * each further long-run result gets a line.
   */
  public static String render(
      Analysis analysis, Map<String, MissCauses> causes, boolean colour, boolean verbose) {
    var table = new AnalysisTable(analysis, verbose);
    var objectives = new ObjectiveTables(analysis);
    Footnotes notes = AnalysisNotes.of(analysis, causes);
    objectives.explainGaps(notes);
    return Text.wrap("", Phrases.heading(analysis))
        + "\n"
        + table.grid().render(colour)
        + objectives.render(colour)
        + notes.render()
        + "\n"
        + Tone.QUIET.paint(table.legend(), colour);
  }

  /** The verdict must not end up in a block of its own, so columns that tell nothing give way. */
  private TextTable grid() {
    List<Column> columns = columns();
    TextTable whole = grid(columns);
    if (whole.fits()) {
      return whole;
    }
    columns.removeIf(
        column ->
            (column.heading.equals("stable") && !any(task -> !task.isStable()))
                || (column.heading.equals("core")
                    && analysis.tasks().stream().map(column.cell).distinct().count() == 1));
    if (!grid(columns).fits() && any(TaskAnalysis::hasLimit)) {
      columns.add(1, columns.remove(columns.size() - 1));
    }
    return grid(columns);
  }

  private List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    columns.add(new Column("task", task -> TextTable.Cell.of(task.task().name())));
    if (any(task -> !task.task().core().isEmpty())) {
      columns.add(new Column("core", task -> TextTable.Cell.of(task.task().core())));
    }
    columns.add(
        new Column(">load", task -> TextTable.Cell.of(Phrases.load(task.task().utilization()))));
    columns.add(
        new Column(">level", task -> TextTable.Cell.of(Phrases.load(task.levelUtilization()))));
    columns.add(
        new Column(
            "stable",
            task ->
                task.isStable() ? TextTable.Cell.of("yes") : new TextTable.Cell("no", Tone.BAD)));

    for (Question question : Question.values()) {
      if (any(
          task ->
              shown(task, question).filter(Phrases::saysSomething).isPresent()
                  || (question == Question.LONG_RUN && !secondOpinions(task).isEmpty()))) {
        columns.add(
            new Column(
                question + " miss",
                task ->
                    TextTable.Cell.of(task.headline(question).map(Phrases::headline).orElse("-"))));
      }
    }
    if (any(task -> AnalysisNotes.timing(task).isPresent())) {
      columns.add(new Column(">mean", task -> time(task, ResponseTime::mean, "-")));
      columns.add(
          new Column(
              ">p99",
              task ->
                  time(
                      task,
                      times -> times.quantile(QUANTILE),
                      task.task().onMiss() == OnMiss.ABORT ? "late" : "-")));
    }
    if (any(TaskAnalysis::hasLimit)) {
      columns.add(
          new Column(
              "verdict",
              task -> new TextTable.Cell(task.verdict().toString(), Tone.of(task.verdict()))));
    }
    return columns;
  }

  private TextTable grid(List<Column> columns) {
    List<String> headings = columns.stream().map(Column::heading).toList();
    var grid = new TextTable(headings);
    for (TaskAnalysis task : analysis.tasks()) {
      grid.add(columns.stream().map(column -> column.cell.apply(task)).toList());
      for (Finding second : secondOpinions(task)) {
        List<TextTable.Cell> cells =
            new ArrayList<>(Collections.nCopies(headings.size(), TextTable.Cell.of("")));
        cells.set(
            0,
            new TextTable.Cell(
                "  " + (second.result().isReplay() ? "replay" : second.analyzer()), Tone.QUIET));
        cells.set(
            headings.indexOf(Question.LONG_RUN + " miss"),
            new TextTable.Cell(
                Phrases.miss(second), second.result().isReplay() ? Tone.DOUBTFUL : Tone.QUIET));
        grid.add(cells);
      }
    }
    return grid;
  }

  private static Optional<Finding> shown(TaskAnalysis task, Question question) {
    return task.prediction().isPresent() ? task.headline(question) : task.sharpest(question);
  }

  /** Returns the long-run results that get a line of their own. */
  private List<Finding> secondOpinions(TaskAnalysis task) {
    Optional<Finding> shown = shown(task, Question.LONG_RUN);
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

  private TextTable.Cell time(
      TaskAnalysis task, Function<ResponseTime, OptionalDouble> figure, String absent) {
    return TextTable.Cell.of(
        AnalysisNotes.timing(task)
            .flatMap(finding -> finding.result().responseTime())
            .map(figure)
            .map(
                ticks ->
                    ticks.isPresent()
                        ? Figures.significant(analysis.timebase().toUnit(ticks.getAsDouble()), 4)
                        : absent)
            .orElse("-"));
  }

  private String legend() {
    List<Finding> shown =
        Stream.concat(
                analysis.tasks().stream()
                    .flatMap(
                        task ->
                            Stream.concat(
                                Arrays.stream(Question.values())
                                    .flatMap(question -> shown(task, question).stream()),
                                secondOpinions(task).stream())),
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
