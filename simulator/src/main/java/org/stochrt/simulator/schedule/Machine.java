package org.stochrt.simulator.schedule;

import java.util.function.IntConsumer;
import org.stochrt.api.Ranking;
import org.stochrt.api.TaskSet;

/** Runs jobs on one core or several, and notes how each ends. */
abstract class Machine {
  final Workload workload;
  final Jobs jobs = new Jobs();
  final Outcomes outcomes = new Outcomes();

  /** Whether each task had a job meet its deadline that {@link Jobs#doubted} had marked. */
  final boolean[] metInDoubt;

  boolean anyDoubted;
  long now;

  Machine(Workload workload) {
    this.workload = workload;
    metInDoubt = new boolean[workload.levels.length];
  }

  /** Returns the pending jobs, but for any that {@link #forEachRunning} gives. */
  abstract ReadyQueue queue();

  /**
   * Releases jobs in the given order, and runs until {@code end}. Jobs that finish at that instant
   * have finished, and those released at it belong to the next window.
   */
  abstract void run(Arrivals arrivals, int[] order, long end);

  /** Visits the pending jobs that are not in the queue. */
  abstract void forEachRunning(IntConsumer visitor);

  /** Follows the growth of {@link Jobs}. */
  void reserve(int capacity) {
    queue().reserve(capacity);
  }

  /** Moves every time back, so that the clock never overflows. */
  void turnBack(long ticks) {
    now -= ticks;
    jobs.turnBack(ticks);
  }

  /** Returns the rank of a job under a ranking that never changes it. */
  final long fixedRank(int job) {
    int task = jobs.task[job];
    TaskSet taskSet = workload.taskSet();
    return taskSet.ranking() instanceof Ranking.PerJob ranking
        ? ranking.rank(workload.tasks[task], jobs.release[job], jobs.deadline[job])
        : workload.levels[task];
  }

  /** Returns when a job is aborted, unless it has finished by then. */
  final long expiry(int job) {
    return jobs.deadline[job] + workload.grace[jobs.task[job]];
  }

  /** Ends a job of length zero as it is released. */
  final void pass(int job, long time) {
    if (expiry(job) < time) {
      drop(job);
    } else {
      finish(job, time);
    }
  }

  void finish(int job, long time) {
    end(job, time - jobs.nominal[job], (int) ((jobs.deadline[job] - time) >>> 63));
  }

  /** Ends a job that will never finish. */
  void drop(int job) {
    end(job, Outcomes.UNFINISHED, 1);
  }

  private void end(int job, long response, int misses) {
    int task = jobs.task[job];
    outcomes.add(task, jobs.nominal[job], response, misses);
    if (anyDoubted && jobs.doubted[job]) {
      jobs.doubted[job] = false;
      metInDoubt[task] |= misses == 0;
    }
    jobs.remove(job);
  }
}
