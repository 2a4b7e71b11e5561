package org.stochrt.simulator.schedule;

import org.stochrt.model.Work;
import org.stochrt.model.rules.Machine;
import org.stochrt.simulator.SimulatorCost;

/**
 * Keeps the queue of an overloaded loop short by shedding the late jobs of the worst ranks. They
 * have missed already. Others can only gain by it, so this notes any that may have.
 */
public final class Backlog {
  private static final int FIRST_SWEEP = 64;

  private final Loop loop;
  private final Work meter;
  private final int capacity;
  private final boolean[] shed;
  private final boolean[] metInDoubt;
  private boolean saturated;
  private boolean drained;
  private int sweepAt = FIRST_SWEEP;

  /** The late jobs that a walk along the queue has passed. */
  private int late;

  private int dropped;

  Backlog(Loop loop, Work meter, int capacity) {
    this.loop = loop;
    this.meter = meter;
    this.capacity = capacity;
    shed = new boolean[loop.workload.tasks.length];
    metInDoubt = new boolean[shed.length];
  }

  /** Returns whether any job was shed. */
  public boolean isSaturated() {
    return saturated;
  }

  /** Returns whether a job of this task was shed. */
  public boolean wasShed(int task) {
    return shed[task];
  }

  /** Returns whether a job of this task may have met its deadline only because others were shed. */
  public boolean isInDoubt(int task) {
    return drained || metInDoubt[task];
  }

  /** Ends a window that began with this many pending jobs, with a sweep if they have grown. */
  void limit(int pending) {
    if (saturated) {
      drained |= pending < capacity / 8;
      Jobs jobs = loop.jobs;
      for (int job = 0; job < jobs.count; job++) {
        if (jobs.doubted[job] && jobs.hasEnded(job) && jobs.misses(job) == 0) {
          metInDoubt[jobs.task[job]] = true;
        }
      }
    }
    if (pending > sweepAt) {
      sweep(pending);
    }
  }

  /** Drops the aborted jobs that still wait, and sheds if too many late ones are left. */
  void sweep(int pending) {
    meter.charge(SimulatorCost.SWEPT_JOB.times(pending));
    late = 0;
    dropped = 0;
    loop.removeIf(this::dropIfExpired);
    if (late > capacity) {
      saturated = true;
      late = 0;
      loop.removeIf(this::shedIfFarBack);
    }
    int left = Math.max(0, pending - dropped);
    if (left > Machine.MAX_PENDING) {
      throw Machine.tooManyPending();
    }
    sweepAt = left + left / 8 + FIRST_SWEEP;
  }

  /**
   * Returns each task's number of released, pending jobs that can no longer meet their deadline.
   */
  long[] overdue() {
    long[] counts = new long[shed.length];
    Jobs jobs = loop.jobs;
    for (int job = 0; job < jobs.count; job++) {
      if (!jobs.hasEnded(job) && jobs.release[job] < loop.now && isLate(job)) {
        counts[jobs.task[job]]++;
      }
    }
    return counts;
  }

  private boolean isLate(int job) {
    return loop.jobs.deadline[job] <= loop.now;
  }

  private boolean dropIfExpired(int job) {
    if (loop.expiry(job) <= loop.now) {
      return drop(job);
    }
    if (isLate(job)) {
      late++;
    }
    return false;
  }

  private boolean shedIfFarBack(int job) {
    if (!isLate(job)) {
      loop.jobs.doubted[job] |= late >= capacity / 4;
      return false;
    }
    if (++late <= capacity / 2) {
      return false;
    }
    shed[loop.jobs.task[job]] = true;
    return drop(job);
  }

  private boolean drop(int job) {
    loop.drop(job);
    dropped++;
    return true;
  }
}
