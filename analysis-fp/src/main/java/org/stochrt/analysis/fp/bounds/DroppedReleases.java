package org.stochrt.analysis.fp.bounds;

import org.stochrt.api.Task;

/** A drop only takes work away from the others. A task's own need a job to be pending for long. */
final class DroppedReleases {
  private DroppedReleases() {}

  /** Returns the response time up to which no release of a task finds its limit of jobs: NT − J. */
  static double room(Task task, double jitter) {
    int jobs =
        Math.min(
            task.maxPending().orElse(Integer.MAX_VALUE), task.keepLast().orElse(Integer.MAX_VALUE));
    return jobs == Integer.MAX_VALUE
        ? Double.POSITIVE_INFINITY
        : jobs * task.period().min() - jitter;
  }
}
