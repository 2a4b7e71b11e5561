package org.stochrt.formats.recording;

import java.util.BitSet;

/** A thread's sleeps, with what the other threads add to the knowledge of each. */
final class Sleeps {
  final Turns turns;

  /** Those on a lock whose holder ran at the sleeper's priority. */
  final BitSet onLock = new BitSet();

  private final ThreadTimeline timeline;
  private final Interferers interferers;
  private final long end;

  Sleeps(TracedThread thread, Interferers interferers, long end) {
    timeline = thread.timeline;
    turns = timeline.turns;
    this.interferers = interferers;
    this.end = end;
  }

  int size() {
    return timeline.slept.size();
  }

  /** Returns the first that starts at a time or later, or their number. */
  int firstFrom(long time) {
    return timeline.slept.countBelow(time);
  }

  long from(int sleep) {
    return timeline.slept.get(sleep);
  }

  /** Returns the start of a sleep, or the end of the recording for one that never comes. */
  long fromOrEnd(int sleep) {
    return sleep < size() ? from(sleep) : end;
  }

  boolean hasWakeUp(int sleep) {
    return timeline.woken.get(sleep) != ThreadTimeline.NONE;
  }

  /** Returns whether the recording shows that it ended. */
  boolean hasEnded(int sleep) {
    return hasWakeUp(sleep) || resumed(sleep) < end;
  }

  /** Returns when the thread ran again, or else the end of the recording. */
  long resumed(int sleep) {
    return turns.nextRun(Math.max(from(sleep), timeline.woken.get(sleep)), end);
  }

  /** Returns the wake-up, or the earliest time at which one that is missing could have come. */
  long ready(int sleep) {
    if (hasWakeUp(sleep)) {
      return timeline.woken.get(sleep);
    }
    long resumed = resumed(sleep);
    return resumed == end ? end : interferers.busySince(turns.cpuAt(resumed), resumed, from(sleep));
  }

  /**
   * Returns since when other tasks have kept the thread's CPU from a job that starts at some time.
   */
  long readyFor(long start) {
    int cpu = turns.cpuAt(start);
    long floor = turns.before(start) < 0 ? 0 : turns.end(turns.before(start));
    long since = start;
    // An executor takes a moment between two callbacks.
    for (long probe = since - ThreadTimeline.INSTANT;
        probe > floor && interferers.ranOn(cpu, probe, since) > 0;
        probe = since - ThreadTimeline.INSTANT) {
      since =
          interferers.busySince(
              cpu,
              interferers.firstOn(cpu, probe, since) < since
                      && interferers.busySince(cpu, probe, floor) == probe
                  ? interferers.firstOn(cpu, probe, since)
                  : probe,
              floor);
    }
    return since;
  }

  /** Returns for how long no other task ran on its CPU between two times. */
  long idleBetween(long from, long to) {
    return to <= from ? 0 : to - from - interferers.ranOn(turns.cpuAt(from), from, to);
  }

  /** Returns whether the recording shows when it ended. */
  boolean isExact(int sleep) {
    return hasWakeUp(sleep) || ready(sleep) == resumed(sleep);
  }

  long length(int sleep) {
    return ready(sleep) - from(sleep);
  }

  boolean isDeep(int sleep) {
    return timeline.deep.get(sleep);
  }

  Waker waker(int sleep) {
    return Waker.unpacked(timeline.wakers.get(sleep));
  }

  boolean isEndedByThread(int sleep) {
    return waker(sleep).kind() == Waker.Kind.THREAD;
  }

  void blame(int sleep, TracedThread waker) {
    timeline.wakers.set(sleep, new Waker(Waker.Kind.THREAD, waker.pid).packed());
  }

  /** Returns whether a thread ended it, or was running where and when it could have. */
  boolean mayBeEndedBy(int sleep, TracedThread other) {
    Waker waker = waker(sleep);
    if (!waker.isUnsure() || (waker.kind() == Waker.Kind.ANY && waker.pid() == other.pid)) {
      return waker.kind() != Waker.Kind.INTERRUPT && waker.pid() == other.pid;
    }
    long time = ready(sleep);
    Turns theirs = other.timeline.turns;
    long since = Math.max(0, time - 2 * ThreadTimeline.INSTANT);
    return theirs.used(since, time) > theirs.ranOn(turns.cpuAt(resumed(sleep)), since, time);
  }
}
