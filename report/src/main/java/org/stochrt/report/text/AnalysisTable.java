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
    Footnotes notes = table.notes(causes);
    objectives.explainGaps(notes);
    return Text.wrap("", Phrases.heading(analysis))
        + "\n"
        + table.grid().render(colour)
        + objectives.render(colour)
        + notes.render()
        + "\n"
        + Tone.QUIET.paint(table.legend(), colour);
  }

  private TextTable grid() {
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
    int missColumn = columns.size();
    for (Question question : Question.values()) {
      if (any(task -> shown(task, question).filter(AnalysisTable::saysSomething).isPresent())) {
        columns.add(
            new Column(
                question + " miss",
                task ->
                    TextTable.Cell.of(task.headline(question).map(Phrases::headline).orElse("-"))));
      }
    }
    if (any(task -> timing(task).isPresent())) {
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
    var grid = new TextTable(columns.stream().map(Column::heading).toList());
    for (TaskAnalysis task : analysis.tasks()) {
      grid.add(columns.stream().map(column -> column.cell.apply(task)).toList());
      for (Finding second : secondOpinions(task)) {
        List<TextTable.Cell> cells =
            new ArrayList<>(Collections.nCopies(missColumn, TextTable.Cell.of("")));
        cells.add(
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
                    && saysSomething(found)
                    && !shown.equals(Optional.of(found)))
        .toList();
  }

  private static boolean saysSomething(Finding finding) {
    Result result = finding.result();
    return result.guarantee() != Guarantee.BOUND || result.low() > 0 || result.high() < 1;
  }

  private boolean any(Predicate<TaskAnalysis> test) {
    return analysis.tasks().stream().anyMatch(test);
  }

  /** Returns the result whose response times are shown: that of the miss shown, if it has them. */
  private static Optional<Finding> timing(TaskAnalysis task) {
    return Stream.concat(task.sharpest(Question.LONG_RUN).stream(), task.findings().stream())
        .filter(
            finding ->
                finding.result().question() == Question.LONG_RUN
                    && finding.result().responseTime().isPresent())
        .findFirst();
  }

  private TextTable.Cell time(
      TaskAnalysis task, Function<ResponseTime, OptionalDouble> figure, String absent) {
    return TextTable.Cell.of(
        timing(task)
            .flatMap(finding -> finding.result().responseTime())
            .map(figure)
            .map(
                ticks ->
                    ticks.isPresent()
                        ? Figures.significant(analysis.timebase().toUnit(ticks.getAsDouble()), 4)
                        : absent)
            .orElse("-"));
  }

  private Footnotes notes(Map<String, MissCauses> causes) {
    var notes = new Footnotes();
    notes.contradictions(analysis);
    notes.verdicts(analysis);
    causes.forEach((task, found) -> notes.about(task, Phrases.cause(found, analysis.timebase())));
    for (TaskAnalysis task : analysis.tasks()) {
      String name = task.task().name();
      if (!task.isStable() && task.task().reservation().isPresent()) {
        notes.about(name, "the mean load is not below the bandwidth of the reservation");
      } else if (!task.isStable() && task.levelMaxUtilization() <= analysis.spec().cores()) {
        notes.about(name, "the level is exactly full, with no room to spare");
      } else if (!task.isStable()) {
        notes.about(
            name,
            "the level's mean load is not below the capacity, so its backlog "
                + (task.task().onMiss() == OnMiss.ABORT
                    ? "is held back only by aborting jobs"
                    : "can grow without end"));
      }
      Grounds.of(task).forEach(clause -> notes.about(name, clause));
      timing(task)
          .filter(found -> !task.sharpest(Question.LONG_RUN).equals(Optional.of(found)))
          .ifPresent(
              found ->
                  notes.about(
                      name,
                      "the response times come from "
                          + found.label()
                          + " ("
                          + found.result().guarantee()
                          + ")"));
      task.findings().stream()
          .filter(
              found ->
                  found.result().question() == Question.WORST_CASE && task.prediction().isEmpty())
          .forEach(
              found ->
                  found
                      .result()
                      .details()
                      .number("responseTime")
                      .ifPresent(
                          ticks ->
                              notes.about(
                                  name, "never late, even if every job takes its longest time")));
      if (task.findings().stream().noneMatch(AnalysisTable::saysSomething)) {
        task.findings()
            .forEach(found -> notes.about(name, found.label() + " gives no bound below 1"));
        task.skipped()
            .forEach(skip -> notes.about(name, skip.label() + " gave no result: " + skip.reason()));
      }
    }
    return notes;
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
            .filter(AnalysisTable::saysSomething)
            .toList();
    Predicate<Predicate<Result>> has = test -> shown.stream().map(Finding::result).anyMatch(test);
    var legend = new StringJoiner(" ").add("Level: the load with all higher tasks.");
    if (has.test(result -> result.question() == Question.LONG_RUN)) {
      legend.add("Long-run: the share of jobs that miss.");
    }
    if (has.test(result -> result.question() == Question.WORST_CASE)) {
      legend.add("Worst-case: the chance for any one job, under any phasing.");
    }
    if (any(task -> timing(task).isPresent())) {
      legend.add("Mean, p99: response times.");
    }
    if (!analysis.chains().isEmpty()) {
      legend.add("Late: the share of a chain's latencies beyond its deadline.");
    }
    if (shown.stream().anyMatch(Finding::isPrediction)) {
      legend.add("Predicted: for further runs like those measured.");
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
