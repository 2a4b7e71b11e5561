package org.stochrt.engine.experiment;

import org.stochrt.engine.Stochrt;

/**
 * The {@code run} column of a sweep's rows: which sweep, and which release computed them.
 *
 * @param fingerprint that of the sweep's options
 * @param release the version of stochrt
 */
public record RunLabel(String fingerprint, String release) {
  /** The one release that did not write its version. */
  private static final String FIRST_RELEASE = "1.0.0";

  /** Returns the label of the rows that this release computes. */
  public static RunLabel of(Sweep sweep) {
    return new RunLabel(sweep.fingerprint(), Stochrt.version());
  }

  /** Reads a cell of the column. */
  public static RunLabel parse(String cell) {
    String[] parts = cell.split("-", 2);
    return new RunLabel(parts[0], parts.length == 1 ? FIRST_RELEASE : parts[1]);
  }

  /** Returns whether the release left the plug-ins out of its fingerprint. */
  public boolean predatesPluginDigests() {
    return release.matches("1\\.[01]\\..*");
  }

  /** Returns the cell. */
  @Override
  public String toString() {
    return fingerprint + "-" + release;
  }
}
