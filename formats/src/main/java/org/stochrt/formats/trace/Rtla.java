package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;

import com.google.common.math.LongMath;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Separator;

/** The histograms of {@code rtla timerlat hist} and {@code rtla osnoise hist}. */
final class Rtla implements Dialect {
  private static final Pattern HEADER =
      Pattern.compile("(?i)\\h*+(index)?(?:\\h*+(?:IRQ|Thr|Usr|CPU)-\\d++)++\\h*+$");
  private static final Pattern FOOTER =
      Pattern.compile("(?i)\\h*+(over|count|min|avg|max|all):(.*)");
  private static final Pattern OVER = Pattern.compile("over:[\\d\\h]++$");
  private static final Pattern TITLE = Pattern.compile("#\\h*+RTLA \\w++ histogram");

  private final MeasurementFile file;
  private final ThreadHistograms table;
  private final Optional<Line> header;
  private boolean inFooter;
  private boolean inTotals;

  private Rtla(MeasurementFile file) {
    this.file = file;
    table = new ThreadHistograms(file);
    header = file.find(HEADER);
  }

  static Optional<Dialect> of(MeasurementFile file) {
    return file.find(HEADER)
        .or(() -> file.find(OVER))
        .or(() -> file.find(TITLE))
        .map(line -> new Rtla(file));
  }

  @Override
  public Optional<Unit> histogram(HistogramBuilder bins) {
    List<String> titles = header.map(line -> Separator.BLANKS.split(line.text())).orElse(List.of());
    if (!titles.isEmpty() && !titles.get(0).equalsIgnoreCase("index")) {
      throw new InputException("the bins have no values", "run rtla without --no-index");
    }
    file.forEach(this::read);
    if (!titles.isEmpty() && table.width() != titles.size() - 1) {
      throw new InputException(
          "the rows do not have one count for each name in the header",
          "give the file as rtla wrote it");
    }
    List<String> names =
        titles.isEmpty()
            ? IntStream.range(0, table.width()).mapToObj(i -> "column " + (i + 2)).toList()
            : titles.subList(1, titles.size());
    List<Integer> chosen = table.choose("series, one for each CPU and kind of thread", names);
    long rise = binWidth() - 1;
    if (rise > 0 && names.get(0).startsWith("CPU")) {
      // osnoise takes its maximum from the bins, so that is a lower edge too.
      table.largest =
          table.largest.stream()
              .map(max -> max.equals("-") ? max : Long.toString(Numbers.whole(max, "max") + rise))
              .toList();
    }
    chosen.forEach(thread -> table.addTo(bins, thread, rise));
    Unit unit =
        file.remarkedUnit().map(file::certainly).orElseGet(() -> file.usually(Unit.US, "rtla"));
    return names.get(0).startsWith("CPU")
        ? Optional.of(unit)
        : Stalls.check(file, bins.longest(), unit);
  }

  private void read(Line line) {
    long start = header.map(Line::number).orElse(0L);
    if (line.isComment() || line.number() <= start) {
      file.unread.remark(line);
      return;
    }
    if (HEADER.matcher(line.text()).matches()) {
      throw new InputException("a second histogram starts here", "keep each run in its own file");
    }
    Matcher footer = FOOTER.matcher(line.text());
    if (footer.matches()) {
      inFooter = true;
      footer(footer.group(1).toLowerCase(Locale.ROOT), Separator.BLANKS.split(footer.group(2)));
    } else if (line.text().matches("[\\d\\h]+")
        || (!inFooter && !line.text().matches(".*\\p{L}{4}.*"))) {
      table.addRow(Separator.BLANKS.split(line.text()));
    } else {
      file.unread.footer(line);
    }
  }

  /** Below {@code ALL:} the same labels come again, for all CPUs together. */
  private void footer(String label, List<String> cells) {
    inTotals |= label.equals("all");
    switch (inTotals ? "" : label) {
      case "over" -> table.overflows = cells;
      case "count" -> table.totals = cells;
      case "min" -> table.least = cells;
      case "max" -> table.largest = cells;
      default -> {}
    }
  }

  /**
   * The file has each bin's lower edge, and leaves out empty bins and the bucket size. That size
   * divides all edges, and shows in two neighbours, or in an extreme that lies on no edge.
   */
  private long binWidth() {
    Set<Long> edges = table.rows.stream().map(row -> row[0]).collect(Collectors.toSet());
    long step = edges.stream().reduce(0L, LongMath::gcd);
    if (step == 1 || edges.isEmpty()) {
      return 1;
    }
    boolean wide = step > 0 && edges.stream().anyMatch(edge -> edges.contains(edge + step));
    long top = 0;
    for (int i = 0; i < table.width(); i++) {
      long max = (long) ThreadHistograms.cell(table.largest, i).orElse(-1);
      long min = (long) ThreadHistograms.cell(table.least, i).orElse(-1);
      boolean overflows = ThreadHistograms.cell(table.overflows, i).orElse(0) > 0;
      wide |=
          (min >= 0 && !edges.contains(min)) || (max >= 0 && !overflows && !edges.contains(max));
      top = Math.max(top, max);
    }
    long width = step > 0 ? step : top + 1;
    if (wide) {
      file.notes.onAll(
          OVERSTATES,
          "the bins seem " + width + " wide, and each counts at its upper end",
          "run rtla with -b 1 for exact times");
    } else {
      file.notes.follow(Convention.DEFAULT_BINS);
    }
    return wide ? width : 1;
  }
}
