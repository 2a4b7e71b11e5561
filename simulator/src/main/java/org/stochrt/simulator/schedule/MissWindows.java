package org.stochrt.simulator.schedule;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.stochrt.api.Burst;

/** Slides a window over one task's jobs, in their order, as the fate of each becomes known. */
final class MissWindows {
  private final Burst burst;
  private final int task;
  private final boolean[] recent;

  /** Whether each job missed that ended ahead of an earlier one, by its number. */
  private final Map<Long, Boolean> early = new HashMap<>();

  private long next;
  private int misses;
  private long run;
  private long longestRun;

  MissWindows(Burst burst, int task) {
    this.burst = burst;
    this.task = task;
    recent = new boolean[burst.within()];
  }

  long longestRun() {
    return longestRun;
  }

  /** Reads the jobs at the end of a window of time, and notes each full window of jobs. */
  void read(Jobs jobs, long now, ObjectiveTracker.Log log) {
    for (int job = jobs.starts[task]; job < jobs.starts[task + 1]; job++) {
      boolean ended = jobs.hasEnded(job);
      if (jobs.number[job] >= next && (ended || jobs.deadline[job] < now)) {
        boolean missed = !ended || jobs.misses(job) > 0;
        if (jobs.number[job] > next) {
          early.put(jobs.number[job], missed);
          continue;
        }
        add(missed, log);
        while (!early.isEmpty() && early.containsKey(next)) {
          add(requireNonNull(early.remove(next)), log);
        }
      }
    }
  }

  private void add(boolean missed, ObjectiveTracker.Log log) {
    int place = (int) (next++ % recent.length);
    misses += (missed ? 1 : 0) - (recent[place] ? 1 : 0);
    recent[place] = missed;
    run = missed ? run + 1 : 0;
    longestRun = Math.max(longestRun, run);
    if (next >= recent.length) {
      log.add(0, misses >= burst.misses());
    }
  }
}
