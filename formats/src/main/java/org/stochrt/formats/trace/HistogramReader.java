package org.stochrt.formats.trace;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.formats.text.Heading;

/** Reads a plain table of values with their counts or probabilities. */
final class HistogramReader {
  private static final Pattern UPPER_EDGE =
      Pattern.compile("(?:bin |bucket )?(?:upper|right|end|high|hi|to|max)(?: edge| bound)?");
  private static final Pattern LOWER_EDGE =
      Pattern.compile("(?:bin |bucket )?(?:lower|left|start|low|lo|from)(?: edge| bound)?");
  private static final Pattern WEIGHT =
      Pattern.compile("counts?|prob(ability)?|freq(uency)?|weight");
  private static final Pattern CUMULATIVE_SHARE = Pattern.compile("e?cdf|percentile|quantile");
  private static final Pattern CUMULATIVE = Pattern.compile("cum(ulative|sum)?( .*)?|totalcount");
  private static final Pattern PERCENT = Pattern.compile("(?i)%|per ?cent|pct");

  private final MeasurementFile file;
  private final Columns columns;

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
          "for one time a row, write 'samples:' in place of 'histogram:'");
    }
    int value = values(numeric);
    int weight = columns.choose(numeric.stream().filter(i -> i > value || isWeight(i)).toList());
    if (weight == value) {
      throw new InputException(
          "column " + (value + 1) + " holds the values",
          "let 'column:' name the counts or probabilities");
    }
    var cells = new Cells(file, layout, value);
    boolean cumulative = is(CUMULATIVE_SHARE, weight) || is(CUMULATIVE, weight);
    var read = new HistogramBuilder(0);
    columns.forEach(
        List.of(value, weight),
        cells,
        row -> {
          if (cumulative) {
            read.addUpTo(cells.time(row), cells.weight(Layout.cell(row, weight)));
          } else {
            read.add(cells.time(row), cells.weight(Layout.cell(row, weight)));
          }
        });
    double[] times = read.values();
    double[] weights = read.weights();
    boolean share = is(CUMULATIVE_SHARE, weight) || PERCENT.matcher(layout.name(weight)).find();
    checkSum(weights, cumulative, share);
    double rise = is(LOWER_EDGE, value) ? binWidth(times) : 0;
    IntStream.range(0, times.length).forEach(i -> bins.add(times[i] + rise, weights[i]));
    return cells.unit();
  }

  /** Of a bin's two edges, the upper one is the safe value. */
  private int values(List<Integer> numeric) {
    List<Integer> others = numeric.stream().filter(i -> !isWeight(i)).toList();
    Optional<Integer> named =
        others.stream()
            .filter(i -> is(UPPER_EDGE, i))
            .findFirst()
            .or(
                () ->
                    others.stream()
                        .filter(i -> Heading.of(columns.layout.name(i)).unit().isPresent())
                        .findFirst());
    int first = others.isEmpty() ? numeric.get(1) : others.get(0);
    if (named.isEmpty() && others.size() > 1 && others.size() < numeric.size()) {
      file.warn(
          "the values are taken from column " + (first + 1) + "; call another 'upper' to use it");
    }
    return named.orElse(first);
  }

  private boolean is(Pattern words, int column) {
    return words.matcher(Heading.of(columns.layout.name(column)).words()).matches();
  }

  private boolean isWeight(int column) {
    return is(WEIGHT, column) || is(CUMULATIVE, column) || is(CUMULATIVE_SHARE, column);
  }

  private double binWidth(double[] edges) {
    double[] sorted = Arrays.stream(edges).distinct().sorted().toArray();
    double[] gaps =
        IntStream.range(1, sorted.length).mapToDouble(i -> sorted[i] - sorted[i - 1]).toArray();
    double width = Arrays.stream(gaps).min().orElse(0);
    if (width == 0 || Arrays.stream(gaps).anyMatch(gap -> gap > width * (1 + 1e-6))) {
      throw new InputException(
          "the bins have only lower edges, which do not show their width",
          "add a column 'upper' with their upper edges");
    }
    file.warn(
        "the bins have only lower edges, so each counts at the start of the next; add a column"
            + " 'upper' to state the ends");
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
      file.unmodelled(problem + "%, so rare times may be missing; make them add up to 100");
    } else if (Math.abs(sum - 1) > 1e-3 && Math.abs(sum - 100) > 0.1) {
      throw new InputException(problem, "make them add up to 1, or give whole counts");
    } else {
      file.warn(problem + " and are rescaled, so very small tails may be off; give more digits");
    }
  }
}
