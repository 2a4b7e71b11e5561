package org.stochrt.report.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.engine.explain.Delays;
import org.stochrt.engine.explain.History;
import org.stochrt.engine.explain.ScheduledJob;
import org.stochrt.engine.explain.TaskChange;
import org.stochrt.engine.explain.TaskHistory;
import org.stochrt.engine.explain.TimeSpent;
import org.stochrt.engine.explain.Times;
import org.stochrt.engine.text.Clauses;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;

/** The tables of {@code explain} and {@code diff}. */
public final class HistoryTables {
  /** The terminal names this many parts of a miss, and sums the rest. */
  private static final int MOST_PARTS = 3;

  private static final int ROOM = 62;

  private HistoryTables() {}

  /** Returns one line on a run. */
  public static String summary(History history) {
    Unit unit = history.timebase().unit();
    return Figures.count(history.tasks().size(), "task")
        + ", "
        + Figures.count(history.tasks().stream().mapToLong(TaskHistory::jobs).sum(), "job")
        + (history.isRecorded() ? " as recorded" : " of one simulated run")
        + (unit == Unit.TICK ? "" : ", times in " + unit);
  }

  private static Optional<Table.Cell> time(Timebase timebase, double ticks) {
    return Double.isNaN(ticks)
        ? Optional.empty()
        : cell(Figures.significant(timebase.toUnit(ticks), 4));
  }

  private static Optional<Table.Cell> cell(Object text) {
    return Optional.of(Table.Cell.of(text.toString()));
  }

  /** Returns the table of tasks, and that of chains if there is one. */
  public static List<Table> figures(History history) {
    Timebase timebase = history.timebase();
    Map<String, Function<TaskHistory, Optional<Table.Cell>>> tasks = new LinkedHashMap<>();
    tasks.put("task", task -> cell(task.task().name()));
    tasks.put(">period", task -> task.period().flatMap(ticks -> time(timebase, ticks)));
    tasks.put(
        "after",
        task -> task.after().isEmpty() ? Optional.empty() : cell(Clauses.names(task.after())));
    tasks.put(
        ">deadline",
        task ->
            time(
                timebase,
                task.task().deadline().stream().asDoubleStream().findAny().orElse(Double.NaN)));
    tasks.put(">jobs", task -> cell(task.jobs()));
    tasks.put(">missed", task -> cell(task.missed()));
    tasks.put(">mean work", task -> time(timebase, task.work().mean()));
    addTimes(tasks, "response", TaskHistory::responses, timebase);
    Map<String, Function<History.ChainHistory, Optional<Table.Cell>>> chains =
        new LinkedHashMap<>();
    chains.put("chain", chain -> cell(chain.chain().name()));
    chains.put(">deadline", chain -> time(timebase, (double) chain.chain().deadline()));
    chains.put(">jobs", chain -> cell(chain.count()));
    chains.put(">missed", chain -> cell(chain.late()));
    addTimes(chains, "latency", History.ChainHistory::latencies, timebase);
    Map<String, Function<History.Stage, Optional<Table.Cell>>> stages = new LinkedHashMap<>();
    stages.put("along the chains", stage -> cell(stage.task()));
    stages.put(">mean wait", stage -> time(timebase, stage.waits().mean()));
    stages.put(">max wait", stage -> time(timebase, stage.waits().quantile(1)));
    stages.put(">mean in job", stage -> time(timebase, stage.stays().mean()));
    stages.put(">max in job", stage -> time(timebase, stage.stays().quantile(1)));
    return Stream.of(
            Table.of(history.tasks(), tasks),
            Table.of(history.chains(), chains),
            Table.of(
                history.chains().stream().flatMap(chain -> chain.stages().stream()).toList(),
                stages))
        .filter(table -> !table.rows().isEmpty())
        .toList();
  }

  private static <T> void addTimes(
      Map<String, Function<T, Optional<Table.Cell>>> columns,
      String what,
      Function<T, Times> times,
      Timebase timebase) {
    columns.put(">p50 " + what, row -> time(timebase, times.apply(row).quantile(0.5)));
    columns.put(">p99", row -> time(timebase, times.apply(row).quantile(0.99)));
    columns.put(">max", row -> time(timebase, times.apply(row).quantile(1)));
  }

