package org.stochrt.formats.trace;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Separator;

/** What cyclictest prints: a sample a line with {@code -v}, and a histogram with {@code -h}. */
final class Cyclictest implements Dialect {
  /** Thread, cycle, latency and, with {@code --smi}, a count. */
  private static final Pattern SAMPLE =
      Pattern.compile("\\h*+(\\d++):\\h*+\\d++:\\h*+(-?\\d{1,18}+)(?:\\h++\\d++)?\\h*+");

  private static final Pattern PADDED_SAMPLE =
      Pattern.compile("\\h*+\\d++:\\h++\\d++:\\h++\\d++\\b");
  private static final Pattern BIN = Pattern.compile("\\h*+\\d{6,}+(?:\\h++\\d++)++\\h*+$");
  private static final Pattern STATUS = Pattern.compile("\\h*+T: ?\\d++ \\( *+\\d++\\) P:");
  private static final Pattern TITLE = Pattern.compile("(?:\\^C)?\\h*+#\\h*+Histogram\\h*+$");
  private static final Pattern FOOTER =
      Pattern.compile(
          "(?i)\\h*+#?\\h*+(total|m(?:in|ax) latencies|histogram overflows):([\\d\\h]*+)$");
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(?i)\\h*+(?:\\^C)?(?:#?\\h*+(?:avg latencies|histogram\\b|thread"
              + " \\d|smis|/dev/cpu_dma)|policy:|T: ?\\d|$)");
  private static final Pattern DIGIT = Pattern.compile("\\h*+[-\\d]");
  private static final Pattern LARGEST = Pattern.compile("(?i)\\h*+#?\\h*+max latencies:");

  private final MeasurementFile file;
  private boolean sawSamples;
  private boolean sawBins;
  private long longest;

  private Cyclictest(MeasurementFile file) {
    this.file = file;
  }

  static Optional<Dialect> of(MeasurementFile file) {
    Optional<String> first = file.find(DIGIT).map(Line::text);
    boolean verbose =
        file.find(PADDED_SAMPLE).filter(line -> SAMPLE.matcher(line.text()).matches()).isPresent();
    boolean histogram =
        first.map(text -> BIN.matcher(text).matches()).orElse(true)
            && (file.find(LARGEST).isPresent()
                || (file.find(TITLE).isPresent() && first.orElse("0").strip().startsWith("0")));
    return verbose || histogram || file.find(STATUS).isPresent()
        ? Optional.of(new Cyclictest(file))
        : Optional.empty();
  }

  @Override
  public Optional<Unit> samples(Consumer<DoubleSupplier> samples) {
    var threads = new SeriesChoice(file.source, "threads");
    Matcher row = SAMPLE.matcher("");
    file.forEach(
        line -> {
          if (!row.reset(line.text()).matches()) {
            passOver(line);
          } else {
            sawSamples = true;
            if (threads.takes(List.of(row.group(1)))) {
              samples.accept(
                  () -> {
                    long latency = Long.parseLong(row.group(2));
                    longest = Math.max(longest, latency);
                    return latency;
                  });
            }
          }
        });
    if (!sawSamples) {
      throw sawBins ? Dialect.notSamples() : onlySummary();
    }
    threads.check();
    file.allowColumn("(?i)3|latency", "name no column, and choose a thread with 'series:'");
    return Stalls.check(file, (double) longest, file.usually(Unit.US, "cyclictest"));
  }

  @Override
  public Optional<Unit> histogram(HistogramBuilder bins) {
    var table = new ThreadHistograms(file);
    file.forEach(
        line -> {
          Matcher footer = FOOTER.matcher(line.text());
          if (BIN.matcher(line.text()).matches()) {
            sawBins = true;
            table.addRow(Separator.BLANKS.split(line.text()));
          } else if (footer.matches()) {
            List<String> cells = Separator.BLANKS.split(footer.group(2));
            switch (footer.group(1).toLowerCase(Locale.ROOT)) {
              case "total" -> table.totals = cells;
              case "min latencies" -> table.least = cells;
              case "max latencies" -> table.largest = cells;
              default -> table.overflows = cells;
            }
          } else if (SAMPLE.matcher(line.text()).matches()) {
            sawSamples = true;
          } else {
            passOver(line);
          }
        });
    if (table.width() == 0) {
      throw sawSamples ? Dialect.notHistogram() : onlySummary();
    }
    if (table.overflows.isEmpty()) {
      // The total leaves the overflows out, so it cannot stand in for them.
      table.totals = List.of();
    }
    // With -H, a last column adds up the others, and has no minimum.
    int threads = table.least.isEmpty() ? table.width() : table.least.size();
    List<String> names = IntStream.range(0, threads).mapToObj(Integer::toString).toList();
    table.choose("threads", names).forEach(thread -> table.addTo(bins, thread, 0));
    return Stalls.check(file, bins.longest(), file.usually(Unit.US, "cyclictest"));
  }

  /** Messages start with a word. A line that starts with a number could be a damaged sample. */
  private void passOver(Line line) {
    if (BIN.matcher(line.text()).matches()) {
      sawBins = true;
    } else if (DIGIT.matcher(line.text()).lookingAt() || line.text().matches(".*\\d:\\h+\\d+:.*")) {
      throw new InputException(
          Numbers.quote(line.text().strip()) + " is no line that cyclictest writes",
          "correct or remove it");
    } else if (!HARMLESS.matcher(line.text()).lookingAt()) {
      if (sawBins || sawSamples) {
        file.unread.footer(line);
      } else {
        file.unread.remark(line);
      }
    }
  }

  private static InputException onlySummary() {
    return new InputException(
        "the file holds only cyclictest's summary",
        "run it with -v for samples, or with -h for a histogram");
  }
}
