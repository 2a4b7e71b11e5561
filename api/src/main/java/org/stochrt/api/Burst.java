package org.stochrt.api;

import java.util.OptionalDouble;

/**
 * The share of the windows of consecutive jobs that hold many misses.
 *
 * @param misses the fewest misses that make a burst
 * @param within the jobs in a window
 * @param limit the highest share allowed, if one is stated
 * @since 1.1
 */
public record Burst(int misses, int within, OptionalDouble limit) implements Objective {
  private static final int LONGEST = 1_000_000;

  /** Checks the numbers. */
  public Burst {
    if (misses < 1 || misses > within || within > LONGEST) {
      throw new InputException(
          "a burst has " + misses + " misses within " + within + " jobs",
          "give 'misses' from 1 up to 'within', and 'within' up to " + LONGEST);
    }
    if (!(limit.orElse(0) >= 0 && limit.orElse(0) <= 1)) {
      throw new InputException(
          "a burst's limit is " + limit.orElse(0), "give a probability from 0 to 1");
    }
  }

  @Override
  public Feature feature() {
    return Feature.BURSTS;
  }

  /** Returns words such as {@code 3 misses in 10 jobs}. */
  @Override
  public String toString() {
    return misses
        + (misses == 1 ? " miss in " : " misses in ")
        + within
        + (within == 1 ? " job" : " jobs");
  }
}
