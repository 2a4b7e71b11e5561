package org.stochrt.formats.trace;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;

/** Measurements in rows and columns, as a script or a spreadsheet writes them. */
final class PlainColumns implements Dialect {
  /** So many independent samples rise by chance once in 12!, or 479 million, traces. */
  private static final int TOO_LONG_A_RISE = 12;

  private final MeasurementFile file;
  private double last;
  private long count;
  private boolean rises = true;

  PlainColumns(MeasurementFile file) {
    if (file.json.isPresent()) {
      throw new InputException(
          "this JSON is from no known tool",
          "give that of cyclictest, hyperfine or Google Benchmark, or a file with one time a row");
    }
    this.file = file;
  }

  @Override
  public Optional<Unit> samples(Consumer<DoubleSupplier> samples) {
    var columns = new Columns(file, false);
    Layout layout = columns.layout;
    boolean rtApp = layout.header.containsAll(List.of("perf", "run", "period", "slack"));
    int column =
        columns.choose(
            rtApp ? List.of(layout.header.indexOf("run")) : candidates(layout, columns.measured()));
    var cells = new Cells(file, layout, column);
    if (rtApp) {
      cells.assume(Unit.US, "rt-app");
    }
    columns.forEach(List.of(column), cells, row -> samples.accept(() -> watch(cells.time(row))));
    doubt(layout, column);
    return cells.unit();
  }

  /** A column that is left only because the others are no numbers must not be named otherwise. */
  private static List<Integer> candidates(Layout layout, List<Integer> measured) {
    List<Integer> left =
        measured.stream().filter(i -> !layout.isIndex(i) && !layout.isPercentage(i)).toList();
    return left.size() == 1 && layout.width > 1 && ColumnNames.isNoTime(layout.name(left.get(0)))
        ? List.of()
        : left;
  }

  private double watch(double time) {
    rises &= count++ == 0 || time > last;
    last = time;
    return time;
  }

  private void doubt(Layout layout, int column) {
    String name =
        layout.name(column).isEmpty() ? "" + (column + 1) : "'" + layout.name(column) + "'";
    if (layout.isNamedIndex(column) || layout.isIndex(column)) {
      file.warn(
          "column "
              + name
              + " is read as times, though it may number the rows; 'column:' or --column chooses"
              + " another");
    } else if (rises && count >= TOO_LONG_A_RISE) {
      file.warn(
          "column "
              + name
              + " only rises, so it may hold instants or sorted times; give lengths of time, in the"
              + " order measured");
    } else if (ColumnNames.isNoTime(layout.name(column))) {
      file.warn(
          "column "
              + name
              + " is read as lengths of time, despite its name; 'column:' or --column chooses"
              + " another");
    }
    if (layout.hasDoubtfulHeader() && file.source.column().isEmpty()) {
      file.warn(
          "the text above line "
              + layout.firstLine
              + " is taken as a heading, not as samples; correct any sample in it, or name the"
              + " 'column:'");
    }
  }

  @Override
  public Optional<Unit> histogram(HistogramBuilder bins) {
    return new HistogramReader(file).read(bins);
  }
}
