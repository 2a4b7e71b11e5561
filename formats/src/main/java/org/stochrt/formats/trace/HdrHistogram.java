package org.stochrt.formats.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Unit;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numerals;

/** HdrHistogram's percentile tables, whose counts are cumulative. */
final class HdrHistogram implements Dialect {
  private static final Pattern HEADER =
      Pattern.compile("(?i)\\W*+Value\\W++Percentile\\W++TotalCount");
  private static final Pattern WRK = Pattern.compile("\\h*+Latency Distribution \\(HdrHistogram");

  private record Level(double value, double percentile, double count, Place place) {}

  private final MeasurementFile file;
  private final NamedRows rows;
  private final List<List<Level>> tables = new ArrayList<>();
  private long levels;

  private HdrHistogram(MeasurementFile file, Line header) {
    this.file = file;
    rows = new NamedRows(file, header);
  }

  static Optional<Dialect> of(MeasurementFile file) {
    return file.find(HEADER).map(header -> new HdrHistogram(file, header));
  }

  @Override
  public Optional<Unit> histogram(HistogramBuilder bins) {
    file.allowColumn("(?i)[123]|value|percentile|totalcount", "name no column");
    file.forEach(this::read);
    List<String> names = IntStream.rangeClosed(1, tables.size()).mapToObj(i -> "" + i).toList();
    SeriesChoice.choose(file.source, "tables", names).forEach(i -> add(tables.get(i), bins));
    if (file.find(WRK).isPresent()) {
      return Optional.of(file.usually(Unit.MS, "wrk2"));
    }
    Optional<Unit> unit = file.source.unit().or(file::remarkedUnit);
    if (unit.isEmpty()) {
      file.notes.follow(Convention.SETS_UNIT);
    }
    return unit;
  }

  private void read(Line line) {
    if (HEADER.matcher(line.text()).lookingAt()) {
      tables.add(new ArrayList<>());
      return;
    }
    List<String> row = rows.cells(line);
    if (row.isEmpty()) {
      file.unread.remark(line);
      return;
    }
    List<Level> table = tables.get(tables.size() - 1);
    // Other output may follow a table.
    if (!isComplete(table) || row.stream().limit(3).allMatch(Numerals::isNumber)) {
      rows.checkWidth(row);
      Limits.HISTOGRAM_ROWS.check(++levels, Place.NOWHERE);
      table.add(
          new Level(
              rows.number(row, "Value"),
              rows.number(row, "Percentile"),
              rows.number(row, "TotalCount"),
              file.lines.place(line)));
    } else {
      file.unread.remark(line);
    }
  }

  private static boolean isComplete(List<Level> table) {
    return !table.isEmpty() && table.get(table.size() - 1).percentile == 1;
  }

  /** What lies between two rows counts at the upper one. */
  private static void add(List<Level> table, HistogramBuilder bins) {
    if (!isComplete(table)) {
      throw new InputException(
          "the table ends before the percentile 1, so the longest times are missing",
          "give the whole table");
    }
    var before = new Level(0, 0, 0, Place.NOWHERE);
    for (Level level : table) {
      if (level.value < before.value
          || level.count < before.count
          || (level.count == before.count && level.value > before.value && level.count > 0)) {
        throw new InputException(
            level.place,
            "the values and counts do not rise together",
            "give the table as it was written");
      }
      bins.add(level.value, level.count - before.count);
      before = level;
    }
  }
}
