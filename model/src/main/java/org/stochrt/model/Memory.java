package org.stochrt.model;

/**
 * Counts the bytes of one computation's large arrays. Its work sets the allowance, and the heap
 * does not, so that a result is the same on every machine.
 */
public final class Memory {
  /** Up to normal effort, what fits a heap of 512 MB beside all else. */
  private static final double USUAL_BYTES = 280e6;

  private static final double USUAL_WORK = 1.5e10;
  private static final double MOST_BYTES = 1.5e9;

  private double left;

  /** Starts with the allowance for an amount of work. */
  public Memory(double work) {
    left = allowance(work);
  }

  /** Returns the bytes that a computation of so much work may hold. */
  public static double allowance(double work) {
    return Math.min(MOST_BYTES, USUAL_BYTES * Math.max(1, work / USUAL_WORK));
  }

  /**
   * Counts bytes that are about to be allocated.
   *
   * @throws Work.Exhausted if they would pass the allowance
   */
  public void claim(double bytes) {
    if (bytes > left) {
      throw new Work.Exhausted("it takes more memory than is allowed");
    }
    left -= bytes;
  }

  /** Returns the next length of a full array: twice its own, or what fits while both are held. */
  public int grown(int length, int bytesEach) {
    int next = (int) Math.max(1.25 * length, Math.min(2.0 * length, left / bytesEach));
    claim((double) next * bytesEach);
    left += (double) length * bytesEach;
    return next;
  }
}
