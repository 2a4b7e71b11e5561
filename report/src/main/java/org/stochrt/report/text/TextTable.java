package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;
import org.stochrt.report.table.Table.Cell;

/**
 * Aligned columns within {@link Text#COLUMNS}. The first column names the row. Nothing is cut: a
 * long name gets a line of its own, and columns that do not fit continue in a further block.
 */
public final class TextTable {
  private static final String GAP = "  ";
  private static final int LEAST_NAME = 8;

  private final List<List<Cell>> rows = new ArrayList<>();
  private final List<Table.Column> columns;
  private final int[] widths;

  private TextTable(Table table) {
    columns = table.columns();
    widths = new int[columns.size()];
    add(columns.stream().map(column -> new Cell(column.heading(), Emphasis.HEADING)).toList());
    table.rows().forEach(this::add);
  }

  private void add(List<Cell> cells) {
    List<Cell> safe =
        cells.stream().map(cell -> new Cell(Text.safe(cell.text()), cell.emphasis())).toList();
    rows.add(safe);
    for (int column = 0; column < safe.size(); column++) {
      widths[column] = Math.max(widths[column], Text.width(safe.get(column).text()));
    }
  }

  /** Returns whether each row fits on one line. */
  static boolean fits(Table table) {
    var text = new TextTable(table);
    return text.widths[0] + text.span(1, text.widths.length) <= Text.COLUMNS;
  }

  /** Returns a table for a terminal. */
  public static String render(Table table, boolean colour) {
    return new TextTable(table).render(colour);
  }

  private String render(boolean colour) {
    var out = new StringBuilder();
    for (int from = 1; from < rows.get(0).size(); from = blockEnd(from)) {
      int to = blockEnd(from);
      int nameWidth = Math.min(widths[0], Math.max(LEAST_NAME, Text.COLUMNS - span(from, to)));
      out.append(from > 1 ? "\n" : "");
      for (List<Cell> row : rows) {
        Cell name = row.get(0);
        if (Text.width(name.text()) > nameWidth) {
          out.append(Text.wrap("", name.text()));
          name = Cell.of("");
        }
        var line = new StringBuilder(padded(name, 0, nameWidth, colour));
        for (int column = from; column < Math.min(to, row.size()); column++) {
          line.append(GAP).append(padded(row.get(column), column, widths[column], colour));
        }
        out.append(line.toString().stripTrailing()).append('\n');
      }
    }
    return out.toString();
  }

  private int blockEnd(int from) {
    int to = from + 1;
    while (to < rows.get(0).size()
        && Math.min(widths[0], LEAST_NAME) + span(from, to + 1) <= Text.COLUMNS) {
      to++;
    }
    return to;
  }

  private int span(int from, int to) {
    return IntStream.range(from, to).map(column -> GAP.length() + widths[column]).sum();
  }

  private String padded(Cell cell, int column, int width, boolean colour) {
    String space = " ".repeat(width - Text.width(cell.text()));
    String text = cell.text().isEmpty() ? "" : cell.emphasis().paint(cell.text(), colour);
    return columns.get(column).kind() == Table.Kind.NUMBER ? space + text : text + space;
  }
}
