package org.stochrt.formats.imported;

import java.util.List;

/**
 * The most that a task asks of its core. Many differences between a tool and the model show only
 * once a job is late, so they need no note where none can be.
 *
 * @param priority the highest wins, and equals delay each other
 * @param work its longest job
 * @param gap the least time between its releases
 * @param jitter the longest delay of a release
 */
public record Demand(long priority, double work, double gap, double jitter) {
  private static final int MOST_TASKS = 500;
  private static final int MOST_STEPS = 200;

  /**
   * Returns whether response-time analysis shows that each job ends within a time and before the
   * next release, whatever the offsets. It gives up on large sets.
   *
   * @param core all tasks of the core, this one among them
   */
  public boolean endsWithin(double time, List<Demand> core) {
    double limit = Math.min(time, gap) - jitter;
    double response = work;
    for (int step = 0;
        step < MOST_STEPS && core.size() <= MOST_TASKS && response <= limit;
        step++) {
      double next = 0;
      for (Demand other : core) {
        if (other.priority >= priority) {
          next += Math.ceil((response + other.jitter) / other.gap) * other.work;
        }
      }
      if (next <= response) {
        return true;
      }
      response = next;
    }
    return false;
  }
}
