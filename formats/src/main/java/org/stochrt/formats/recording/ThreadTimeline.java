package org.stochrt.formats.recording;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Follows one thread's state, and keeps when it ran, slept and woke, and by whom. */
final class ThreadTimeline {
  /** A time that the recording does not show. */
  static final long NONE = -1;

  /** Events that belong together are no further apart, and no real wait is so short. */
  static final long INSTANT = 50_000;

  final Turns turns = new Turns();

  /** The start and the end of each sleep, and its {@link Waker}. */
  final LongColumn slept = new LongColumn();

  final LongColumn woken = new LongColumn();
  final LongColumn wakers = new LongColumn();

  /** The sleeps that no signal ends, as on a disk. */
  final BitSet deep = new BitSet();

  /** Where a job is stated to end. */
  final LongColumn boundaries = new LongColumn();

  /** Where an event of the thread is missing. */
  final LongColumn breaks = new LongColumn();

  final LongColumn throttles = new LongColumn();
  long exit = NONE;
  boolean hasUnseenStart;

  private long since = NONE;
  private int cpu;
  private long latest;

  /** Whether it has not run since its last sleep. */
  private boolean resting;

  private boolean yielding;

  /** A wake-up may begin on another CPU before the thread has left its own. */
  private long announced = NONE;

  private Waker announcer = Waker.NONE;

  boolean isRunning() {
    return since != NONE;
  }

  void switchIn(long time, int onCpu) {
    if (isRunning()) {
      close();
      breaks.add(advance(time));
    }
    since = advance(time);
    cpu = onCpu;
    resting = false;
    exit = NONE;
  }

  void switchOut(long time, int onCpu, Recording.State state) {
    ensureRunning(time, onCpu);
    advance(time);
    close();
    // A thread that yields its budget stays runnable while it waits.
    switch (yielding && state == Recording.State.PREEMPTED ? Recording.State.ASLEEP : state) {
      case ASLEEP, BLOCKED -> {
        boolean early = announced != NONE && latest - announced <= INSTANT;
        deep.set(slept.size(), state == Recording.State.BLOCKED);
        slept.add(latest);
        woken.add(early ? latest : NONE);
        wakers.add((early ? announcer : Waker.NONE).packed());
        resting = true;
      }
      case THROTTLED -> throttles.add(latest);
      case GONE -> exit = latest;
      case PREEMPTED -> {}
    }
    yielding = false;
    announced = NONE;
  }

  /** Notes a wake-up as it begins, or as it is done. The first of the two counts. */
  void wake(long time, Waker waker, boolean begins) {
    int last = slept.size() - 1;
    if (resting && (woken.get(last) == NONE || begins)) {
      woken.set(last, advance(time));
      wakers.set(last, waker.packed());
    }
    announced = begins && isRunning() ? time : NONE;
    announcer = waker;
  }

  void endJob(long time, int onCpu, boolean yields) {
    ensureRunning(time, onCpu);
    yielding = yields;
    boundaries.add(advance(time));
  }

  /** The kernel leaves out a switch now and then. If none came since the wake-up, that was it. */
  void seenRunning(int onCpu, long lastSwitch) {
    if (resting && woken.get(slept.size() - 1) > lastSwitch) {
      switchIn(latest, onCpu);
      hasUnseenStart = true;
    }
  }

  private void ensureRunning(long time, int onCpu) {
    if (!isRunning() || cpu != onCpu) {
      close();
      breaks.add(advance(time));
      switchIn(time, onCpu);
    }
  }

  /**
   * Ends the recording.
   *
   * @param lastSwitch by CPU. A later one than the thread's own shows that its turn has ended.
   */
  void finish(long end, IntToLongFunction lastSwitch, boolean mayRunOn) {
    if (isRunning() && (!mayRunOn || lastSwitch.applyAsLong(cpu) > since)) {
      breaks.add(latest + 1);
    } else {
      advance(end);
    }
    close();
  }

  /** Ends an open turn at the thread's last event. */
  private void close() {
    if (isRunning()) {
      turns.add(cpu, since, latest);
      since = NONE;
    }
  }

  /** Forgets all that has ended. */
  void clear() {
    turns.clear();
    deep.clear();
    resting = false;
    for (LongColumn column : List.of(slept, woken, wakers, boundaries, breaks, throttles)) {
      column.clear();
    }
  }

  /** The clocks of two CPUs may differ slightly. */
  private long advance(long time) {
    latest = Math.max(latest, time);
    return latest;
  }
}
