package org.stochrt.simulator.estimate;

import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.api.Trace;

/**
 * Where a task stands in a replay at some instant, so that a replication can take up the one long
 * schedule there.
 *
 * @param jobs the jobs that it has released before
 * @param ahead the ticks to its next release
 */
record ReplayPosition(long jobs, long ahead) {
  /** Returns whether a task's releases follow from its traces alone. */
  static boolean exists(Task task) {
    Distribution gap = task.period();
    return task.trigger().isEmpty()
        && task.steps().isEmpty()
        && (gap.isConstant() || (gap.summands().size() == 1 && gap.trace().isPresent()));
  }

  /** Finds the position some ticks after a task's first release. */
  static ReplayPosition of(Task task, long ticks) {
    if (task.period().isConstant()) {
      long period = (long) task.period().min();
      long jobs = Math.max(0, -Math.floorDiv(-ticks, period));
      return new ReplayPosition(jobs, jobs * period - ticks);
    }
    Trace gaps = task.period().trace().orElseThrow();
    long cycle = 0;
    for (int i = 0; i < gaps.length(); i++) {
      cycle += (long) gaps.at(i);
    }
    long cycles = Math.max(0, ticks - 1) / cycle;
    long time = cycles * cycle;
    int jobs = 0;
    while (time < ticks) {
      time += (long) gaps.at(jobs++);
    }
    return new ReplayPosition(cycles * gaps.length() + jobs, time - ticks);
  }
}
