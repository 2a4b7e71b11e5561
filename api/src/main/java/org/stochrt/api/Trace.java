package org.stochrt.api;

import java.util.Arrays;
import java.util.List;

/** Measured times in their recorded order. An implementation never changes. */
public interface Trace {
  /** Returns the number of samples, which is at least 1. */
  int length();

  /** Returns a sample, counted from 0. */
  double at(int index);

  /** Returns a trace of a copy of the samples. */
  static Trace of(double... samples) {
    if (samples.length == 0
        || !Arrays.stream(samples).allMatch(x -> x >= 0 && Double.isFinite(x))) {
      throw new InputException(
          "a trace is empty, or has a negative or infinite sample",
          "give at least one time, each 0 or more");
    }
    double[] copy = samples.clone();
    return new Trace() {
      @Override
      public int length() {
        return copy.length;
      }

      @Override
      public double at(int index) {
        return copy[index];
      }
    };
  }

  /**
   * Returns the separate runs that make it up, in order: just itself, unless it is {@link #ofRuns}.
   *
   * @since 1.1
   */
  default List<Trace> runs() {
    return List.of(this);
  }

  /**
   * Returns several runs of one program. {@link #at} counts through all of them, but no sample
   * follows one of another run.
   *
   * @since 1.1
   */
  static Trace ofRuns(List<Trace> runs) {
    List<Trace> all = runs.stream().flatMap(run -> run.runs().stream()).toList();
    if (all.isEmpty()) {
      throw new InputException("a trace has no run", "give at least one");
    }
    return all.size() == 1 ? all.get(0) : new SeparateRuns(all);
  }
}
