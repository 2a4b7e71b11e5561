package org.stochrt.model;

import org.stochrt.api.Request;

/**
 * The price of one kind of operation, in the units of {@link Request#budget()}. Code only counts
 * operations. Each module prices its own in one enum, which {@code benchmarks/run costs} checks
 * against the clock.
 */
public interface Cost {
  /** Returns the work of one operation. */
  double once();

  /** Returns the work of a number of operations. */
  default double times(double count) {
    return once() * count;
  }
}
