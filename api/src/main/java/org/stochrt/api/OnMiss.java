package org.stochrt.api;

import java.util.Locale;

/** What becomes of a job that reaches its deadline unfinished. */
public enum OnMiss {
  /** It is dropped, whether it is running or not. */
  ABORT,
  /** It runs on. */
  CONTINUE;

  /** Returns the word used in files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
