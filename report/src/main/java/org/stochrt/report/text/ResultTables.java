package org.stochrt.report.text;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;

/** The tables of an analysis, with every column that the terminal or the page shows. */
public final class ResultTables {
  private static final double QUANTILE = 0.99;

  /**
   * What one row is about.
   *
   * @param analysis the results under one policy
   * @param index the place of the task, or of the chain or burst
   * @param further a further long-run result of that task, which gets a line of its own
   */
  public record Row(Analysis analysis, int index, Optional<Finding> further) {
    /** Creates the row of a task, or of a chain or burst. */
    public Row(Analysis analysis, int index) {
      this(analysis, index, Optional.empty());
    }
  }

  private record ObjectiveRow(Analysis analysis, int index, NamedObjective named) {}

  private final List<Row> rows;
  private final Map<String, Function<Row, Optional<Table.Cell>>> columns = new LinkedHashMap<>();

  private ResultTables(List<Row> rows) {
    Map<String, Integer> places = new HashMap<>();
    rows.forEach(row -> places.putIfAbsent(task(row).task().core(), places.size()));
    this.rows =
        rows.stream()
            .sorted(
                Comparator.comparingInt(row -> requireNonNull(places.get(task(row).task().core()))))
            .toList();
  }

  /** Returns the name of the page's section on a task. */
  public static String taskSection(int index) {
    return "task-" + (index + 1);
  }

  /** Returns that of the section on a chain. */
  public static String chainSection(int index) {
    return "chain-" + (index + 1);
  }

  /** Returns the table of tasks. */
  public static Table tasks(List<Row> rows) {
    return new ResultTables(rows).tasks();
  }

  private Table tasks() {
    columns.put(
        "task",
        row ->
            Optional.of(
                row.further
                    .map(
                        found ->
                            new Table.Cell(
                                "  " + (found.result().isReplay() ? "replay" : found.analyzer()),
                                Emphasis.QUIET))
                    .orElseGet(
                        () ->
                            new Table.Cell(
                                task(row).task().name(), Emphasis.PLAIN, taskSection(row.index)))));
    if (rows.stream().map(Row::analysis).distinct().count() > 1) {
      columns.put(
          "policy", row -> Optional.of(Table.Cell.of(row.analysis.spec().policy().toString())));
    }
    Map<List<Object>, Row> heads = new HashMap<>();
    rows.forEach(row -> heads.putIfAbsent(List.of(row.analysis, task(row).task().core()), row));
    columns.put(
        "core",
        row ->
            Optional.of(task(row).task().core())
                .filter(label -> !label.isEmpty())
                .map(
                    label ->
                        Table.Cell.of(
                            row.equals(heads.get(List.of(row.analysis, label)))
                                ? label
                                    + " "
                                    + Phrases.load(
                                        task(row).taskSet().tasks().stream()
                                            .mapToDouble(Task::utilization)
                                            .sum())
                                : "")));
    text(">load", task -> Optional.of(Phrases.load(task.task().utilization())));
    text(">level", task -> Optional.of(Phrases.load(task.levelUtilization())));
    put(
        "stable",
        task ->
            Optional.of(
                task.isStable() ? Table.Cell.of("yes") : new Table.Cell("no", Emphasis.BAD)));
    text(
        ">deadline",
        task ->
            time(
                task.taskSet().timebase(),
                task.task().deadline().stream().asDoubleStream().findAny()));
    for (Question question : Question.values()) {
      if (rows.stream()
          .anyMatch(
              row ->
                  shown(task(row), question).filter(Phrases::saysSomething).isPresent()
                      || (question == Question.LONG_RUN && row.further.isPresent()))) {
        columns.put(question + " miss", row -> miss(row, question));
      }
      text(">" + question + " limit", task -> probability(task.task().limit(question)));
    }
    columns.put(
        "misses in time",
        row ->
            MissesInTime.of(row.analysis, task(row).task())
                .flatMap(
                    rate ->
                        row.further
                            .or(() -> task(row).headline(Question.LONG_RUN))
                            .map(rate::range))
                .map(Table.Cell::of));
    columns.put(
        ">limit in time",
        row ->
            MissesInTime.of(row.analysis, task(row).task())
                .map(
                    rate -> Table.Cell.of(row.further.isPresent() ? "" : rate.limit().toString())));
    text(
        ">replayed",
        task -> task.replay().map(found -> Figures.significant(found.result().miss(), 3)));
    text(">observed", task -> task.observed().map(real -> Figures.significant(real.miss(), 3)));
    text(">mean", task -> responseTime(task, ResponseTime::mean, "-"));
    text(
        ">p99",
        task ->
            responseTime(
                task,
                times -> times.quantile(QUANTILE),
                task.task().onMiss() == OnMiss.ABORT ? "late" : "-"));
    if (rows.stream().anyMatch(row -> task(row).hasLimit())) {
      put("verdict", task -> Optional.of(Table.Cell.of(task.verdict())));
    }
    return Table.of(rows, columns);
  }

  private static TaskAnalysis task(Row row) {
    return row.analysis.tasks().get(row.index);
  }

  private void text(String heading, Function<TaskAnalysis, Optional<String>> text) {
    put(heading, task -> text.apply(task).map(Table.Cell::of));
  }

