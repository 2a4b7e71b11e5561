package org.stochrt.formats.trace;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.text.Lines;

/** The traces and histograms of one task set. Each is read once, and the limits span them all. */
public final class Measurements {
  private final ReadOptions options;
  private final Consumer<String> warnings;
  private final Map<List<Object>, DistributionSpec.Samples> traces = new HashMap<>();
  private final Map<List<Object>, DistributionSpec.Histogram> histograms = new HashMap<>();
  private long samples;
  private long histogramRows;

  /** Starts with none. The unit in the options is that of the task set's bare numbers. */
  public Measurements(ReadOptions options, Consumer<String> warnings) {
    this.options = options;
    this.warnings = warnings;
  }

  /** Reads a trace. */
  public DistributionSpec.Samples samples(TraceFile file) {
    return traces.computeIfAbsent(
        key(file), unused -> read(file, false, columns -> samples(file, columns)));
  }

  /** Reads a histogram. */
  public DistributionSpec.Histogram histogram(TraceFile file) {
    return histograms.computeIfAbsent(
        key(file), unused -> read(file, true, columns -> histogram(file, columns)));
  }

  /** Returns a trace that is in no file of its own. */
  public Trace trace(Consumer<TraceBuilder> content) {
    var builder = new TraceBuilder(samples);
    content.accept(builder);
    samples += builder.length();
    return builder.build();
  }

  private static List<Object> key(TraceFile file) {
    return List.of(file.path(), file.column(), file.unit(), file.skip());
  }

  private <T> T read(TraceFile file, boolean isHistogram, Function<Columns, T> reader) {
    try (Lines lines = Lines.open(file.path(), options, warnings)) {
      return Place.of(file.path().toString())
          .blame(() -> reader.apply(new Columns(file, lines, options, isHistogram, warnings)));
    }
  }

  private DistributionSpec.Samples samples(TraceFile file, Columns columns) {
    if (columns.isCyclictestHistogram()) {
      throw new InputException(
          "this is a histogram by cyclictest, not a series of samples",
          "name it with 'histogram:' in a task-set file, or record each sample with cyclictest -v");
    }
    if (file.skip() < 0) {
      throw new InputException("the number of samples to skip is negative", "give 0 or more");
    }
    Layout layout = columns.layout;
    boolean rtApp = layout.header.containsAll(List.of("perf", "run", "period", "slack"));
    int column =
        columns.choose(
            rtApp
                ? List.of(layout.header.indexOf("run"))
                : layout.numeric.stream().filter(i -> !layout.isIndex(i)).toList());
    columns.findUnit(column, rtApp ? microseconds(file, columns, "rt-app") : Optional.empty());
    int[] toSkip = {file.skip()};
    Trace trace =
        trace(
            builder ->
                columns.forEach(
                    row -> {
                      if (toSkip[0] > 0) {
                        toSkip[0]--;
                      } else {
                        builder.add(columns.time(Layout.cell(row, column)), 1);
                      }
                    },
                    comment -> {}));
    return DistributionSpec.samples(trace, columns.unit(), file);
  }

  private DistributionSpec.Histogram histogram(TraceFile file, Columns columns) {
    Optional<Unit> ofTool =
        columns.isCyclictestHistogram()
            ? microseconds(file, columns, "cyclictest")
            : Optional.empty();
    var histogram = new HistogramReader(columns).read(file, histogramRows, ofTool);
    histogramRows += histogram.size();
    return histogram;
  }

  private Optional<Unit> microseconds(TraceFile file, Columns columns, String tool) {
    if (file.unit().isEmpty() && options.unit().orElse(Unit.US) != Unit.US) {
      columns.warn("times are read in us, as " + tool + " writes them; 'unit:' overrides that");
    }
    return Optional.of(Unit.US);
  }
}
