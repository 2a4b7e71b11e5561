package org.stochrt.formats.linux;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.stochrt.formats.linux.CpuTimeline.Mark;

/**
 * A thread's work from one wait to the next, over a time in which none of its events is missing. A
 * stretch is usually one job.
 */
final class Stretches {
  /** A late thread's wait for a timer that has run out is no longer than this. */
  static final long INSTANT = 50_000;

  /** A thread that runs for longer after its call has not waited in that call. */
  private static final long CALL_TIME = 200_000;

  private static final long NONE = -1;

  /** A way of waiting that makes up less than one in this many is not how the jobs end. */
  private static final int RARE = 20;

  private final long begin;
  private final LongColumn readies = new LongColumn();
  private final LongColumn starts = new LongColumn();
  private final LongColumn ends = new LongColumn();
  private final BitSet slept = new BitSet();
  private final BitSet exact = new BitSet();
  private final BitSet blocked = new BitSet();

  private Stretches(long begin) {
    this.begin = begin;
  }

  /** Returns whether the thread's jobs end in calls that were traced. */
  static boolean endInCalls(CpuTimeline timeline) {
    long calls = timeline.count(Mark.CALL);
    return calls > 2 && RARE * calls >= timeline.count(Mark.SLEEP);
  }

  /** Cuts a timeline at its gaps. The work before the first wait and after the last is left out. */
  static List<Stretches> of(TracedThread thread, RangeSet<Long> gaps, Rivals rivals) {
    CpuTimeline timeline = thread.timeline;
    boolean calls = endInCalls(timeline);
    boolean blocksEnd = RARE * timeline.count(Mark.SLEEP) < timeline.count(Mark.BLOCK);
    long setUp = thread.isRealTime() ? thread.realTimeSince() : NONE;
    List<Stretches> runs = new ArrayList<>();
    Stretches run = null;
    long begin = NONE;
    long sleep = NONE;
    long wake = NONE;
    boolean blocked = false;
    for (int i = 0; i < timeline.marks(); i++) {
      Mark mark = timeline.markAt(i);
      long time = timeline.timeOfMark(i);
      if (calls ? mark == Mark.CALL : mark == Mark.SLEEP || (mark == Mark.BLOCK && blocksEnd)) {
        if (begin == NONE || time <= setUp || gaps.intersects(Range.closed(begin, time))) {
          run = null;
        } else {
          if (run == null) {
            run = new Stretches(begin);
            runs.add(run);
          }
          run.blocked.set(run.size(), blocked);
          boolean waited = sleep != NONE && !(calls && wake != NONE && wake - sleep < INSTANT);
          run.add(timeline, rivals, waited ? sleep : NONE, wake, time);
        }
        begin = time;
        sleep = calls ? NONE : time;
        wake = NONE;
        blocked = false;
      } else if (mark == Mark.BREAK || mark == Mark.EXIT) {
        begin = NONE;
      } else if (mark == Mark.WAKE) {
        wake = wake == NONE && !blocked ? time : wake;
      } else if (mark == Mark.SLEEP || mark == Mark.BLOCK) {
        boolean inCall =
            mark == Mark.SLEEP
                && sleep == NONE
                && begin != NONE
                && timeline.usedBy(time) - timeline.usedBy(begin) < CALL_TIME;
        sleep = inCall ? time : sleep;
        blocked |= !inCall;
      }
    }
    return runs;
  }

  private void add(CpuTimeline timeline, Rivals rivals, long sleep, long wake, long end) {
    long start = sleep == NONE ? begin(size()) : timeline.nextRun(Math.max(sleep, wake), end);
    long ready =
        sleep == NONE
            ? start
            : wake == NONE ? rivals.busySince(timeline.cpuAt(start), start, sleep) : wake;
    slept.set(size(), sleep != NONE);
    exact.set(size(), sleep != NONE && (wake != NONE || ready == start));
    readies.add(ready);
    starts.add(start);
    ends.add(end);
  }

  int size() {
    return ends.size();
  }

  /** Returns when the stretch before ended. */
  long begin(int index) {
    return index == 0 ? begin : ends.get(index - 1);
  }

  /** Returns the wake-up, or the earliest time at which one that is missing could have come. */
  long ready(int index) {
    return readies.get(index);
  }

  /** Returns when the thread ran again. */
  long start(int index) {
    return starts.get(index);
  }

  long end(int index) {
    return ends.get(index);
  }

  /** Returns whether the thread waited before this stretch, and did not just go on. */
  boolean slept(int index) {
    return slept.get(index);
  }

  /** Returns whether the trace shows when that wait ended. */
  boolean isExact(int index) {
    return exact.get(index);
  }

  /** Returns whether the thread also waited within the stretch. */
  boolean blocked(int index) {
    return blocked.get(index);
  }
}
