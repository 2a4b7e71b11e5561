package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.text.Figures;

/** The tables of chains and of bursts, which follow that of the tasks. */
final class ObjectiveTables {
  private static final double QUANTILE = 0.99;

  private final Analysis analysis;

  ObjectiveTables(Analysis analysis) {
    this.analysis = analysis;
  }

  /** Returns the tables of {@code analyze}, or nothing if there is no chain or burst. */
  String render(boolean colour) {
    Map<String, Function<NamedObjective, Optional<String>>> chains = new LinkedHashMap<>();
    chains.put(
        ">deadline",
        row ->
            row.found().objective() instanceof Chain chain
                ? time(OptionalDouble.of((double) chain.deadline()))
                : Optional.empty());
    chains.put("late", NamedObjective::share);
    chains.put(">mean", row -> row.latencies().flatMap(times -> time(times.mean())));
    chains.put(">p99", row -> row.latencies().flatMap(times -> time(times.quantile(QUANTILE))));
    chains.put(">at most", row -> time(row.detail("responseTime")));
    Map<String, Function<NamedObjective, Optional<String>>> bursts = new LinkedHashMap<>();
    bursts.put("share of windows", NamedObjective::share);
    bursts.put(
        ">longest run seen",
        row ->
            row.detail("longestRun").stream()
                .mapToObj(run -> Long.toString((long) run))
                .findFirst());
    return table("latency", NamedObjective.chains(analysis), chains, colour)
        + table(
            "burst",
            analysis.tasks().stream()
                .flatMap(task -> NamedObjective.bursts(task).stream())
                .toList(),
            bursts,
            colour);
  }

  private Optional<String> time(OptionalDouble ticks) {
    return ticks.stream()
        .mapToObj(time -> Figures.significant(analysis.timebase().toUnit(time), 4))
        .findFirst();
  }

  private static String table(
      String kind,
      List<NamedObjective> rows,
      Map<String, Function<NamedObjective, Optional<String>>> columns,
      boolean colour) {
    columns.values().removeIf(cell -> rows.stream().allMatch(row -> cell.apply(row).isEmpty()));
    boolean limited = rows.stream().anyMatch(NamedObjective::hasLimit);
    if (columns.isEmpty() && !limited) {
      return "";
    }
    var grid =
        new TextTable(
            Stream.of(
                    List.of(kind),
                    columns.keySet(),
                    limited ? List.of("verdict") : List.<String>of())
                .flatMap(Collection::stream)
                .toList());
    for (NamedObjective row : rows) {
      List<TextTable.Cell> cells = new ArrayList<>(List.of(TextTable.Cell.of(row.name())));
      columns.values().forEach(cell -> cells.add(TextTable.Cell.of(cell.apply(row).orElse("-"))));
      if (limited) {
        cells.add(
            new TextTable.Cell(row.found().verdict().toString(), Tone.of(row.found().verdict())));
      }
      grid.add(cells);
    }
    return "\n" + grid.render(colour);
  }

  /** Says why a chain or a burst has no result. */
  void explainGaps(Footnotes notes) {
    for (NamedObjective row : NamedObjective.all(analysis)) {
      if (row.found().findings().isEmpty()) {
        Phrases.skips(row.found().skipped())
            .forEach(line -> notes.about(row.name(), "no result from " + line));
      }
    }
  }

  /** Returns the table of {@code compare} for one policy: a column for each analyzer. */
  String byAnalyzer(Footnotes skipped, boolean colour) {
    List<NamedObjective> rows = NamedObjective.all(analysis);
    Map<String, Function<NamedObjective, Optional<String>>> columns = new LinkedHashMap<>();
    for (NamedObjective each : rows) {
      Phrases.skips(each.found().skipped())
          .forEach(line -> skipped.about(each.name(), "skipped " + line));
      each.found().findings().stream()
          .map(Finding::label)
          .forEach(
              label ->
                  columns.putIfAbsent(
                      label,
                      row ->
                          row.found().findings().stream()
                              .filter(found -> found.label().equals(label))
                              .findFirst()
                              .map(Phrases::miss)));
    }
    return titled(table("", rows, columns, colour), colour);
  }

  /** Returns the table of {@code compare} for several policies: a column for each. */
  static String byPolicy(List<Analysis> analyses, boolean colour) {
    List<List<NamedObjective>> columns = analyses.stream().map(NamedObjective::all).toList();
    var grid =
        new TextTable(
            Stream.concat(
                    Stream.of(""),
                    analyses.stream().map(analysis -> analysis.spec().policy().toString()))
                .toList());
    for (int index = 0; index < columns.get(0).size(); index++) {
      List<TextTable.Cell> cells =
          new ArrayList<>(List.of(TextTable.Cell.of(columns.get(0).get(index).name())));
      for (List<NamedObjective> column : columns) {
        NamedObjective row = column.get(index);
        cells.add(
            TextTable.Cell.of(
                row.share().orElse("-") + (row.hasLimit() ? ", " + row.found().verdict() : "")));
      }
      grid.add(cells);
    }
    return titled(columns.get(0).isEmpty() ? "" : "\n" + grid.render(colour), colour);
  }

  private static String titled(String table, boolean colour) {
    return table.isEmpty()
        ? ""
        : "\n"
            + Tone.HEADING.paint("The share of late latencies, and of windows with a burst", colour)
            + table;
  }
}
