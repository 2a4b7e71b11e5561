package org.stochrt.formats.trace;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Separator;

/** A table of measurements from no known tool: chooses its column, and the rows that count. */
final class Columns {
  final Layout layout;
  private final MeasurementFile file;

  Columns(MeasurementFile file, boolean isHistogram) {
    this.file = file;
    boolean several =
        isHistogram || file.source.column().filter(c -> c.matches("[2-9]")).isPresent();
    layout = Layout.of(file.head, file.lines, file.source.decimalMark(), several);
  }

  /** Returns the columns of numbers that do not tell whose sample a row is. */
  List<Integer> measured() {
    return layout.numeric.stream()
        .filter(i -> layout.width == 1 || !ColumnNames.isSeries(layout.name(i)))
        .toList();
  }

  /** Returns the column that the user named, or else the only candidate. */
  int choose(List<Integer> candidates) {
    Optional<String> typed = file.source.column().map(String::strip);
    if (typed.isPresent()) {
      int column = ColumnNames.find(typed.get(), layout.header, layout.width);
      if (layout.header.contains(typed.get()) && !layout.name(column).equals(typed.get())) {
        file.notes.follow(Convention.NUMBERED_COLUMN, typed.get());
      }
      return column;
    }
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    throw new InputException(
        candidates.isEmpty()
            ? "no column seems to hold times"
            : "the file has " + candidates.size() + " columns of numbers to choose from",
        "choose one with 'column:' or --column: "
            + layout.numeric.stream()
                .limit(30)
                .map(i -> layout.name(i).isEmpty() ? Integer.toString(i + 1) : layout.name(i))
                .collect(Collectors.joining(", ")));
  }

  /**
   * Passes on each row of the chosen series that is no summary.
   *
   * @param read the columns that are read, of which the first holds the times
   */
  void forEach(List<Integer> read, Cells cells, Consumer<List<String>> rows) {
    List<Integer> labels =
        IntStream.range(0, layout.header.size())
            .filter(i -> !read.contains(i) && ColumnNames.isSeries(layout.name(i)))
            .boxed()
            .toList();
    if (labels.isEmpty() && file.source.series().isPresent()) {
      throw new InputException(
          "no column names a thread, task or command, so there is no series to choose",
          "name no series, or call that column 'series'");
    }
    String names = labels.stream().map(layout::name).collect(Collectors.joining("/"));
    var series = new SeriesChoice(file.source, "series, told apart by " + Numbers.quote(names));
    var summaries = new SummaryRows(layout, read.get(0));
    Set<Integer> losses =
        IntStream.range(0, layout.width)
            .filter(i -> UnreadText.countsLosses(layout.name(i)))
            .boxed()
            .collect(Collectors.toSet());
    Map<Integer, String> unread = new TreeMap<>();
    IntStream.range(0, layout.width)
        .filter(
            i ->
                !read.contains(i)
                    && !labels.contains(i)
                    && (losses.contains(i) || !layout.numeric.contains(i)))
        .forEach(i -> unread.put(i, "column " + layout.label(i)));
    boolean fixedWidth = layout.numeric.contains(layout.width - 1);
    file.forEach(
        line -> {
          if (line.isComment() || line.number() < layout.firstLine) {
            passOver(line, cells);
          } else {
            List<String> row = layout.separator.split(line.text());
            if (row.isEmpty() || Layout.isBlank(line, row) || summaries.test(row)) {
              return;
            }
            if (row.size() != layout.width && !file.lines.isSheet()) {
              checkWidth(row, fixedWidth);
            }
            if (labels.isEmpty()
                || series.takes(labels.stream().map(i -> Layout.cell(row, i)).toList())) {
              unread.forEach(
                  (column, name) ->
                      file.unread.beside(
                          line, name, Layout.cell(row, column), losses.contains(column)));
              rows.accept(row);
            }
          }
        });
    if (!(names.equalsIgnoreCase("name") && series.onlyNamesRows())) {
      series.check();
    }
    summaries.report(file);
  }

  private void passOver(Line line, Cells cells) {
    if (line.number() > layout.firstLine) {
      cells.comment(line.text());
    }
    boolean belowHeading =
        !layout.preamble.isEmpty()
            && line.number() > layout.preamble.get(layout.preamble.size() - 1).number();
    if (line.number() > layout.firstLine || belowHeading) {
      file.unread.amongSamples(line);
    } else if (!layout.isHeader(line)) {
      file.unread.remark(line);
    }
  }

  /** A cell too many or too few may have moved the others. */
  private void checkWidth(List<String> row, boolean fixedWidth) {
    int named = Math.max(layout.width, layout.header.size());
    boolean moved =
        row.size() < layout.width
            ? fixedWidth && layout.separator == Separator.BLANKS
            : (fixedWidth || layout.separator != Separator.BLANKS)
                && row.stream().skip(named).anyMatch(cell -> !cell.isEmpty());
    if (moved) {
      throw new InputException(
          "the row "
              + Numbers.quote(String.join(" ", row))
              + " has "
              + row.size()
              + " cells where the others have "
              + layout.width,
          "correct or remove it");
    }
  }
}
