package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.collect.Comparators;
import com.google.common.primitives.Doubles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.formats.text.Heading;

/** Reads a plain table of values with their counts or probabilities. */
final class HistogramReader {
  /** The label of a last bin that has no upper edge. */
  private static final Pattern OPEN = Pattern.compile("(?i)\\+?inf(?:inity)?|∞|more|overflow");

  private final MeasurementFile file;
  private final Columns columns;
  private double beyond;

  HistogramReader(MeasurementFile file) {
    this.file = file;
    columns = new Columns(file, true);
  }

  Optional<Unit> read(HistogramBuilder bins) {
    Layout layout = columns.layout;
    List<Integer> numeric = new ArrayList<>(columns.measured());
    if (numeric.size() > 2 && !layout.header.isEmpty() && layout.name(0).isEmpty()) {
      numeric.remove(0);
    }
    if (numeric.size() < 2) {
      throw new InputException(
          "a histogram needs a column of values and one of counts or probabilities",
          "label each bin with one number, its upper edge, or for one time a row, write 'samples:'"
              + " in place of 'histogram:'");
    }
    int value = values(numeric);
    int weight = columns.choose(numeric.stream().filter(i -> i > value || isWeight(i)).toList());
    if (weight == value) {
      throw new InputException(
          "column " + (value + 1) + " holds the values",
          "let 'column:' name the counts or probabilities");
    }
    var cells = new Cells(file, layout, value);
    var rows = new HistogramBuilder(0);
    columns.forEach(
        List.of(value, weight),
        cells,
        row -> {
          double count = cells.weight(Layout.cell(row, weight));
          if (OPEN.matcher(Layout.cell(row, value)).matches()) {
            beyond += count;
          } else {
            rows.add(cells.time(row), count);
          }
        });
    double[] times = rows.values();
    double[] weights = ofEachBin(times, rows.weights(), value, weight);
    double rise = rise(times, weights, value);
    IntStream.range(0, times.length).forEach(i -> bins.add(times[i] + rise, weights[i]));
    return cells.unit();
  }

  /** Of a bin's two edges, the upper one is the safe value. */
  private int values(List<Integer> numeric) {
    Layout layout = columns.layout;
    List<Integer> others = numeric.stream().filter(i -> !isWeight(i)).toList();
    Optional<Integer> named =
        others.stream()
            .filter(i -> BinLabels.label(layout.name(i)) == BinLabels.Label.UPPER_EDGE)
            .findFirst()
            .or(
                () ->
                    others.stream()
                        .filter(i -> Heading.of(layout.name(i)).unit().isPresent())
                        .findFirst());
    int first = others.isEmpty() ? numeric.get(1) : others.get(0);
    if (named.isEmpty()
        && others.size() > 1
        && (others.size() < numeric.size() || areEdges(others.get(0), others.get(1)))) {
      file.notes.onAll(
          EITHER,
          "the values are taken from column "
              + (first + 1)
              + ", and another may hold the bins' upper edges",
          "call that one 'upper', or remove it");
    }
    return named.orElse(first);
  }

  /** Returns whether each row's two numbers lie between those of the rows around it. */
  private boolean areEdges(int lower, int upper) {
    return Comparators.isInOrder(
        columns.layout.rows.stream()
            .flatMap(row -> Stream.of(lower, upper).map(i -> Doubles.tryParse(Layout.cell(row, i))))
            .filter(Objects::nonNull)
            .toList(),
        Comparator.naturalOrder());
  }

  private boolean isWeight(int column) {
    return BinLabels.isWeight(columns.layout.name(column));
  }

