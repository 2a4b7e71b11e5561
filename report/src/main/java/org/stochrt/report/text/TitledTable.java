package org.stochrt.report.text;

import java.util.List;

/** A table of ready-made text, between a title and a legend. */
public final class TitledTable {
  private TitledTable() {}

  /** Returns the table. A heading that starts with {@code >} is aligned to the right. */
  public static String render(
      String title, List<String> headings, List<List<String>> rows, String legend, boolean colour) {
    var grid = new TextTable(headings);
    rows.forEach(row -> grid.add(row.toArray(String[]::new)));
    return Text.wrap("", title)
        + "\n"
        + grid.render(colour)
        + "\n"
        + Tone.QUIET.paint(Text.wrap("", legend), colour);
  }
}
