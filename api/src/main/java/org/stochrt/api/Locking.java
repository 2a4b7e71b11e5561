package org.stochrt.api;

import java.util.Locale;

/**
 * The protocol of a task set's locks.
 *
 * @since 1.1
 */
public enum Locking {
  /**
   * The holder runs at the rank of the highest task that uses the lock. With ranks fixed per job,
   * it is the stack resource policy.
   */
  CEILING,
  /** While the best job waits for a lock, the holder runs in its place. */
  INHERITANCE;

  /** Returns the word used in files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
