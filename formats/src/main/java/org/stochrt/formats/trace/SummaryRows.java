package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.InputException;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.SummaryLabels;

/** Tells rows such as "mean" and "total" from the samples that they sum up. */
final class SummaryRows {
  private final Layout layout;
  private final int times;
  private final Map<String, Long> uses;

  /** Those of the first rows' labels that name a summary, so that each is matched only once. */
  private final Set<String> summaries;

  private final Set<String> kept = new LinkedHashSet<>();
  private final Set<String> found = new LinkedHashSet<>();

  SummaryRows(Layout layout, int times) {
    this.layout = layout;
    this.times = times;
    uses =
        layout.rows.stream()
            .flatMap(List::stream)
            .filter(SummaryRows::mayBeLabel)
            .collect(Collectors.groupingBy(cell -> cell, Collectors.counting()));
    summaries = uses.keySet().stream().filter(SummaryLabels::isSummary).collect(Collectors.toSet());
  }

  private static boolean mayBeLabel(String cell) {
    return cell.length() > 1
        && (cell.charAt(0) > '9' || cell.charAt(cell.length() - 1) > '9' || cell.endsWith("%"));
  }

  /** In a column of text, a label that many rows bear names a series or a mode, not a summary. */
  boolean test(List<String> row) {
    for (int i = 0; i < row.size(); i++) {
      String cell = row.get(i);
      if (!mayBeLabel(cell)
          || (i == times && i > 0)
          || (cell.endsWith("%") && (i > 0 || layout.isPercentage(i)))
          || (uses.containsKey(cell)
              ? !summaries.contains(cell)
              : !SummaryLabels.isSummary(cell))) {
        continue;
      }
      boolean amongNumbers = layout.numeric.contains(i);
      long rows = uses.getOrDefault(cell, 0L);
      if (!amongNumbers && rows > 1) {
        if (rows < layout.rows.size() && !ColumnNames.isSeries(layout.name(i))) {
          kept.add(Numbers.quote(cell));
        }
        continue;
      }
      if (!found.add(Numbers.quote(cell)) && !amongNumbers) {
        throw new InputException(
            "the row " + Numbers.quote(cell) + " may be a summary or a sample",
            "remove it, or give it another name");
      }
      return true;
    }
    return false;
  }

  void report(MeasurementFile file) {
    if (!kept.isEmpty()) {
      file.notes.onAll(
          EITHER,
          "rows labelled " + Notes.list(kept) + " count as samples, and may sum up the others",
          "remove any that is a summary, and rename the rest");
    }
    if (!found.isEmpty()) {
      file.notes.follow(Convention.SUMMARY_ROWS, Notes.list(found));
    }
  }
}
