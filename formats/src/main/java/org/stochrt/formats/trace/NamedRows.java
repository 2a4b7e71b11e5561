package org.stochrt.formats.trace;

import java.util.List;
import java.util.function.BiConsumer;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Numerals;
import org.stochrt.formats.text.Separator;
import org.stochrt.formats.text.Words;

/** A table whose header is known, since a tool wrote it. */
final class NamedRows {
  private final MeasurementFile file;
  private final Line header;
  private final List<String> names;
  private final List<String> keys;
  private final Separator separator;
  private final Numerals numerals;

  NamedRows(MeasurementFile file, Line header) {
    this.file = file;
    this.header = header;
    separator = file.lines.isSheet() ? Separator.TAB : Separator.of(List.of(header.text()));
    names = separator.split(header.text());
    keys = names.stream().map(Words::normal).toList();
    numerals = new Numerals(file.source.decimalMark(), separator, file.notes);
    file.head.stream()
        .filter(line -> line.number() > header.number())
        .flatMap(line -> cells(line).stream())
        .filter(Numerals::isNumber)
        .forEach(numerals::learn);
  }

  /** Passes on each row below the header, with its place. */
  void forEach(BiConsumer<List<String>, Place> rows) {
    file.forEach(
        line -> {
          List<String> row = cells(line);
          if (!row.isEmpty()) {
            checkWidth(row);
            rows.accept(row, file.lines.place(line));
          }
        });
  }

  /** Returns a line's cells, or none if it is no row below the header. */
  List<String> cells(Line line) {
    if (line.number() <= header.number() || line.isComment()) {
      return List.of();
    }
    List<String> cells = separator.split(line.text());
    return Layout.isBlank(line, cells) || cells.equals(names) ? List.of() : cells;
  }

  /** Refuses a row whose cells may have moved. */
  void checkWidth(List<String> row) {
    if (row.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
      throw new InputException(
          "the row has " + row.size() + " cells, and the header has " + names.size(),
          "correct or remove it");
    }
  }

  /** Returns the cell under a name, or the empty string. */
  String cell(List<String> row, String name) {
    int column = keys.indexOf(Words.normal(name));
    return column < 0 ? "" : Layout.cell(row, column);
  }

  /** Returns a cell with a decimal point, if it is a number. */
  String plain(List<String> row, String name) {
    String cell = cell(row, name);
    return Numerals.isNumber(cell) ? numerals.plain(cell) : cell;
  }

  boolean has(String name) {
    return keys.contains(Words.normal(name));
  }

  double number(List<String> row, String name) {
    return Numbers.decimal(plain(row, name), "'" + name + "'").doubleValue();
  }

  /** Returns the name of the column that the user chose by name or number. */
  String named(String column) {
    return names.get(ColumnNames.find(column, names, names.size()));
  }
}