  /** Returns each row's own weight. What lies between two cumulative rows counts at the upper. */
  private double[] ofEachBin(double[] times, double[] stated, int value, int weight) {
    Layout layout = columns.layout;
    String name = layout.name(weight);
    boolean rising =
        IntStream.range(1, stated.length)
            .allMatch(i -> times[i] >= times[i - 1] && stated[i] >= stated[i - 1]);
    boolean cumulative =
        BinLabels.isCumulative(name)
            || (rising
                && BinLabels.isPrometheus(layout.name(value))
                && !BinLabels.isOfOneBin(name));
    if (cumulative
        && (!rising || (beyond > 0 && Arrays.stream(stated).anyMatch(n -> n > beyond)))) {
      throw new InputException(
          "a row is below the one before it, in a cumulative table", "sort the rows by value");
    }
    double[] own =
        IntStream.range(0, stated.length)
            .mapToDouble(i -> stated[i] - (cumulative && i > 0 ? stated[i - 1] : 0))
            .toArray();
    if (beyond > (cumulative ? Arrays.stream(own).sum() : 0)) {
      throw new InputException(
          "some samples lie beyond the last bin, and their size is not given",
          "put the longest time in place of that row's label");
    }
    checkSum(own, cumulative, BinLabels.isShare(name));
    double sum = Arrays.stream(own).sum();
    if (!name.isEmpty()
        && !BinLabels.isWeight(name)
        && !BinLabels.isShare(name)
        && file.source.column().isEmpty()) {
      file.notes.onAll(
          EITHER,
          "column " + layout.label(weight) + " is not understood, and is read as each row's count",
          "call it 'count' or 'cumulative', or choose it with 'column:'");
    } else if (rising
        && !cumulative
        && !BinLabels.isOfOneBin(name)
        && stated.length > 2
        && stated[0] < stated[stated.length - 1]
        && Math.abs(sum - 1) > 1e-3) {
      file.notes.onAll(
          OVERSTATES,
          "the counts never fall, and may be cumulative",
          "call their column 'cumulative' or 'frequency'");
    }
    return own;
  }

  /** Returns what to add to each label, so that it is no less than any time in its bin. */
  private double rise(double[] labels, double[] weights, int value) {
    Layout layout = columns.layout;
    BinLabels.Label label = BinLabels.label(layout.name(value));
    // No job takes no time, so evenly spaced labels from 0 are likely to be lower edges.
    boolean fromZero =
        labels.length > 2
            && labels[0] == 0
            && weights[0] > 0
            && labels[1] > 1
            && labels[2] == 2 * labels[1];
    if (label == BinLabels.Label.UNSAID
        || (label == BinLabels.Label.VALUE
            && fromZero
            && !Heading.of(layout.name(value)).words().equals("value"))) {
      file.notes.onAll(
          EITHER,
          "the labels in column "
              + layout.label(value)
              + " may be either edge of their bins, and are read as values",
          "call the column 'lower', 'upper' or 'value'");
    } else if (label != BinLabels.Label.VALUE) {
      file.notes.onAll(
          OVERSTATES,
          "each bin counts at its upper edge",
          "give finer bins or the samples, or call the column 'value' to take it as exact");
    }
    return label == BinLabels.Label.LOWER_EDGE ? binWidth(labels) : 0;
  }

  private static double binWidth(double[] edges) {
    double[] sorted = Arrays.stream(edges).distinct().sorted().toArray();
    double[] gaps =
        IntStream.range(1, sorted.length).mapToDouble(i -> sorted[i] - sorted[i - 1]).toArray();
    double width = Arrays.stream(gaps).min().orElse(0);
    if (width == 0 || Arrays.stream(gaps).anyMatch(gap -> gap > width * (1 + 1e-6))) {
      throw new InputException(
          "the bins have only lower edges, which do not show their width",
          "add a column 'upper' with their upper edges");
    }

    return width;
  }

  private void checkSum(double[] all, boolean cumulative, boolean share) {
    double sum = Arrays.stream(all).sum();
    boolean whole = Arrays.stream(all).allMatch(x -> x == Math.rint(x));
    if ((whole && !share) || Math.abs(sum - 1) <= 1e-6 || Math.abs(sum - 100) <= 1e-4) {
      return;
    }
    String problem =
        "the probabilities add up to "
            + new BigDecimal(sum, new MathContext(9)).stripTrailingZeros().toPlainString();
    if (cumulative) {
      throw new InputException(
          problem + ", so the longest times are missing", "add the largest time");
    }
    if (whole) {
      // Rounding to whole percentages explains the sum as well as a missing row does.
      file.notes.onAll(
          UNDERSTATES, problem + "%, so rare times may be missing", "make them add up to 100");
    } else if (Math.abs(sum - 1) > 1e-3 && Math.abs(sum - 100) > 0.1) {
      throw new InputException(problem, "make them add up to 1, or give whole counts");
    } else {
      file.notes.onAll(
          UNDERSTATES,
          problem + " and are rescaled, so rare times may be missing",
          "give more digits");
    }
  }
}
