package org.stochrt.analysis.dk.statespace;

import org.stochrt.api.Burst;
import org.stochrt.model.Work;

/** Remembers the fates of one task's latest jobs, one bit each, with the newest lowest. */
final class BurstTracker implements Tracker {
  /** The most jobs that the bits can hold. */
  static final int MOST_JOBS = Long.SIZE - 2;

  private final Burst burst;
  private final int task;
  private long missed;
  private long pending;

  BurstTracker(Burst burst, int task) {
    this.burst = burst;
    this.task = task;
  }

  /** Returns how many of the newest jobs end windows that are not yet judged. */
  private int open() {
    return Long.SIZE - Long.numberOfLeadingZeros(pending);
  }

  @Override
  public void released(int releasing, Sink sink) {
    if (releasing == task) {
      if (open() + burst.within() > MOST_JOBS) {
        throw new Work.Exhausted("a burst's window is too long");
      }
      missed <<= 1;
      pending = (pending << 1) | 1;
    }
  }

  @Override
  public void ended(State state, Pending job, boolean aborted, Sink sink) {
    if (job.task != task) {
      return;
    }
    long older = pending;
    boolean behind = false;
    for (int j = 0; j < state.size; j++) {
      Pending other = state.jobs[j];
      // Of two jobs that were released together, the later is further back in the queue.
      if (other.task == task
          && (other.elapsed < job.elapsed || (other.elapsed == job.elapsed && behind))) {
        older &= older - 1;
      }
      behind |= other.equals(job);
    }
    long own = Long.lowestOneBit(older);
    int before = open();
    missed |= aborted || job.timeToDeadline() < 0 ? own : 0;
    pending &= ~own;
    for (int last = before - 1; last >= open(); last--) {
      sink.outcomes(
          0, 0, Long.bitCount((missed >> last) & ((1L << burst.within()) - 1)) >= burst.misses());
    }
    missed &= (1L << (open() + burst.within() - 1)) - 1;
  }

  @Override
  public void copy(Tracker other) {
    missed = ((BurstTracker) other).missed;
    pending = ((BurstTracker) other).pending;
  }

  @Override
  public void write(StateTable table) {
    table.put(missed);
    table.put(pending);
  }

  @Override
  public void read(StateTable table) {
    missed = table.get();
    pending = table.get();
  }
}
