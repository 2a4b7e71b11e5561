package org.stochrt.formats.trace;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Numbers;

/** A log of ROS 2's performance_test: the settings, and then statistics of each second. */
final class PerformanceLog implements Dialect {
  private static final Pattern HEADER = Pattern.compile("(?i)\\W*+T_experiment\\W.*latency_m");
  private static final Pattern END = Pattern.compile("Maximum runtime reached|Exiting|\\[INFO]");

  private final MeasurementFile file;
  private final NamedRows table;
  private long idle;

  private PerformanceLog(MeasurementFile file, NamedRows table) {
    this.file = file;
    this.table = table;
  }

  static Optional<Dialect> of(MeasurementFile file) {
    return file.find(HEADER).map(header -> new PerformanceLog(file, new NamedRows(file, header)));
  }

  @Override
  public Optional<Unit> samples(Consumer<DoubleSupplier> samples) {
    String column = table.named(file.source.column().orElse("latency_max"));
    Heading heading = Heading.of(column);
    if (heading.unit().isEmpty() || heading.words().endsWith("variance")) {
      throw new InputException(
          "column " + Numbers.quote(column) + " holds no latencies", "choose latency_max");
    }
    SeriesChoice.choose(file.source, "experiments", List.of("1"));
    if (heading.words().endsWith("max")) {
      file.warn(
          "each sample is '"
              + column
              + "', the longest time of one second's messages; log each message for a sharper"
              + " result");
    } else {
      file.unmodelled(
          "'"
              + column
              + "' sums up a second's messages and hides the longer times; choose latency_max");
    }
    file.forEach(
        line -> {
          List<String> row = table.cells(line);
          if (row.isEmpty() || END.matcher(line.text()).lookingAt()) {
            return;
          }
          table.checkWidth(row);
          if (heading.words().startsWith("latency")
              && table.plain(row, "received").matches("0[.0]*")) {
            idle++;
          } else {
            samples.accept(() -> table.number(row, column));
          }
        });
    if (idle > 0) {
      file.warn(
          "rows in which no message was received ("
              + idle
              + ") are left out; check that none was lost");
    }
    return heading.unit().map(file::certainly);
  }
}
