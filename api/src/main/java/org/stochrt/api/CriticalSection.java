package org.stochrt.api;

/**
 * A part of a job during which it holds a lock. The lock is taken as the section's first tick runs,
 * and freed at its end or at the job's.
 *
 * @param lock the lock's name
 * @param start the ticks that the job has run before it
 * @param length its ticks, 1 at least
 * @since 1.1
 */
public record CriticalSection(String lock, long start, long length) {
  /** Returns the ticks that the job has run at its end. */
  public long end() {
    return start + length;
  }
}
