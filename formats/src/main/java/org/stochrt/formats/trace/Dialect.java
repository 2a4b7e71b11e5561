package org.stochrt.formats.trace;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;

/** An open file of measurements, read as the tool that wrote it meant it. */
interface Dialect {
  /**
   * Passes on each sample, and returns their unit. A sample is parsed on demand, so that one which
   * is skipped may be malformed.
   */
  default Optional<Unit> samples(Consumer<DoubleSupplier> samples) {
    throw notSamples();
  }

  /** Fills the bins, and returns the unit of their values. */
  default Optional<Unit> histogram(HistogramBuilder bins) {
    throw notHistogram();
  }

  static InputException notSamples() {
    return new InputException(
        "this is a histogram, not a series of samples",
        "name it with 'histogram:' in a task-set file, or record each sample");
  }

  static InputException notHistogram() {
    return new InputException(
        "this is a series of samples, not a histogram",
        "write 'samples:' in place of 'histogram:'");
  }
}
