package org.stochrt.formats;

import java.util.function.Consumer;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.trace.MeasurementReader;

/** Reads measured times from the files that loggers, spreadsheets and scripts write. */
public final class TraceFiles {
  private TraceFiles() {}

  /**
   * Reads one column of a file, in its order. The unit is the first that is known of: the one in
   * {@code file}, the one that the file's own text gives, and the one in {@code options}.
   *
   * @param warnings told of whatever had to be assumed, and of each doubt
   * @throws InputException if the file cannot be read, or is malformed, ambiguous or too large
   */
  public static DistributionSpec.Samples read(
      TraceFile file, ReadOptions options, Consumer<String> warnings) {
    TraceFile chosen = file.sheet().or(options::sheet).map(file::withSheet).orElse(file);
    var notes = new Notes();
    DistributionSpec.Samples samples =
        new MeasurementReader(options, notes).samples(chosen, notes::onAll);
    notes.conventions().forEach(warnings);
    notes.doubts().forEach(doubt -> warnings.accept(doubt.toString()));
    return DistributionSpec.samples(
        samples.trace(),
        samples.unit().or(options::unit).orElse(null),
        samples.source().orElse(chosen));
  }
}
