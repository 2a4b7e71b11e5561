package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;

/** The histograms that a latency test prints side by side, with the footer below them. */
final class ThreadHistograms {
  /** Each row has a value, and then a count for each thread. */
  final List<long[]> rows = new ArrayList<>();

  // The footer's rows have one cell for each thread, or none if they are missing.
  List<String> overflows = List.of();
  List<String> totals = List.of();
  List<String> least = List.of();
  List<String> largest = List.of();

  private final MeasurementFile file;

  ThreadHistograms(MeasurementFile file) {
    this.file = file;
  }

  void addRow(List<String> cells) {
    long[] row = cells.stream().mapToLong(ThreadHistograms::whole).toArray();
    if (!rows.isEmpty() && row.length != rows.get(0).length) {
      throw new InputException(
          "the row has " + row.length + " cells where the others have " + rows.get(0).length,
          "correct or remove it");
    }
    if (!largest.isEmpty() || !overflows.isEmpty()) {
      throw new InputException("a second histogram starts here", "keep each run in its own file");
    }
    Limits.HISTOGRAM_ROWS.check(rows.size() + 1L, Place.NOWHERE);
    Limits.SAMPLES.check((rows.size() + 1L) * row.length, Place.NOWHERE);
    rows.add(row);
  }

  private static long whole(String cell) {
    return Numbers.whole(cell, "a cell of the histogram", 0, 1L << 53);
  }

  /** Returns the number of columns of counts. */
  int width() {
    return rows.isEmpty() ? largest.size() : rows.get(0).length - 1;
  }

  static OptionalDouble cell(List<String> footer, int thread) {
    String text = Layout.cell(footer, thread);
    return text.matches("-?") ? OptionalDouble.empty() : OptionalDouble.of((double) whole(text));
  }

  /** Returns the columns of counts, from 0, that {@code series:} or {@code column:} chooses. */
  List<Integer> choose(String kind, List<String> names) {
    if (file.source.column().isEmpty()) {
      try {
        return SeriesChoice.choose(file.source, kind, names);
      } catch (InputException e) {
        throw new InputException(e.problem(), e.remedy() + "; or give its 'column:'");
      }
    }
    List<String> header = Stream.concat(Stream.of("Index"), names.stream()).toList();
    int column = ColumnNames.find(file.source.column().get(), header, width() + 1) - 1;
    if (column < 0) {
      throw new InputException("column 1 holds the values", "let 'column:' name the counts");
    }
    if (file.source.series().isPresent()
        && !SeriesChoice.choose(file.source, kind, names).equals(List.of(column))) {
      throw new InputException("'column:' and 'series:' disagree", "keep one of the two");
    }
    return List.of(column);
  }

  /**
   * Adds a thread's counts. Of the samples beyond the last bin, only their number and the largest
   * are known.
   *
   * @param rise what to add to a row's value, where that is the lower edge of a wider bin
   */
  void addTo(HistogramBuilder bins, int thread, long rise) {
    if (thread >= width()) {
      throw new InputException("the histogram has fewer columns than names", "measure again");
    }
    OptionalDouble max = cell(largest, thread);
    double sum = 0;
    for (long[] row : rows) {
      double edge = (double) row[0];
      double count = (double) row[thread + 1];
      bins.add(Math.max(edge, Math.min(edge + rise, max.orElse(Double.MAX_VALUE))), count);
      sum += count;
    }
    double beyond =
        Math.max(cell(overflows, thread).orElse(0), cell(totals, thread).orElse(0) - sum);
    if (cell(overflows, thread).isEmpty() && cell(totals, thread).isEmpty()) {
      file.notes.onAll(
          UNDERSTATES,
          "the footer is missing, so any samples beyond the last bin are lost",
          "give the whole output");
    } else if (beyond > 0) {
      if (max.isEmpty()) {
        throw new InputException(
            "some samples lie beyond the last bin, and their size is not given",
            "keep the footer with the largest latencies, or measure with more bins");
      }
      bins.add(max.getAsDouble(), beyond);
      String longest = Numbers.format(max.getAsDouble());
      if (beyond == 1) {
        file.notes.follow(Convention.ONE_OVERFLOW, longest);
      } else {
        file.notes.onAll(
            OVERSTATES,
            "the samples beyond the last bin ("
                + Numbers.format(beyond)
                + ") are all taken at the largest latency, "
                + longest,
            "measure with more bins");
      }
    }
  }
}
