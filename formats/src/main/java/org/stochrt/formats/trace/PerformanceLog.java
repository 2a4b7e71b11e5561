package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Numbers;

/** A log of ROS 2's performance_test: the settings, and then statistics of each second. */
final class PerformanceLog implements Dialect {
  private static final Pattern HEADER = Pattern.compile("(?i)\\W*+T_experiment\\W.*latency_m");
  private static final Pattern END = Pattern.compile("Maximum runtime reached|Exiting|\\[INFO]");

  private final MeasurementFile file;
  private final NamedRows table;
  private boolean started;
  private long leading;
  private long idle;
  private double lost;
  private double unreceived;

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
      file.notes.onAll(
          OVERSTATES,
          "each sample is '" + column + "', the longest time of one second's messages",
          "log each message for a sharper result");
    } else {
      file.notes.onAll(
          UNDERSTATES,
          "'" + column + "' sums up a second's messages and hides the longer times",
          "choose latency_max");
    }
    file.forEach(
        line -> {
          List<String> row = table.cells(line);
          if (row.isEmpty() || END.matcher(line.text()).lookingAt()) {
            return;
          }
          table.checkWidth(row);
          boolean silent = table.plain(row, "received").matches("0[.0]*");
          // Until the two sides have found each other, nothing arrives.
          boolean counts = started || !silent;
          if (silent && heading.words().startsWith("latency")) {
            leading += started ? 0 : 1;
            idle += started ? 1 : 0;
          } else {
            samples.accept(() -> table.number(row, column));
          }
          lost += counts ? count(row, "lost") : 0;
          unreceived +=
              started && table.has("received") ? count(row, "sent") - count(row, "received") : 0;
          started = counts;
        });
    if (leading > 0) {
      file.notes.follow(Convention.BEFORE_FIRST_MESSAGE, leading);
    }
    // One message may still be on its way.
    double missing = Math.max(lost, unreceived > 1 ? unreceived : 0);
    if (missing > 0 || idle > 0) {
      file.notes.onAll(
          UNDERSTATES,
          (missing > 0
                  ? Numbers.format(missing) + " messages were lost or never received"
                  : "in " + idle + " rows no message was received")
              + ", and lost messages are the slow ones",
          "measure again, with a reliable subscription or a deeper queue");
    }
    return heading.unit().map(file::certainly);
  }

  private double count(List<String> row, String name) {
    return table.has(name) ? table.number(row, name) : 0;
  }
}
