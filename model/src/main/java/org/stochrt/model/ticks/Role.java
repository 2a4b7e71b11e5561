package org.stochrt.model.ticks;

import org.stochrt.api.Rounding;

/** What a distribution stands for, which settles the safe way to round it. */
enum Role {
  PERIOD(Rounding.DOWN, 1),
  EXECUTION(Rounding.UP, 0),
  JITTER(Rounding.UP, 0);

  final Rounding rounding;

  /** The fewest ticks that a value may have. */
  final long least;

  Role(Rounding rounding, long least) {
    this.rounding = rounding;
    this.least = least;
  }
}