  /** Returns a row for each miss, with all its parts or those that fit on a line. */
  public static Table misses(History history, List<TimeSpent> misses, boolean whole) {
    var table =
        new Table(List.of("worst miss of", "released at", ">response", "~where the time went"));
    for (TimeSpent miss : misses) {
      ScheduledJob job = miss.job();
      List<Map.Entry<String, Double>> parts = List.copyOf(miss.parts().entrySet());
      int shown = whole ? parts.size() : Math.min(parts.size(), MOST_PARTS + 1);
      while (!whole
          && shown > 1
          && words(history.timebase(), parts, shown).length()
              > ROOM - history.instant(job.arrival().nominal()).length()) {
        shown--;
      }
      table.add(
          job.arrival().task().name(),
          history.instant(job.arrival().nominal()),
          job.isFinished()
              ? Figures.significant(history.timebase().toUnit((double) miss.response()), 4)
              : job.outcome().toString(),
          words(history.timebase(), parts, shown));
    }
    return table;
  }

  private static String words(Timebase timebase, List<Map.Entry<String, Double>> parts, int shown) {
    var words = new StringJoiner(", ");
    BiConsumer<String, Double> add =
        (cause, ticks) -> words.add(cause + " " + Figures.significant(timebase.toUnit(ticks), 3));
    parts
        .subList(0, shown)
        .forEach(part -> add.accept(Delays.brief(part.getKey()), part.getValue()));
    if (shown < parts.size()) {
      add.accept("rest", parts.stream().skip(shown).mapToDouble(Map.Entry::getValue).sum());
    }
    return words.toString();
  }

  /** Returns the output of {@code explain}: each task's worst miss, or if verbose its worst few. */
  public static String render(String name, History history, boolean verbose, boolean colour) {
    List<TimeSpent> misses =
        history.tasks().stream()
            .flatMap(task -> task.worst().stream().limit(verbose ? Long.MAX_VALUE : 1))
            .toList();
    return Text.wrap("", name + ": " + summary(history))
        + Stream.concat(
                figures(history).stream(),
                Stream.of(misses(history, misses, verbose)).filter(table -> !misses.isEmpty()))
            .map(table -> "\n" + TextTable.render(table, colour))
            .collect(Collectors.joining());
  }

  /** Returns the output of {@code diff}. */
  public static String render(List<TaskChange> changes, Unit unit, boolean colour) {
    Map<String, Function<TaskChange, Optional<Table.Cell>>> columns = new LinkedHashMap<>();
    Function<TaskChange.Side, Optional<Table.Cell>> work =
        side -> time(side.timebase(), side.history().work().mean());
    Function<TaskChange.Side, Optional<Table.Cell>> missed =
        side -> cell(side.history().missed() + "/" + side.history().jobs());
    columns.put("task", change -> cell(change.name()));
    columns.put(">old work", change -> change.before().flatMap(work));
    columns.put(">new work", change -> change.after().flatMap(work));
    columns.put(
        ">change",
        change ->
            change
                .work()
                .flatMap(
                    ratio ->
                        cell(
                            ratio.isNoise()
                                ? "~"
                                : String.format(
                                    Locale.ROOT, "%+.0f%%", 100 * (ratio.value() - 1)))));
    columns.put(">old missed", change -> change.before().flatMap(missed));
    columns.put(">new missed", change -> change.after().flatMap(missed));
    columns.put(
        ">misses",
        change ->
            change
                .misses()
                .flatMap(
                    ratio -> cell(ratio.isNoise() ? "~" : ratio.low() > 1 ? "more" : "fewer")));
    columns.put(
        "verdict",
        change ->
            change.hasRegressed()
                ? Optional.of(new Table.Cell("regressed", Emphasis.BAD))
                : cell(
                    change.before().isEmpty() ? "new" : change.after().isEmpty() ? "gone" : "ok"));
    return TextTable.render(Table.of(changes, columns), colour)
        + "\n"
        + Emphasis.QUIET.paint(
            Text.wrap(
                "",
                "Work: the mean of a job"
                    + (unit == Unit.TICK ? "" : ", in " + unit)
                    + ". ~: no difference at 99% confidence."),
            colour);
  }
}
