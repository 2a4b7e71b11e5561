package org.stochrt.formats.trace;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Lines;

/** The traces and histograms of one task set. Each is read once, and the limits span them all. */
public final class MeasurementReader {
  private static final List<Function<MeasurementFile, Optional<Dialect>>> TOOLS =
      List.of(
          ThreadTimes::of,
          Cyclictest::of,
          CyclictestJson::of,
          Rtla::of,
          Hyperfine::of,
          HyperfineSummary::of,
          GoogleBenchmark::of,
          HdrHistogram::of,
          PerformanceLog::of);

  private record Reading<T>(T times, List<Doubt> doubts) {
    T told(Consumer<Doubt> listener) {
      doubts.forEach(listener);
      return times;
    }
  }

  private final ReadOptions options;
  private final Notes notes;
  private final Map<TraceFile, Reading<DistributionSpec.Samples>> traces = new HashMap<>();
  private final Map<TraceFile, Reading<DistributionSpec.Histogram>> histograms = new HashMap<>();
  private long samples;
  private long histogramRows;

  /** Starts with none. The unit in the options is that of the task set's bare numbers. */
  public MeasurementReader(ReadOptions options, Notes notes) {
    this.options = options;
    this.notes = notes;
  }

  /**
   * Reads a trace.
   *
   * @param doubts told of each doubt, in the direction that holds where a longer time is worse
   */
  public DistributionSpec.Samples samples(TraceFile file, Consumer<Doubt> doubts) {
    if (file.skip() < 0) {
      throw new InputException("the number of samples to skip is negative", "give 0 or more");
    }
    return traces.computeIfAbsent(file, unused -> read(file, this::readSamples)).told(doubts);
  }

  /** Reads a histogram, and tells its doubts as {@link #samples} does. */
  public DistributionSpec.Histogram histogram(TraceFile file, Consumer<Doubt> doubts) {
    return histograms.computeIfAbsent(file, unused -> read(file, this::readHistogram)).told(doubts);
  }

  /** Returns a trace that is in no file of its own. */
  public Trace trace(Consumer<TraceBuilder> content) {
    var builder = new TraceBuilder(samples);
    content.accept(builder);
    return finish(builder);
  }

  private Trace finish(TraceBuilder builder) {
    samples += builder.length();
    return builder.build();
  }

  private <T> Reading<T> read(TraceFile stated, BiFunction<Dialect, TraceFile, T> reader) {
    TraceFile source = withOptions(stated);
    ReadOptions own = ReadOptions.DEFAULT.withOpened(options.opened());
    own = source.encoding().map(own::withEncoding).orElse(own);
    own = source.decimalMark().map(own::withDecimalMark).orElse(own);
    own = source.sheet().map(own::withSheet).orElse(own);
    var its = new Notes();
    Place place = Place.of(source.path().toString());
    try (Lines lines = Lines.open(source.path(), own, its)) {
      var file = new MeasurementFile(source, lines, options.unit(), its);
      T times = place.blame(() -> reader.apply(dialect(file), source));
      notes.include(source.path(), its);
      return new Reading<>(
          times,
          its.doubts().stream()
              .map(doubt -> doubt.place().line() > 0 ? doubt : doubt.at(place))
              .toList());
    }
  }

  /** The result names its source with these, so that it can be read again without the options. */
  private TraceFile withOptions(TraceFile stated) {
    TraceFile file =
        stated.encoding().or(options::encoding).map(stated::withEncoding).orElse(stated);
    return file.decimalMark().or(options::decimalMark).map(file::withDecimalMark).orElse(file);
  }

  private static Dialect dialect(MeasurementFile file) {
    return TOOLS.stream()
        .flatMap(tool -> tool.apply(file).stream())
        .findFirst()
        .orElseGet(() -> new PlainColumns(file));
  }

  private DistributionSpec.Samples readSamples(Dialect dialect, TraceFile source) {
    var builder = new TraceBuilder(samples);
    int[] toSkip = {source.skip()};
    Optional<Unit> unit =
        dialect.samples(
            time -> {
              if (toSkip[0] > 0) {
                toSkip[0]--;
              } else {
                builder.add(time.getAsDouble(), 1);
              }
            });
    return DistributionSpec.samples(finish(builder), unit.orElse(null), source);
  }

  private DistributionSpec.Histogram readHistogram(Dialect dialect, TraceFile source) {
    var bins = new HistogramBuilder(histogramRows);
    Optional<Unit> unit = dialect.histogram(bins);
    var histogram =
        DistributionSpec.histogram(bins.values(), bins.weights(), unit.orElse(null), source);
    histogramRows += histogram.size();
    return histogram;
  }
}
