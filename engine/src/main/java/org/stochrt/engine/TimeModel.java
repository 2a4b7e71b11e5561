package org.stochrt.engine;

import java.util.Locale;

/**
 * What a result takes measured times to be. Results of different models may differ freely.
 *
 * @since 1.1
 */
public enum TimeModel {
  /** No measurement is involved. */
  STATED,
  /** Independent draws from the samples. */
  INDEPENDENT,
  /** A hidden Markov model that was fitted to them. */
  MARKOV,
  /** The samples in their order. */
  REPLAY;

  /** Returns the word used in JSON. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
