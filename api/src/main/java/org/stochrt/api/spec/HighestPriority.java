package org.stochrt.api.spec;

import java.util.Locale;

/** Which end of the priority numbers wins. */
public enum HighestPriority {
  /** Priority 1 beats priority 2. */
  LOWEST_NUMBER,
  /** Priority 2 beats priority 1. */
  HIGHEST_NUMBER;

  /** Returns the word used in files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
