package org.stochrt.simulator.schedule;

import java.util.function.IntConsumer;

/**
 * Keeps the queue of an overloaded machine short by shedding the late jobs of the worst ranks. They
 * have missed already. Others can only gain by it, so this notes any that may have.
 */
public final class Backlog {
  private static final int FIRST_SWEEP = 64;

  private final Machine machine;
  private final Meter meter;
  private final int capacity;
  private final boolean[] shed;
  private boolean saturated;
  private boolean drained;
  private int sweepAt = FIRST_SWEEP;

  /** The late jobs that a walk along the queue has passed. */
  private int late;

  Backlog(Machine machine, Meter meter, int capacity) {
    this.machine = machine;
    this.meter = meter;
    this.capacity = capacity;
    shed = new boolean[machine.metInDoubt.length];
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
    return drained || machine.metInDoubt[task];
  }

  /** Sweeps once the queue has grown by a constant factor, so that the cost per job is constant. */
  void limit() {
    drained |= saturated && machine.jobs.size() < capacity / 8;
    if (machine.jobs.size() > sweepAt) {
      sweep();
    }
  }

  /** Drops the aborted jobs that still wait, and sheds if too many late ones are left. */
  void sweep() {
    meter.spend(10.0 * machine.jobs.size());
    late = 0;
    machine.queue().removeIf(this::dropIfExpired);
    if (late > capacity) {
      saturated = true;
      machine.anyDoubted = true;
      late = 0;
      machine.queue().removeIf(this::shedIfFarBack);
    }
    int size = machine.jobs.size();
    if (size > Workload.MAX_PENDING) {
      throw Meter.Exhausted.memory();
    }
    sweepAt = size + size / 4 + FIRST_SWEEP;
  }

  /** Returns each task's number of pending jobs that can no longer meet their deadline. */
  long[] overdue() {
    long[] counts = new long[shed.length];
    IntConsumer count = job -> counts[machine.jobs.task[job]] += isLate(job) ? 1 : 0;
    machine
        .queue()
        .removeIf(
            job -> {
              count.accept(job);
              return false;
            });
    machine.forEachRunning(count);
    return counts;
  }

  private boolean isLate(int job) {
    return machine.jobs.deadline[job] <= machine.now;
  }

  private boolean dropIfExpired(int job) {
    if (machine.expiry(job) <= machine.now) {
      machine.drop(job);
      return true;
    }
    if (isLate(job)) {
      late++;
    }
    return false;
  }

  private boolean shedIfFarBack(int job) {
    if (!isLate(job)) {
      machine.jobs.doubted[job] |= late >= capacity / 4;
      return false;
    }
    if (++late <= capacity / 2) {
      return false;
    }
    shed[machine.jobs.task[job]] = true;
    machine.drop(job);
    return true;
  }
}
