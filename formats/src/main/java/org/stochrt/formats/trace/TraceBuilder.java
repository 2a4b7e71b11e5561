package org.stochrt.formats.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Trace;
import org.stochrt.formats.text.Limits;

/** Collects samples in blocks, so that a long trace is never copied or held twice. */
public final class TraceBuilder {
  private static final int SHIFT = 15;
  private static final int BLOCK = 1 << SHIFT;

  private final List<double[]> blocks = new ArrayList<>();
  private final long earlier;
  private double[] last = new double[16];
  private int length;

  /** Starts a trace in a task set that already holds some samples. */
  TraceBuilder(long earlier) {
    this.earlier = earlier;
  }

  /** Refuses what is no time, and turns −0 into 0. */
  static double checked(double sample) {
    if (!(sample == 0 || (sample >= 1e-100 && sample <= 1e100))) {
      throw new InputException(
          "the time " + sample + (sample < 0 ? " is negative" : " is out of range"),
          "give a time of 0, or from 1e-100 to 1e100");
    }
    return Math.abs(sample);
  }

  /** Adds a sample some number of times. */
  public void add(double sample, long count) {
    double time = checked(sample);
    Limits.SAMPLES.check(earlier + length + count, Place.NOWHERE);
    for (long i = 0; i < count; i++) {
      int used = length++ - blocks.size() * BLOCK;
      if (used == BLOCK) {
        blocks.add(last);
        last = new double[BLOCK];
      } else if (used == last.length) {
        last = Arrays.copyOf(last, 2 * used);
      }
      last[used % BLOCK] = time;
    }
  }

  int length() {
    return length;
  }

  Trace build() {
    if (length == 0) {
      throw new InputException("the trace has no samples", "give at least one, or skip fewer");
    }
    double[][] all = Stream.concat(blocks.stream(), Stream.of(last)).toArray(double[][]::new);
    int count = length;
    return new Trace() {
      @Override
      public int length() {
        return count;
      }

      @Override
      public double at(int index) {
        return all[Objects.checkIndex(index, count) >> SHIFT][index % BLOCK];
      }
    };
  }
}
