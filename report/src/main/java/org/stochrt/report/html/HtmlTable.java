package org.stochrt.report.html;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.stochrt.report.table.Table;

/** A table on a page. */
record HtmlTable(Table table) implements Block {
  /** A longer table scrolls by itself, so that what follows it stays within reach. */
  static final int MOST_ROWS = 16;

  @Override
  public Map<String, Object> view() {
    return Map.of(
        "table",
        Map.of(
            "long", table.rows().size() > MOST_ROWS,
            "headings",
                view(
                    table.columns().stream()
                        .map(column -> Table.Cell.of(column.heading()))
                        .toList()),
            "rows", table.rows().stream().map(row -> Map.of("cells", view(row))).toList()));
  }

  private List<Map<String, Object>> view(List<Table.Cell> row) {
    return IntStream.range(0, row.size())
        .mapToObj(i -> view(table.columns().get(i), row.get(i)))
        .toList();
  }

  private static Map<String, Object> view(Table.Column column, Table.Cell cell) {
    return Map.of(
        "heading", column.heading(),
        "kind", column.kind().name().toLowerCase(Locale.ROOT),
        "blank", cell.text().isEmpty() || cell.text().equals("–") || cell.text().equals("-"),
        "text", cell.text(),
        "emphasis", cell.emphasis(),
        "link", cell.link());
  }
}
