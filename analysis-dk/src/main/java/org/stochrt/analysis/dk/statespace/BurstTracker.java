package org.stochrt.analysis.dk.statespace;

import java.util.function.Consumer;
import org.stochrt.api.Burst;
import org.stochrt.model.Work;
import org.stochrt.model.rules.ActiveJob;

/** Remembers the fates of one task's latest jobs, one bit each, with the newest lowest. */
final class BurstTracker {
  /** The most jobs that the bits can hold. */
  static final int MOST_JOBS = Long.SIZE - 2;

  private final Burst burst;
  private final int task;
  private final Consumer<Boolean> windows;
  private long missed;
  private long pending;

  /** Tells of each window that is judged whether it holds a burst. */
  BurstTracker(Burst burst, int task, Consumer<Boolean> windows) {
    this.windows = windows;
    this.burst = burst;
    this.task = task;
  }

  /** Returns how many of the newest jobs end windows that are not yet judged. */
  private int open() {
    return Long.SIZE - Long.numberOfLeadingZeros(pending);
  }

  /** Hears of a nominal release. */
  void released(int releasing) {
    if (releasing == task) {
      if (open() + burst.within() > MOST_JOBS) {
        throw new Work.Exhausted("a burst's window is too long");
      }
      missed <<= 1;
      pending = (pending << 1) | 1;
    }
  }

  void ended(ActiveJob job, boolean late) {
    if (job.task != task) {
      return;
    }
    long older = pending;
    for (int later = job.laterJobs(); later > 0; later--) {
      older &= older - 1;
    }
    long own = Long.lowestOneBit(older);
    int before = open();
    missed |= late ? own : 0;
    pending &= ~own;
    for (int last = before - 1; last >= open(); last--) {
      windows.accept(
          Long.bitCount((missed >> last) & ((1L << burst.within()) - 1)) >= burst.misses());
    }
    missed &= (1L << (open() + burst.within() - 1)) - 1;
  }

  void write(StateTable table) {
    table.put(missed);
    table.put(pending);
  }

  void read(StateTable table) {
    missed = table.get();
    pending = table.get();
  }
}
