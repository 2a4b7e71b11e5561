package org.stochrt.api;

/** Follows long work and can stop it. Its methods may be called from several threads. */
public interface Monitor {
  /** Ignores progress and never cancels. */
  Monitor NONE = new Monitor() {};

  /** Reports that a named stage of the work is this far done, from 0 to 1. */
  default void progress(String stage, double fraction) {}

  /** Returns whether the work should stop. */
  default boolean isCancelled() {
    return false;
  }
}
