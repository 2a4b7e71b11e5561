package org.stochrt.engine;

import java.util.Locale;

/** Whether a task meets its limits, from best to worst. An approximation never decides one. */
public enum Verdict {
  /** No limit is stated. */
  NO_LIMIT,
  /** Shown by an exact result or a bound. */
  MET,
  /** A confidence interval lies wholly within the limit. */
  LIKELY_MET,
  /** The results leave it open. */
  UNKNOWN,
  /** A confidence interval lies wholly beyond the limit, or a replayed trace breaks it. */
  LIKELY_VIOLATED,
  /** Shown by an exact result or a bound. */
  VIOLATED;

  /** Returns whether there is no limit, or it is met or likely met. */
  public boolean holds() {
    return compareTo(UNKNOWN) < 0;
  }

  /** Returns the word used in JSON. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
