package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.primitives.Doubles;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.formats.notes.Convention;

/** Measurements in rows and columns, as a script or a spreadsheet writes them. */
final class PlainColumns implements Dialect {
  /** So many independent samples rise by chance once in 12!, or 479 million, traces. */
  private static final int TOO_LONG_A_RISE = 12;

  private final MeasurementFile file;
  private double last;
  private long count;
  private boolean rises = true;
  private long late;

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
      cells.defaultTo(Unit.US, "rt-app");
    }
    columns.forEach(
        List.of(column),
        cells,
        row ->
            samples.accept(
                () -> {
                  late += rtApp && isLateWithoutCause(layout, row) ? 1 : 0;
                  return watch(cells.time(row));
                }));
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

  /** rt-app's 'run' leaves out the time in which a job waited to start, or for a lock. */
  private static boolean isLateWithoutCause(Layout layout, List<String> row) {
    ToDoubleFunction<String> figure =
        name ->
            layout.header.contains(name)
                ? Objects.requireNonNullElse(
                    Doubles.tryParse(Layout.cell(row, layout.header.indexOf(name))), 0.0)
                : 0;
    double period = figure.applyAsDouble("c_period");
    return Layout.cell(row, layout.header.indexOf("slack")).startsWith("-")
        && (period == 0 || figure.applyAsDouble("run") <= period);
  }

  private double watch(double time) {
    rises &= count++ == 0 || time > last;
    last = time;
    return time;
  }

  private void doubt(Layout layout, int column) {
    String name = "column " + layout.label(column);
    boolean chosen = file.source.column().isPresent();

    if (layout.isIndex(column) || (!chosen && layout.isNamedIndex(column))) {
      file.notes.onAll(
          EITHER,
          name + " is read as times, though it may number the rows",
          "choose another column, or put the unit in its name");
    } else if (rises && count >= TOO_LONG_A_RISE) {
      file.notes.onAll(
          EITHER,
          name + " only rises, so it may hold instants or sorted times",
          "give lengths of time, in the order measured");
    } else if (!chosen && ColumnNames.isNoTime(layout.name(column))) {
      file.notes.onAll(
          EITHER,
          name + " is read as lengths of time, despite its name",
          "choose a column with 'column:' or --column");
    }
    if (layout.width == 2
        && column == 0
        && BinLabels.isWeight(layout.name(1))
        && !layout.rows.stream().allMatch(row -> Layout.cell(row, 1).equals("1"))) {
      file.notes.onAll(
          EITHER,
          "column " + layout.label(1) + " is not read, and may make this a histogram",
          "write 'histogram:' in place of 'samples:', or remove that column");
    }
    if (late > 0) {
      file.notes.onAll(
          UNDERSTATES,
          late + " of " + count + " jobs have a negative slack that their 'run' does not explain",
          "model what delayed them, and remove the column 'slack'");
    }
    if (layout.hasDoubtfulHeader() && !chosen) {
      file.notes.follow(Convention.HEADING, layout.firstLine);
    }
  }

  @Override
  public Optional<Unit> histogram(HistogramBuilder bins) {
    return new HistogramReader(file).read(bins);
  }
}