  private void put(String heading, Function<TaskAnalysis, Optional<Table.Cell>> cell) {
    if (rows.stream().anyMatch(row -> cell.apply(task(row)).isPresent())) {
      columns.put(
          heading,
          row -> row.further.isPresent() ? Optional.of(Table.Cell.of("")) : cell.apply(task(row)));
    }
  }

  private static Optional<Table.Cell> miss(Row row, Question question) {
    return row.further
        .map(
            found ->
                new Table.Cell(
                    question == Question.LONG_RUN ? Phrases.miss(found) : "",
                    found.result().isReplay() ? Emphasis.DOUBTFUL : Emphasis.QUIET))
        .or(() -> task(row).headline(question).map(Phrases::miss).map(Table.Cell::of));
  }

  /** Returns the result that decides whether a question has a column. */
  static Optional<Finding> shown(TaskAnalysis task, Question question) {
    return task.prediction().isPresent() ? task.headline(question) : task.sharpest(question);
  }

  private static Optional<String> responseTime(
      TaskAnalysis task, Function<ResponseTime, OptionalDouble> figure, String absent) {
    return AnalysisNotes.timing(task)
        .flatMap(finding -> finding.result().responseTime())
        .map(times -> time(task.taskSet().timebase(), figure.apply(times)).orElse(absent));
  }

  private static Optional<String> time(Timebase timebase, OptionalDouble ticks) {
    return ticks.stream()
        .mapToObj(time -> Figures.significant(timebase.toUnit(time), 4))
        .findFirst();
  }

  private static Optional<String> probability(OptionalDouble limit) {
    return limit.stream().mapToObj(Figures::probability).findFirst();
  }

  /**
   * Returns the table of chains and that of bursts, as far as there is anything to show in them.
   */
  public static List<Table> objectives(List<Analysis> analyses) {
    Timebase timebase = analyses.get(0).timebase();
    Map<String, Function<NamedObjective, Optional<String>>> chains = new LinkedHashMap<>();
    chains.put(
        ">deadline",
        row ->
            time(
                timebase,
                OptionalDouble.of((double) ((Chain) row.found().objective()).deadline())));
    chains.put("late", NamedObjective::share);
    chains.put(">mean", row -> row.latencies().flatMap(times -> time(timebase, times.mean())));
    chains.put(
        ">p99", row -> row.latencies().flatMap(times -> time(timebase, times.quantile(QUANTILE))));
    chains.put(">at most", row -> time(timebase, row.detail("responseTime")));
    Map<String, Function<NamedObjective, Optional<String>>> bursts = new LinkedHashMap<>();
    bursts.put("share of windows", NamedObjective::share);
    bursts.put(
        ">longest run seen",
        row ->
            row.detail("longestRun").stream()
                .mapToObj(run -> Long.toString((long) run))
                .findFirst());
    return Stream.of(
            objectives("latency", analyses, NamedObjective::chains, chains),
            objectives(
                "burst",
                analyses,
                analysis ->
                    analysis.tasks().stream()
                        .flatMap(task -> NamedObjective.bursts(task).stream())
                        .toList(),
                bursts))
        .filter(table -> table.columns().size() > 1)
        .toList();
  }

  /**
   * Returns a row for each objective under each policy, with some figures, the limit and the
   * verdict.
   */
  static Table objectives(
      String kind,
      List<Analysis> analyses,
      Function<Analysis, List<NamedObjective>> objectives,
      Map<String, Function<NamedObjective, Optional<String>>> figures) {
    List<ObjectiveRow> rows =
        IntStream.range(0, objectives.apply(analyses.get(0)).size())
            .boxed()
            .flatMap(
                index ->
                    analyses.stream()
                        .map(one -> new ObjectiveRow(one, index, objectives.apply(one).get(index))))
            .toList();
    Map<String, Function<ObjectiveRow, Optional<Table.Cell>>> columns = new LinkedHashMap<>();
    columns.put(
        kind,
        row ->
            Optional.of(
                new Table.Cell(
                    row.named.name(),
                    Emphasis.PLAIN,
                    row.named.found().objective() instanceof Chain
                        ? chainSection(row.index)
                        : "")));
    if (analyses.size() > 1) {
      columns.put(
          "policy", row -> Optional.of(Table.Cell.of(row.analysis.spec().policy().toString())));
    }
    figures.forEach(
        (heading, figure) ->
            columns.put(heading, row -> figure.apply(row.named).map(Table.Cell::of)));
    if (rows.stream().anyMatch(row -> row.named.hasLimit())) {
      Function<ObjectiveRow, Optional<MissesInTime>> inTime =
          row -> MissesInTime.of(row.analysis, row.named.found().objective());
      columns.put(
          "in time",
          row ->
              inTime
                  .apply(row)
                  .flatMap(rate -> row.named.found().headline().map(rate::range))
                  .map(Table.Cell::of));
      columns.put(
          ">limit",
          row ->
              inTime
                  .apply(row)
                  .map(rate -> rate.limit().toString())
                  .or(() -> probability(row.named.found().objective().limit()))
                  .map(Table.Cell::of));
      columns.put("verdict", row -> Optional.of(Table.Cell.of(row.named.found().verdict())));
    }
    return Table.of(rows, columns);
  }
}
