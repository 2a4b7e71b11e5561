package org.stochrt.formats.trace;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.linux.SchedulerTrace;
import org.stochrt.formats.linux.TraceSigns;
import org.stochrt.formats.text.Lines;

/** The execution times, or other times, of one thread in a scheduler trace. */
record ThreadTimes(MeasurementFile file) implements Dialect {
  static Optional<Dialect> of(MeasurementFile file) {
    String start = file.head.stream().map(Lines.Line::text).collect(Collectors.joining("\n"));
    return TraceSigns.isTrace(start) ? Optional.of(new ThreadTimes(file)) : Optional.empty();
  }

  @Override
  public Optional<Unit> samples(Consumer<DoubleSupplier> samples) {
    var trace = new SchedulerTrace(file.source.series().stream().toList());
    file.forEach(line -> trace.read(line.number(), line.text()));
    Trace times =
        trace
            .finish(
                ReadOptions.DEFAULT.withThreads(file.source.series().stream().toList()), file.notes)
            .times(file.source.column().orElse("execution"));
    IntStream.range(0, times.length()).forEach(job -> samples.accept(() -> times.at(job)));
    return Optional.of(file.certainly(Unit.US));
  }
}
