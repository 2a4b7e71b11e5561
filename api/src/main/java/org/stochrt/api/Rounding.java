package org.stochrt.api;

/** Which way a time goes when it falls between two ticks, or two points of a grid. */
public enum Rounding {
  /** To the next larger one. */
  UP,
  /** To the next smaller one. */
  DOWN;

  /** Returns the index of the multiple of {@code step} that {@code value} is rounded to. */
  public long divide(long value, long step) {
    return this == UP ? -Math.floorDiv(-value, step) : Math.floorDiv(value, step);
  }
}
