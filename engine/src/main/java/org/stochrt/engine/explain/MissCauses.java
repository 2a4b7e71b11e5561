package org.stochrt.engine.explain;

import java.util.List;
import org.stochrt.api.Timebase;

/**
 * Where the time of a task's missed jobs went, against that of its others.
 *
 * @param timebase the tick of its times
 * @param misses the missed jobs that were seen, 1 at least
 * @param others the jobs seen that were in time
 * @param shares the causes, the one that adds the most to a missed job first
 */
public record MissCauses(Timebase timebase, long misses, long others, List<Share> shares) {
  /**
   * One use of a job's time.
   *
   * @param cause words that follow "time", such as {@code under t1}
   * @param missed its mean ticks in a missed job
   * @param others its mean ticks in a job in time, or 0 if there is none
   */
  public record Share(String cause, double missed, double others) {}

  /** Returns the cause that sets the missed jobs apart the most. */
  public Share main() {
    return shares.get(0);
  }
}
