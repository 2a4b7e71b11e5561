package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.model.Work;

/**
 * One core, and ranks that never change. The running job is simply the first in the queue. No timer
 * aborts a job: it is dropped when it comes first and cannot finish.
 */
final class OneCore extends Loop {
  private final ReadyQueue queue;
  private final ReleaseOrder order = new ReleaseOrder();
  private final boolean preemptive;

  OneCore(Workload workload, Work meter) {
    super(workload, false);
    preemptive = Arrays.stream(workload.tasks).allMatch(Task::preemptible);
    queue =
        workload.platform.ranking() instanceof Ranking.PerTask
            ? new PriorityLists(this)
            : new SortedQueue(job -> workload.fixedRank(jobs, job), meter);
  }

  @Override
  void run(long first, long end) {
    order.sort(jobs.release, jobs.count, first, end);
    int[] due = order.jobs;
    long[] releases = jobs.release;
    long[] lefts = jobs.left;
    long time = now;
    for (int i = 0; i < order.count; i++) {
      int job = due[i];
      long release = releases[job];
      if (release > time) {
        work(time, release);
        time = release;
      }
      if (lefts[job] > 0) {
        queue.add(job);
      } else if (expiry(job) < time) {
        jobs.drop(job);
      } else {
        jobs.finish(job, time);
      }
    }
    if (end > time) {
      work(time, end);
    }
    now = end;
  }

  /** Runs through a stretch of time in which nothing is released. */
  private void work(long from, long until) {
    long[] lefts = jobs.left;
    long time = from;
    for (int job = queue.first(); job != ReadyQueue.NONE; job = queue.first()) {
      long done = time + lefts[job];
      long expiry = expiry(job);
      if (outlasts(done, expiry, until)) {
        lefts[job] = done - until;
        if (!preemptive && time < until && !workload.preemptible[jobs.task[job]]) {
          queue.pinFirst();
        }
        return;
      }
      lefts[job] = outcome(jobs.nominal[job], done, expiry);
      time = later(time, earlier(done, expiry));
      queue.removeFirst();
    }
  }

  @Override
  void renumber(int[] moved) {
    queue.renumber(moved, jobs.task.length);
  }

  @Override
  void removeIf(IntPredicate test) {
    queue.removeIf(test);
  }

  @Override
  void turnBack(long ticks) {
    super.turnBack(ticks);
    queue.rerank();
  }
}
