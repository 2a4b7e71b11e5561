package org.stochrt.api;

import java.util.Arrays;

/**
 * A probability mass function on whole numbers, held as its points in ascending order. Mass that
 * was cut off above the last point is kept apart as the {@link #tail()}.
 */
public final class Pmf {
  private final long[] values;
  private final double[] probabilities;
  private final double tail;

  private Pmf(long[] values, double[] probabilities, double tail) {
    this.values = values;
    this.probabilities = probabilities;
    this.tail = tail;
  }

  /** Returns all the mass on one value. */
  public static Pmf of(long value) {
    return new Pmf(new long[] {value}, new double[] {1}, 0);
  }

  /** Returns an empty builder. */
  public static Builder builder() {
    return builder(8);
  }

  /** Returns an empty builder with room for some points, which saves copies of a large function. */
  public static Builder builder(int expectedPoints) {
    return new Builder(Math.max(2, expectedPoints));
  }

  /** Returns the number of points, each of which has a positive probability. */
  public int size() {
    return values.length;
  }

  /** Returns the value of a point. */
  public long value(int index) {
    return values[index];
  }

  /** Returns the probability of a point. */
  public double probability(int index) {
    return probabilities[index];
  }

  /** Returns the mass that was cut off. */
  public double tail() {
    return tail;
  }

  /** Returns the mass above {@code x}, the tail included, summed from the far end for accuracy. */
  public double survival(double x) {
    double sum = tail;
    for (int i = values.length - 1; i >= 0 && values[i] > x; i--) {
      sum += probabilities[i];
    }
    return sum;
  }

  /**
   * Rounds each value to a multiple of {@code step}, and divides it by {@code step}. Multiples
   * above {@code limit} join the tail.
   */
  public Pmf onGrid(long step, Rounding rounding, long limit) {
    var grid = builder().addTail(tail);
    for (int i = 0; i < values.length; i++) {
      long cell = rounding.divide(values[i], step);
      if (cell > limit / step) {
        grid.addTail(probabilities[i]);
      } else {
        grid.add(cell, probabilities[i]);
      }
    }
    return grid.build();
  }

  /** Collects points in ascending order. */
  public static final class Builder {
    private long[] values;
    private double[] probabilities;
    private int size;
    private double tail;

    private Builder(int capacity) {
      values = new long[capacity];
      probabilities = new double[capacity];
    }

    /** Adds mass at a value no smaller than the last one. Zero mass is left out. */
    public Builder add(long value, double probability) {
      if (!(probability >= 0) || (size > 0 && value < values[size - 1])) {
        throw new IllegalArgumentException(
            "mass " + probability + " at " + value + " is negative or out of order");
      }
      if (size > 0 && value == values[size - 1]) {
        probabilities[size - 1] += probability;
      } else if (probability > 0) {
        if (size == values.length) {
          values = Arrays.copyOf(values, size + size / 2);
          probabilities = Arrays.copyOf(probabilities, values.length);
        }
        values[size] = value;
        probabilities[size++] = probability;
      }
      return this;
    }

    /** Adds mass that is cut off. */
    public Builder addTail(double probability) {
      tail += probability;
      return this;
    }

    /** Returns the function. */
    public Pmf build() {
      // A full array of values is never written again, so it can be shared.
      return new Pmf(
          size == values.length ? values : Arrays.copyOf(values, size),
          Arrays.copyOf(probabilities, size),
          tail);
    }
  }
}
