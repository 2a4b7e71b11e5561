package org.stochrt.formats.linux;

import java.util.BitSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** When one thread ran, slept and woke, in nanoseconds from the start of the trace. */
final class CpuTimeline {
  enum Mark {
    WAKE,
    SLEEP,
    /** A sleep that no signal ends, as on a disk or a kernel lock. */
    BLOCK,
    /** A call that waits for the next release. */
    CALL,
    /** A real-time thread lost its CPU to a lower one. */
    THROTTLE,
    /** An event of the thread is missing. */
    BREAK,
    /** Only the switch that followed a wake-up is missing. */
    UNSEEN_START,
    EXIT
  }

  private static final int CPU_BITS = 12;
  private static final int MARK_BITS = 3;
  private static final Mark[] MARKS = Mark.values();
  static final int MOST_CPUS = 1 << CPU_BITS;
  static final long LONGEST = Long.MAX_VALUE >> CPU_BITS;

  /** The start of each turn on a CPU, with that CPU in its low bits. */
  private final LongColumn turns = new LongColumn();

  /** The CPU time used by the end of each turn. */
  private final LongColumn used = new LongColumn();

  private final LongColumn marks = new LongColumn();
  private final BitSet visited = new BitSet();
  private long since = -1;
  private int cpu;
  private long latest;
  private boolean asleep;
  private boolean yielding;

  void switchIn(long time, int onCpu) {
    if (since >= 0) {
      close();
      mark(time, Mark.BREAK);
    }
    since = advance(time);
    cpu = onCpu;
    visited.set(onCpu);
    asleep = false;
  }

  /** Ends a turn, in a state that is null for a plain preemption. */
  void switchOut(long time, int onCpu, @Nullable Mark state) {
    ensureRunning(time, onCpu);
    advance(time);
    close();
    // A thread that yields stays runnable while it waits.
    Mark reason = yielding && (state == null || state == Mark.THROTTLE) ? Mark.SLEEP : state;
    yielding = false;
    asleep = reason == Mark.SLEEP || reason == Mark.BLOCK;
    if (reason != null) {
      mark(time, reason);
    }
  }

  void wake(long time) {
    if (asleep) {
      asleep = false;
      mark(time, Mark.WAKE);
    }
  }

  void call(long time, int onCpu, boolean yields) {
    ensureRunning(time, onCpu);
    yielding = yields;
    mark(time, Mark.CALL);
  }

  /** The kernel leaves out a switch now and then. If none came since the wake-up, that was it. */
  void seenRunning(int onCpu, long lastSwitch) {
    int last = marks() - 1;
    if (since < 0
        && last >= 0
        && markAt(last) == Mark.WAKE
        && timeOfMark(last) == latest
        && lastSwitch < latest) {
      switchIn(latest, onCpu);
      mark(latest, Mark.UNSEEN_START);
    }
  }

  private void ensureRunning(long time, int onCpu) {
    if (since < 0 || cpu != onCpu) {
      close();
      mark(time, Mark.BREAK);
      switchIn(time, onCpu);
    }
  }

  /**
   * Returns since when the thread has been runnable without a wait, if it still is.
   *
   * @param lastSwitch by CPU. A later one than the thread's own shows that its turn has ended.
   */
  OptionalLong runnableSince(IntToLongFunction lastSwitch) {
    int last = marks() - 1;
    while (last >= 0 && markAt(last) == Mark.THROTTLE) {
      last--;
    }
    if (asleep
        || last < 0
        || markAt(last) == Mark.EXIT
        || (since >= 0 && lastSwitch.applyAsLong(cpu) > since)) {
      return OptionalLong.empty();
    }
    long time = timeOfMark(last);
    boolean wakeIsMissing = markAt(last) == Mark.SLEEP || markAt(last) == Mark.BLOCK;
    return OptionalLong.of(wakeIsMissing ? nextRun(time, latest) : time);
  }

  /** Ends an open turn at the thread's last event. */
  void close() {
    if (since >= 0) {
      used.add(usedBefore(turns.size()) + latest - since);
      turns.add(since << CPU_BITS | cpu);
      since = -1;
    }
  }

