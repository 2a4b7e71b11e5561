package org.stochrt.formats.trace;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Separator;

/** Reads values with their counts or probabilities, and the footer that cyclictest adds. */
final class HistogramReader {
  private static final Pattern UPPER_EDGE =
      Pattern.compile("(?:bin |bucket )?(?:upper|right|end|high|hi|to|max)(?: edge| bound)?");
  private static final Pattern FOOTER =
      Pattern.compile("\\s*#\\s*(max latencies|histogram overflows):(.*)");

  private final Columns columns;
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final DoubleStream.Builder weights = DoubleStream.builder();
  private final Map<String, List<String>> footer = new HashMap<>();
  private long rows;

  HistogramReader(Columns columns) {
    this.columns = columns;
  }

  DistributionSpec.Histogram read(TraceFile file, long earlierRows, Optional<Unit> ofTool) {
    Layout layout = columns.layout;
    List<Integer> numeric = new ArrayList<>(layout.numeric);
    if (numeric.size() > 2 && !layout.header.isEmpty() && layout.name(0).isEmpty()) {
      numeric.remove(0);
    }
    if (numeric.size() < 2) {
      throw new InputException(
          "a histogram needs a column of values and one of counts or probabilities",
          "for one time a row, write 'samples:' in place of 'histogram:'");
    }
    // Of a bin's two edges, the upper one is the safe value.
    int value =
        numeric.stream()
            .filter(i -> UPPER_EDGE.matcher(Heading.of(layout.name(i)).words()).matches())
            .findFirst()
            .orElse(numeric.get(isWeight(layout.name(numeric.get(0))) ? 1 : 0));
    int weight =
        columns.choose(
            numeric.stream().filter(i -> i > value || isWeight(layout.name(i))).toList());
    if (weight == value) {
      throw new InputException(
          "column " + (value + 1) + " holds the values",
          "let 'column:' name the counts or probabilities");
    }
    columns.findUnit(value, ofTool);
    columns.forEach(
        row -> {
          Limits.HISTOGRAM_ROWS.check(earlierRows + ++rows, Place.NOWHERE);
          add(columns.time(Layout.cell(row, value)), columns.weight(Layout.cell(row, weight)));
        },
        this::comment);
    addOverflows(weight - 1);
    double[] all = weights.build().toArray();
    checkSum(all);
    return DistributionSpec.histogram(values.build().toArray(), all, columns.unit(), file);
  }

  private static boolean isWeight(String name) {
    return name.matches("(?i)counts?|prob(ability)?|freq(uency)?|weight");
  }

  private void add(double value, double weight) {
    values.add(TraceBuilder.checked(value));
    weights.add(weight);
  }

  private void comment(String text) {
    Matcher line = FOOTER.matcher(text.toLowerCase(Locale.ROOT));
    if (line.matches()) {
      footer.put(line.group(1), Separator.BLANKS.split(line.group(2)));
    }
  }

  /** Of the samples beyond the last bin, only their number and the largest are known. */
  private void addOverflows(int thread) {
    String count = Layout.cell(footer.getOrDefault("histogram overflows", List.of()), thread);
    if (count.isEmpty()) {
      if (columns.isCyclictestHistogram()) {
        columns.warn("cyclictest's footer is missing, so any samples beyond the last bin are lost");
      }
    } else if (columns.weight(count) > 0) {
      String largest = Layout.cell(footer.getOrDefault("max latencies", List.of()), thread);
      if (largest.isEmpty()) {
        throw new InputException(
            "some samples lie beyond the last bin, and their size is not given",
            "keep cyclictest's line 'Max Latencies', or measure with more bins");
      }
      add(columns.time(largest), columns.weight(count));
      columns.warn(
          "the samples beyond the last bin ("
              + Numbers.format(columns.weight(count))
              + ") are all taken at the largest latency, "
              + Numbers.format(columns.time(largest)));
    }
  }

  private void checkSum(double[] all) {
    double sum = Arrays.stream(all).sum();
    if (Arrays.stream(all).allMatch(x -> x == Math.rint(x))
        || Math.abs(sum - 1) <= 1e-6
        || Math.abs(sum - 100) <= 1e-4) {
      return;
    }
    String problem =
        "the probabilities add up to "
            + new BigDecimal(sum, new MathContext(9)).stripTrailingZeros().toPlainString();
    if (Math.abs(sum - 1) > 1e-3 && Math.abs(sum - 100) > 0.1) {
      throw new InputException(problem, "make them add up to 1, or give whole counts");
    }
    columns.warn(problem + " and are rescaled, so very small tails may be off");
  }
}
