package org.stochrt.formats.recording;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the period T at which some times line up best: the largest |Σ exp(2πi t / T)|. */
final class Periodogram {
  /** All periods are tried on a few windows of so many times, and the best is refined on all. */
  private static final int WINDOW = 128;

  private static final int WINDOWS = 4;
  private static final int MOST_SUMMED = 2048;

  /** T / 2 scores as well as T, so the longest period within this share of the best wins. */
  private static final double NEAR_TIE = 0.8;

  /** Frequencies are tried this many times as finely as a span can tell them apart. */
  private static final int FINENESS = 8;

  private static final int HIGHEST_HARMONIC = 16;
  private static final double GOLDEN = 0.6180339887498949;

  private record Peak(double frequency, double strength, long centre, double span) {}

  private final long[] times;

  /** Takes at least four times, in order. */
  Periodogram(long[] times) {
    this.times = times;
  }

  OptionalDouble period() {
    int size = Math.min(WINDOW, times.length);
    return IntStream.range(0, WINDOWS)
        .map(window -> (int) ((long) window * (times.length - size) / (WINDOWS - 1)))
        .distinct()
        .mapToObj(first -> peak(first, first + size))
        .flatMap(Optional::stream)
        .max(Comparator.comparingDouble(Peak::strength))
        .stream()
        .mapToDouble(peak -> 1 / refined(peak))
        .findAny();
  }

  private Optional<Peak> peak(int from, int to) {
    double span = (double) (times[to - 1] - times[from]);
    double mean = span / (to - from - 1);
    double median =
        new Quantiles(
                IntStream.range(from + 1, to).mapToDouble(i -> (double) (times[i] - times[i - 1])))
            .median();
    if (median == 0) {
      return Optional.empty();
    }
    double step = 1 / (FINENESS * span);
    double lowest = 1 / Math.min(span / 2.5, 16 * mean);
    double highest = 1 / (0.4 * Math.max(Math.min(median, mean), mean / 4));
    double[] strengths = new double[(int) ((highest - lowest) / step) + 1];

    Arrays.setAll(strengths, k -> strength(from, to, lowest + k * step));
    double best = Doubles.max(strengths);
    int k = 0;
    while (strengths[k] < NEAR_TIE * best
        || (k + 1 < strengths.length && strengths[k + 1] > strengths[k])) {
      k++;
    }
    return Optional.of(
        new Peak(lowest + k * step, strengths[k], times[from] + (long) (span / 2), span));
  }

  /** Doubles the span until it holds all times, and then only sharpens the step. */
  private double refined(Peak peak) {
    double frequency = peak.frequency;
    double whole = (double) (times[times.length - 1] - times[0]);
    for (double span = peak.span; span < 64 * whole; span *= 2) {
      int from = firstFrom((double) peak.centre - span);
      int to = firstFrom((double) peak.centre + span);
      frequency = best(from, to, frequency, span);
    }
    // The ends of waits pull at the peak. They cancel in its harmonics, and a timer's wake-ups do
    // not.
    for (int harmonic = 2; harmonic <= HIGHEST_HARMONIC; harmonic *= 2) {
      double sharper = harmonic * frequency;
      for (double span = whole / 2; span < 8 * whole; span *= 2) {
        sharper = best(0, times.length, sharper, span);
      }
      boolean standsOut =
          strength(0, times.length, sharper) > Math.max(0.15, 2.5 / Math.sqrt(times.length));
      frequency = standsOut ? sharper / harmonic : frequency;
    }
    return frequency;
  }

  private double best(int from, int to, double near, double span) {
    return Stream.of(0, -1, 1, -2, 2, -3, 3)
        .map(k -> near + k / (2 * FINENESS * span))
        .map(tried -> Map.entry(tried, strength(from, to, tried)))
        .max(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }

  private int firstFrom(double time) {
    int found = Arrays.binarySearch(times, (long) time);
    return found < 0 ? -found - 1 : found;
  }

  /** Of many times it takes an irregular choice, since a stride could keep step with a pattern. */
  private double strength(int from, int to, double frequency) {
    int count = Math.min(to - from, MOST_SUMMED);
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < count; i++) {
      int index = from + (count == to - from ? i : (int) (i * GOLDEN % 1 * (to - from)));
      double cycles = frequency * (double) (times[index] - times[from]);
      double angle = 2 * Math.PI * (cycles - Math.rint(cycles));
      real += Math.cos(angle);
      imaginary += Math.sin(angle);
    }
    return Math.sqrt(real * real + imaginary * imaginary) / count;
  }
}
