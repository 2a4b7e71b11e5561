package org.stochrt.api;

import java.util.Arrays;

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
}
