package org.stochrt.report.html;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.stochrt.engine.Verdict;

/** Rows under headings. The first cell names its row. */
public final class HtmlTable implements Block {
  /** A longer table scrolls by itself, so that what follows it stays within reach. */
  static final int MOST_ROWS = 16;

  /** A cell, which links to a section unless {@code link} is empty. */
  record Cell(String text, Mood mood, String link) {
    static Cell of(String text) {
      return new Cell(text, Mood.PLAIN, "");
    }

    static Cell of(Verdict verdict) {
      return new Cell(verdict.toString().replace('-', ' '), Mood.of(verdict), "");
    }
  }

  private final List<String> headings;
  private final List<List<Cell>> rows = new ArrayList<>();

  /**
   * Starts a table. A heading that starts with {@code >} is that of numbers, and one that starts
   * with {@code ~} is that of sentences.
   */
  public HtmlTable(List<String> headings) {
    this.headings = headings;
  }

  /** Adds a row of plain text. */
  public HtmlTable row(List<String> texts) {
    return cells(texts.stream().map(Cell::of).toList());
  }

  HtmlTable cells(List<Cell> cells) {
    rows.add(cells);
    return this;
  }

  @Override
  public Map<String, Object> view() {
    return Map.of(
        "table",
        Map.of(
            "long", rows.size() > MOST_ROWS,
            "headings", view(headings.stream().map(Cell::of).toList()),
            "rows", rows.stream().map(row -> Map.of("cells", view(row))).toList()));
  }

  private List<Map<String, Object>> view(List<Cell> row) {
    return IntStream.range(0, row.size()).mapToObj(i -> view(headings.get(i), row.get(i))).toList();
  }

  private static Map<String, Object> view(String heading, Cell cell) {
    return Map.of(
        "heading",
        heading.replaceFirst("^[>~]", ""),
        "kind",
        heading.startsWith(">") ? "number" : heading.startsWith("~") ? "prose" : "word",
        "blank",
        cell.text.isEmpty() || cell.text.equals("–") || cell.text.equals("-"),
        "text",
        cell.text,
        "mood",
        cell.mood,
        "link",
        cell.link);
  }
}
