package org.stochrt.api.spec;

import java.util.Locale;

/**
 * How the order of a measured trace is modelled.
 *
 * @since 1.1
 */
public enum Dependence {
  /** A prediction fits a Markov model if the trace fails the test of independence. */
  AUTO,
  /** A Markov model is always fitted, and analyzers that are named get it too. */
  MARKOV,
  /** The samples count as independent. */
  NONE;

  /** Returns the word used in files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
