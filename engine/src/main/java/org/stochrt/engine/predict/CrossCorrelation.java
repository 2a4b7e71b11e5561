package org.stochrt.engine.predict;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.stochrt.api.Trace;

/** Finds traces that were recorded together and rise together. */
final class CrossCorrelation {
  /** Traces whose lengths in time differ by more than this were not recorded together. */
  private static final double SAME_LENGTH = 0.9;

  private static final int FEWEST_WINDOWS = 50;
  private static final int MOST_WINDOWS = 5000;
  private static final int SHIFTS = 100;

  /** By how many standard deviations the recorded alignment must stand out. */
  private static final double STANDS_OUT = 4;

  private CrossCorrelation() {}

  /**
   * Returns whether the peaks of two traces coincide far more as recorded than with one of them
   * shifted in time. A shift keeps each trace's own dependence, which would fool a plain test of
   * correlation.
   */
  static boolean riseTogether(SampleSource one, SampleSource other) {
    double shorter = Math.min(one.duration(), other.duration());
    double window =
        Math.max(
            Math.max(one.task().period().mean(), other.task().period().mean()),
            shorter / MOST_WINDOWS);
    int windows = (int) (shorter / window);
    if (shorter < SAME_LENGTH * Math.max(one.duration(), other.duration())
        || windows < FEWEST_WINDOWS) {
      return false;
    }
    double[] first = peaks(one, window, windows);
    double[] second = peaks(other, window, windows);
    IntToDoubleFunction covariance =
        shift -> {
          double sum = 0;
          for (int i = 0; i < windows; i++) {
            sum += first[i] * second[(i + shift) % windows];
          }
          return sum;
        };
    double[] shifted =
        IntStream.range(0, SHIFTS)
            .map(i -> windows / 10 + i * (windows * 8 / 10) / SHIFTS)
            .mapToDouble(covariance)
            .toArray();
    double deviation = Math.sqrt(Arrays.stream(shifted).map(x -> x * x).average().orElseThrow());
    return covariance.applyAsDouble(0)
        > Math.max(STANDS_OUT * deviation, 1.5 * Arrays.stream(shifted).max().orElseThrow());
  }

  /** Returns the largest sample of each window of time, less the mean of those. */
  private static double[] peaks(SampleSource source, double window, int windows) {
    Trace trace = source.trace().orElseThrow();
    Optional<Trace> gaps = source.task().period().trace();
    double[] peaks = new double[windows];
    double time = (double) source.task().offset();
    for (int i = 0; i < trace.length() && time < window * windows; i++) {
      int index = Math.min(windows - 1, (int) (time / window));
      peaks[index] = Math.max(peaks[index], trace.at(i));
      time +=
          gaps.isPresent() ? gaps.get().at(i % gaps.get().length()) : source.task().period().mean();
    }
    double mean = Arrays.stream(peaks).average().orElseThrow();
    return Arrays.stream(peaks).map(peak -> peak - mean).toArray();
  }
}
