package org.stochrt.api;

import java.util.Locale;

/** What a miss probability is the probability of. */
public enum Question {
  /** The share of the task's jobs that miss, over a long run with the stated arrivals. */
  LONG_RUN,
  /** The highest miss probability that any one job can have, whatever the phasing. */
  WORST_CASE;

  /** Returns the word used in JSON. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
