package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Aligned columns within {@link Text#COLUMNS}. The first column names the row. Nothing is cut: a
 * long name gets a line of its own, and columns that do not fit continue in a further block.
 */
final class TextTable {
  private static final String GAP = "  ";
  private static final int LEAST_NAME = 8;

  record Cell(String text, Tone tone) {
    Cell {
      text = Text.safe(text);
    }

    static Cell of(String text) {
      return new Cell(text, Tone.PLAIN);
    }
  }

  private final List<List<Cell>> rows = new ArrayList<>();
  private final int[] widths;
  private final Set<Integer> rightAligned = new HashSet<>();

  /** A heading that starts with {@code >} is that of a column aligned to the right. */
  TextTable(List<String> headings) {
    for (int column = 0; column < headings.size(); column++) {
      if (headings.get(column).startsWith(">")) {
        rightAligned.add(column);
      }
    }
    widths = new int[headings.size()];
    add(
        headings.stream()
            .map(heading -> new Cell(heading.replaceFirst("^>", ""), Tone.HEADING))
            .toList());
  }

  void add(List<Cell> cells) {
    rows.add(cells);
    for (int column = 0; column < cells.size(); column++) {
      widths[column] = Math.max(widths[column], Text.width(cells.get(column).text));
    }
  }

  void add(String... texts) {
    add(Arrays.stream(texts).map(Cell::of).toList());
  }

  /** Returns whether each row fits on one line. */
  boolean fits() {
    return widths[0] + span(1, widths.length) <= Text.COLUMNS;
  }

  String render(boolean colour) {
    var out = new StringBuilder();
    for (int from = 1; from < rows.get(0).size(); from = blockEnd(from)) {
      int to = blockEnd(from);
      int nameWidth = Math.min(widths[0], Math.max(LEAST_NAME, Text.COLUMNS - span(from, to)));
      out.append(from > 1 ? "\n" : "");
      for (List<Cell> row : rows) {
        Cell name = row.get(0);
        if (Text.width(name.text) > nameWidth) {
          out.append(Text.wrap("", name.text));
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
    String space = " ".repeat(width - Text.width(cell.text));
    String text = cell.text.isEmpty() ? "" : cell.tone.paint(cell.text, colour);
    return rightAligned.contains(column) ? space + text : text + space;
  }
}
