package org.stochrt.report.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.stochrt.engine.Verdict;

/**
 * Rows under headings. The first cell names its row. Text is plain, and each medium makes it safe.
 */
public final class Table {
  /** What a column holds. */
  public enum Kind {
    WORD,
    NUMBER,
    PROSE
  }

  /** A column's heading, and what it holds. */
  public record Column(String heading, Kind kind) {}

  /** A cell, which on a page links to a section unless {@code link} is empty. */
  public record Cell(String text, Emphasis emphasis, String link) {
    /** Creates one with no link. */
    public Cell(String text, Emphasis emphasis) {
      this(text, emphasis, "");
    }

    /** Returns plain text. */
    public static Cell of(String text) {
      return new Cell(text, Emphasis.PLAIN);
    }

    /** Returns a verdict. */
    public static Cell of(Verdict verdict) {
      return new Cell(verdict.toString(), Emphasis.of(verdict));
    }
  }

  private final List<Column> columns = new ArrayList<>();
  private final List<List<Cell>> rows = new ArrayList<>();

  /**
   * Starts a table. A heading that starts with {@code >} is that of numbers, and one that starts
   * with {@code ~} is that of sentences.
   */
  public Table(List<String> headings) {
    for (String heading : headings) {
      columns.add(
          new Column(
              heading.replaceFirst("^[>~]", ""),
              heading.startsWith(">")
                  ? Kind.NUMBER
                  : heading.startsWith("~") ? Kind.PROSE : Kind.WORD));
    }
  }

  /**
   * Returns a table with a row for each item, and without the columns that no item has a cell in.
   */
  public static <T> Table of(List<T> items, Map<String, Function<T, Optional<Cell>>> columns) {
    List<String> filled =
        columns.entrySet().stream()
            .filter(
                column ->
                    items.stream().anyMatch(item -> column.getValue().apply(item).isPresent()))
            .map(Map.Entry::getKey)
            .toList();
    var table = new Table(filled);
    for (T item : items) {
      table.addCells(
          filled.stream()
              .map(heading -> requireNonNull(columns.get(heading)).apply(item).orElse(Cell.of("-")))
              .toList());
    }
    return table;
  }

  /** Adds a row of plain text. */
  public Table add(List<String> texts) {
    return addCells(texts.stream().map(Cell::of).toList());
  }

  /** Does the same. */
  public Table add(String... texts) {
    return add(List.of(texts));
  }

  /** Adds a row. */
  public Table addCells(List<Cell> cells) {
    rows.add(cells);
    return this;
  }

  /** Returns those of some columns that the table has, in the order given. */
  public Table select(List<String> headings) {
    List<String> own = columns.stream().map(Column::heading).toList();
    int[] places = headings.stream().mapToInt(own::indexOf).filter(place -> place >= 0).toArray();
    var part = new Table(List.of());
    Arrays.stream(places).forEach(place -> part.columns.add(columns.get(place)));
    rows.forEach(row -> part.addCells(Arrays.stream(places).mapToObj(row::get).toList()));
    return part;
  }

  /** Returns the columns. */
  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  /** Returns the rows. */
  public List<List<Cell>> rows() {
    return Collections.unmodifiableList(rows);
  }
}
