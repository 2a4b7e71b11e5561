package org.stochrt.model.measured;

import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.stochrt.api.Trace;

/**
 * Finds a warm-up and a drift in one run. Each is held against the run's own later stretches, so
 * that dependence alone is not taken for one.
 */
public final class Trends {
  private static final int FEWEST_SAMPLES = 50;

  /** A warm-up needs this many times its length after it, to be compared with. */
  private static final int STRETCHES_AFTER = 8;

  /** A warm-up that fades is cut off in up to this many steps. */
  private static final int MOST_CUTS = 6;

  private static final int BATCHES = 20;

  /** Kendall's τ that 20 independent batches pass about one time in 2,000. */
  private static final double STEADY_RISE = 0.56;

  private static final double NOTABLE_CHANGE = 0.01;

  /** The sum of the samples before each, less as many times the first. */
  private final double[] before;

  private final double first;
  private final int length;

  /** Prepares the search, in time proportional to the length of the run. */
  public Trends(Trace run) {
    length = run.length();
    first = run.at(0);
    before = new double[length + 1];
    for (int i = 0; i < length; i++) {
      before[i + 1] = before[i] + (run.at(i) - first);
    }
  }

  private double mean(int from, int to) {
    return first + (before[to] - before[from]) / (to - from);
  }

  /** Returns how many samples at the start are unlike any later stretch. */
  public int warmUp() {
    int start = 0;
    for (int cut = 0; cut < MOST_CUTS && length - start >= FEWEST_SAMPLES; cut++) {
      int end = changePoint(start);
      if (!standsOut(start, end)) {
        break;
      }
      start = end;
    }
    return start;
  }

  /** Returns the likeliest end of an initial stretch with a mean of its own. */
  private int changePoint(int start) {
    return IntStream.rangeClosed(start + 1, start + (length - start) / (STRETCHES_AFTER + 1))
        .boxed()
        .max(
            Comparator.comparingDouble(
                end -> (end - start) * Math.pow(mean(start, end) - mean(end, length), 2)))
        .orElseThrow();
  }

  private boolean standsOut(int start, int end) {
    int width = end - start;
    double rest = mean(end, length);
    double widest =
        IntStream.rangeClosed(end, length - width)
            .mapToDouble(from -> Math.abs(mean(from, from + width) - rest))
            .max()
            .orElseThrow();
    return Math.abs(mean(start, end) - rest) > Math.max(1.5 * widest, NOTABLE_CHANGE * rest);
  }

  /**
   * Returns the mean of the last quarter over that of the first, if the times after a warm-up rise
   * or fall steadily: the Mann–Kendall test on batch means.
   */
  public OptionalDouble drift(int start) {
    int size = (length - start) / BATCHES;
    if (length - start < FEWEST_SAMPLES) {
      return OptionalDouble.empty();
    }
    double[] means =
        IntStream.range(0, BATCHES)
            .mapToDouble(i -> mean(start + i * size, start + (i + 1) * size))
            .toArray();
    double agreeing = 0;
    for (int i = 0; i < BATCHES; i++) {
      for (int j = 0; j < i; j++) {
        agreeing += Math.signum(means[i] - means[j]);
      }
    }
    int quarter = (length - start) / 4;
    double ratio = mean(length - quarter, length) / mean(start, start + quarter);
    return Math.abs(agreeing) > STEADY_RISE * BATCHES * (BATCHES - 1) / 2
            && Math.abs(ratio - 1) > NOTABLE_CHANGE
            && Double.isFinite(ratio)
        ? OptionalDouble.of(ratio)
        : OptionalDouble.empty();
  }
}
