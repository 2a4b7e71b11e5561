package org.stochrt.simulator.draw;

/** An endless stream of times in whole ticks. How it is cut into calls never changes it. */
@FunctionalInterface
public interface Draws {
  /** Writes the next times to {@code out}, from index {@code from} to just before {@code to}. */
  void fill(long[] out, int from, int to);
}
