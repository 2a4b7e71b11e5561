package org.stochrt.simulator.schedule;

import java.util.Arrays;

/**
 * Releases jobs as others finish. Each window is given enough jobs that wait for a trigger, at the
 * end of their task's, since no job can be added while it runs.
 */
final class Triggers {
  private static final int NONE = -1;

  private final Workload workload;
  private final int[] triggerOf;

  /** For each task, its first job that waits for a trigger. */
  private final int[] next;

  Triggers(Workload workload) {
    this.workload = workload;
    next = new int[workload.tasks.length];
    triggerOf = new int[next.length];
    Arrays.fill(triggerOf, NONE);
    for (int task = 0; task < workload.successors.length; task++) {
      for (int successor : workload.successors[task]) {
        triggerOf[successor] = task;
      }
    }
  }

  /**
   * Finds each task's jobs that wait for a trigger, among jobs of which none has ended, and returns
   * their number.
   */
  int locate(Jobs jobs) {
    int waiting = 0;
    for (int task = 0; task < next.length; task++) {
      next[task] = jobs.starts[task + 1];
      while (next[task] > jobs.starts[task] && jobs.release[next[task] - 1] == Jobs.UNRELEASED) {
        next[task]--;
        waiting++;
      }
    }
    return waiting;
  }

  /** Returns how many more jobs of a task the located jobs could release than are waiting. */
  int missing(Jobs jobs, int task) {
    int could = 0;
    for (int above = triggerOf[task]; above != NONE; above = triggerOf[above]) {
      could += next[above] - jobs.starts[above];
    }
    return Math.max(0, could - (jobs.starts[task + 1] - next[task]));
  }

  /** Gives a task's next job its times, and returns it. */
  int release(Jobs jobs, int task, long now) {
    int job = next[task]++;
    jobs.nominal[job] = now;
    jobs.release[job] = now;
    jobs.deadline[job] = now + workload.tasks[task].minDeadline();
    return job;
  }
}
