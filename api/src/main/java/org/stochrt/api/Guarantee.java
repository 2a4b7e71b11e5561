package org.stochrt.api;

import java.util.Locale;

/** How far a result can be trusted, from most to least. */
public enum Guarantee {
  /** The value itself. */
  EXACT,
  /** The truth is proven to lie between the two ends. */
  BOUND,
  /** A sample value with a 99% confidence interval. */
  ESTIMATE,
  /** A formula's value, which may err either way. */
  APPROXIMATION;

  /** Returns whether the two ends are proven. */
  public boolean isProven() {
    return this == EXACT || this == BOUND;
  }

  /** Returns the word used in JSON. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
