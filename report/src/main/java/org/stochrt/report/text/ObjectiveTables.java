package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;

/** The chains and bursts in the output of {@code compare}. */
final class ObjectiveTables {

  private final Analysis analysis;

  ObjectiveTables(Analysis analysis) {
    this.analysis = analysis;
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
    Table table = ResultTables.objectives("", List.of(analysis), NamedObjective::all, columns);
    return titled(table.columns().size() > 1 ? "\n" + TextTable.render(table, colour) : "", colour);
  }

  /** Returns the table of {@code compare} for several policies: a column for each. */
  static String byPolicy(List<Analysis> analyses, boolean colour) {
    List<List<NamedObjective>> columns = analyses.stream().map(NamedObjective::all).toList();
    var grid =
        new Table(
            Stream.concat(
                    Stream.of(""),
                    analyses.stream().map(analysis -> analysis.spec().policy().toString()))
                .toList());
    for (int index = 0; index < columns.get(0).size(); index++) {
      List<Table.Cell> cells =
          new ArrayList<>(List.of(Table.Cell.of(columns.get(0).get(index).name())));
      for (List<NamedObjective> column : columns) {
        NamedObjective row = column.get(index);
        cells.add(
            Table.Cell.of(
                row.share().orElse("-") + (row.hasLimit() ? ", " + row.found().verdict() : "")));
      }
      grid.addCells(cells);
    }
    return titled(columns.get(0).isEmpty() ? "" : "\n" + TextTable.render(grid, colour), colour);
  }

  private static String titled(String table, boolean colour) {
    return table.isEmpty()
        ? ""
        : "\n"
            + Emphasis.HEADING.paint(
                "The share of late latencies, and of windows with a burst", colour)
            + table;
  }
}
