package org.stochrt.simulator.trace;

import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.stochrt.api.Trace;

/**
 * A trace with each sample replaced by its class among a few thousand of equal size. Tests on ranks
 * hold for any distribution, and classes give ranks without sorting the whole trace.
 */
final class Ranks {
  private static final int MAX_CLASSES = 4096;

  private final short[] classes;

  /** The samples in the classes before each, and then in all. */
  private final int[] before;

  Ranks(Trace trace) {
    int length = trace.length();
    // The edges are drawn at random, since a stride could fall in step with a periodic trace.
    IntStream picked =
        length <= MAX_CLASSES
            ? IntStream.range(0, length)
            : new SplittableRandom(1).ints(MAX_CLASSES, 0, length);
    double[] edges = picked.mapToDouble(trace::at).sorted().distinct().toArray();
    classes = new short[length];
    before = new int[edges.length + 2];
    for (int i = 0; i < length; i++) {
      int found = Arrays.binarySearch(edges, trace.at(i));
      classes[i] = (short) (found >= 0 ? found : -found - 1);
      before[classes[i] + 1]++;
    }
    for (int i = 1; i < before.length; i++) {
      before[i] += before[i - 1];
    }
  }

  int length() {
    return classes.length;
  }

  int classCount() {
    return before.length - 1;
  }

  int classOf(int sample) {
    return classes[sample];
  }

  /** Returns the number of samples in the classes before this one. */
  int before(int ofClass) {
    return before[ofClass];
  }

  /** Returns the middle rank of a sample's class. */
  double rank(int sample) {
    return (before[classes[sample]] + (double) before[classes[sample] + 1]) / 2;
  }

  /** Returns the share of the samples that lie in the largest class. */
  double largestShare() {
    return IntStream.range(0, classCount()).map(c -> before[c + 1] - before[c]).max().orElse(0)
        / (double) length();
  }

  /**
   * Returns the class that splits the samples most nearly at this share, with some on each side.
   */
  OptionalInt split(double share) {
    return IntStream.range(1, classCount())
        .filter(c -> before[c] > 0 && before[c] < length())
        .boxed()
        .min(Comparator.comparingDouble(c -> Math.abs(before[c] - share * length())))
        .map(OptionalInt::of)
        .orElse(OptionalInt.empty());
  }
}
