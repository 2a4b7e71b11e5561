package org.stochrt.simulator.schedule;

import java.util.function.IntConsumer;
import org.stochrt.api.Ranking;

/**
 * The fast machine: one core, and ranks that never change. The running job is simply the first in
 * the queue. No timer aborts a job: it is dropped when it comes first and cannot finish.
 */
final class OneCore extends Machine {
  private final ReadyQueue queue;

  OneCore(Workload workload, Meter meter) {
    super(workload);
    queue =
        workload.taskSet().ranking() instanceof Ranking.PerTask
            ? new PriorityLists(jobs, workload.levels)
            : new SortedQueue(this::fixedRank, meter);
  }

  @Override
  ReadyQueue queue() {
    return queue;
  }

  @Override
  void run(Arrivals arrivals, int[] order, long end) {
    long time = now;
    for (int i = 0; i < arrivals.count; i++) {
      int arrival = order[i];
      long release = arrivals.release[arrival];
      work(time, release);
      time = release;
      int job = jobs.add(arrivals, arrival);
      if (arrivals.execution[arrival] == 0) {
        pass(job, time);
      } else {
        queue.add(job);
      }
    }
    work(time, end);
    now = end;
  }

  /** Runs through a stretch of time in which nothing is released. */
  private void work(long from, long until) {
    long time = from;
    int job;
    while (time < until && (job = queue.first()) != ReadyQueue.NONE) {
      long done = time + jobs.left[job];
      long expiry = expiry(job);
      if (done <= Math.min(until, expiry)) {
        time = done;
        queue.removeFirst();
        finish(job, time);
      } else if (expiry <= until) {
        time = Math.max(time, expiry);
        queue.removeFirst();
        drop(job);
      } else {
        jobs.left[job] = done - until;
        if (!workload.preemptible[jobs.task[job]]) {
          queue.pinFirst();
        }
        return;
      }
    }
  }

  @Override
  void forEachRunning(IntConsumer visitor) {
    // The running job stays in the queue.
  }

  @Override
  void turnBack(long ticks) {
    super.turnBack(ticks);
    queue.rerank();
  }
}