  /** Forgets all that has ended. */
  void clear() {
    turns.clear();
    used.clear();
    marks.clear();
  }

  /** The clocks of two CPUs may differ slightly. */
  private long advance(long time) {
    latest = Math.max(latest, time);
    return latest;
  }

  @SuppressWarnings("EnumOrdinal") // It is packed in memory only, and read back through MARKS.
  private void mark(long time, Mark mark) {
    marks.add(advance(time) << MARK_BITS | mark.ordinal());
  }

  int marks() {
    return marks.size();
  }

  Mark markAt(int index) {
    return MARKS[(int) (marks.get(index) % (1 << MARK_BITS))];
  }

  long timeOfMark(int index) {
    return marks.get(index) >> MARK_BITS;
  }

  /** Returns the last wake-up between two times, or else the second of them. */
  long lastWake(long from, long to) {
    int last = marks.countBelow((to + 1) << MARK_BITS) - 1;
    return last >= 0 && markAt(last) == Mark.WAKE ? Math.max(from, timeOfMark(last)) : to;
  }

  /** Returns how often something happened between two times. */
  long count(Mark mark, long from, long to) {
    return IntStream.range(0, marks())
        .filter(i -> markAt(i) == mark && timeOfMark(i) > from && timeOfMark(i) < to)
        .count();
  }

  long count(Mark mark) {
    return count(mark, -1, Long.MAX_VALUE);
  }

  private long usedBefore(int turn) {
    return turn == 0 ? 0 : used.get(turn - 1);
  }

  private long start(int turn) {
    return turns.get(turn) >> CPU_BITS;
  }

  private long end(int turn) {
    return start(turn) + used.get(turn) - usedBefore(turn);
  }

  private int cpu(int turn) {
    return (int) (turns.get(turn) % MOST_CPUS);
  }

  /** Returns the last turn that starts before a time, or −1. */
  private int turnBefore(long time) {
    return turns.countBelow(time << CPU_BITS) - 1;
  }

  /** Returns the CPU time that the thread has had by a time. */
  long usedBy(long time) {
    int turn = turnBefore(time);
    return turn < 0 ? 0 : used.get(turn) - Math.max(0, end(turn) - time);
  }

  long usedInAll() {
    return usedBefore(turns.size());
  }

  /** Returns when the thread has had some CPU time, which must not be more than it ever had. */
  long timeOfUse(long amount) {
    int turn = used.countBelow(amount);
    return start(turn) + amount - usedBefore(turn);
  }

  /** Returns the first instant from a time on at which the thread runs, or else a limit. */
  long nextRun(long time, long limit) {
    int turn = turnBefore(time);
    if (turn >= 0 && end(turn) > time) {
      return time;
    }
    return turn + 1 < turns.size() ? Math.min(limit, start(turn + 1)) : limit;
  }

  /** Returns the CPU on which the thread runs at a time, or ran last. */
  int cpuAt(long time) {
    return cpu(Math.max(0, turnBefore(time + 1)));
  }

  /** Returns the start of the turn that left a CPU at a time, or else that time. */
  long heldSince(int onCpu, long time) {
    int turn = turnBefore(time);
    return turn >= 0 && cpu(turn) == onCpu && end(turn) >= time ? start(turn) : time;
  }

  /** Returns how long the thread ran on a CPU between two times. */
  long ranOn(int onCpu, long from, long to) {
    long sum = 0;
    for (int turn = turnBefore(to); turn >= 0 && end(turn) > from; turn--) {
      sum += cpu(turn) == onCpu ? Math.min(to, end(turn)) - Math.max(from, start(turn)) : 0;
    }
    return sum;
  }

  boolean sharesCpuWith(CpuTimeline other) {
    return visited.intersects(other.visited);
  }

  /** Returns the time on each CPU, of the turns that start between two times. */
  Map<Integer, Long> cpus(long from, long to) {
    Map<Integer, Long> times = new TreeMap<>();
    for (int turn = turnBefore(to); turn >= 0 && start(turn) >= from; turn--) {
      times.merge(cpu(turn), end(turn) - start(turn), Long::sum);
    }
    return times;
  }
}
