package org.stochrt.model.measured;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.stochrt.api.Trace;

/**
 * The values of a measurement, sorted into about a thousand classes so that a model's size does not
 * grow with the samples. Classes narrow towards both ends, where each holds one value.
 */
final class ValueClasses {
  private static final double CLASSES = 1000;

  /** A class holds at most this share of the samples that lie further out. */
  private static final double TAIL_SHARE = 0.05;

  /** The samples in each class. */
  final double[] counts;

  /** Their mean. */
  final double[] means;

  final double[] largest;

  /** Takes ascending values, which may repeat, with their counts. */
  ValueClasses(int size, IntToDoubleFunction value, IntToDoubleFunction count) {
    double total = IntStream.range(0, size).mapToDouble(count).sum();
    List<double[]> classes = new ArrayList<>();
    double before = 0;
    for (int next = 0; next < size; ) {
      double room = Math.min(total / CLASSES, TAIL_SHARE * Math.min(before, total - before));
      double first = value.applyAsDouble(next);
      double held = 0;
      double excess = 0;
      while (next < size) {
        int end = next;
        double tied = 0;
        for (; end < size && value.applyAsDouble(end) == value.applyAsDouble(next); end++) {
          tied += count.applyAsDouble(end);
        }
        if (held > 0 && (held + tied > room || end == size)) {
          break;
        }
        held += tied;
        excess += tied * (value.applyAsDouble(next) - first);
        next = end;
      }
      classes.add(new double[] {held, first + excess / held, value.applyAsDouble(next - 1)});
      before += held;
    }
    counts = classes.stream().mapToDouble(own -> own[0]).toArray();
    means = classes.stream().mapToDouble(own -> own[1]).toArray();
    largest = classes.stream().mapToDouble(own -> own[2]).toArray();
  }

  static ValueClasses of(Trace trace) {
    double[] sorted = IntStream.range(0, trace.length()).mapToDouble(trace::at).sorted().toArray();
    return new ValueClasses(sorted.length, i -> sorted[i], i -> 1);
  }

  int size() {
    return counts.length;
  }

  /** Returns the class of each sample. */
  short[] classify(Trace trace) {
    short[] classes = new short[trace.length()];
    for (int i = 0; i < classes.length; i++) {
      int found = Arrays.binarySearch(largest, trace.at(i));
      classes[i] = (short) (found >= 0 ? found : -found - 1);
    }
    return classes;
  }

  /** Returns the logarithm of each class, standardized over the samples. */
  double[] standardizedLogs() {
    // With times of 0, all move up by the least other one.
    double shift = means[0] > 0 ? 0 : size() > 1 ? means[1] : 1;
    double[] logs = Arrays.stream(means).map(mean -> Math.log(mean + shift)).toArray();
    double centre = average(i -> logs[i]);
    double deviation = Math.sqrt(average(i -> Math.pow(logs[i] - centre, 2)));
    return Arrays.stream(logs).map(log -> deviation > 0 ? (log - centre) / deviation : 0).toArray();
  }

  private double average(IntToDoubleFunction figure) {
    return IntStream.range(0, size()).mapToDouble(i -> counts[i] * figure.applyAsDouble(i)).sum()
        / Arrays.stream(counts).sum();
  }
}
