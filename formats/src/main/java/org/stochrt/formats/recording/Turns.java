package org.stochrt.formats.recording;

import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;

/** When and where one thread ran, in nanoseconds from the start of the recording. */
final class Turns {
  private static final int CPU_BITS = 12;
  static final int MOST_CPUS = 1 << CPU_BITS;
  static final long LONGEST = Long.MAX_VALUE >> CPU_BITS;

  /** The start of each turn, with its CPU in the low bits. */
  private final LongColumn starts = new LongColumn();

  /** The CPU time used by the end of each turn. */
  private final LongColumn used = new LongColumn();

  private final BitSet visited = new BitSet();

  void add(int cpu, long from, long to) {
    used.add(usedInAll() + to - from);
    starts.add(from << CPU_BITS | cpu);
    visited.set(cpu);
  }

  void clear() {
    starts.clear();
    used.clear();
  }

  int size() {
    return starts.size();
  }

  private long usedBefore(int turn) {
    return turn == 0 ? 0 : used.get(turn - 1);
  }

  long start(int turn) {
    return starts.get(turn) >> CPU_BITS;
  }

  long end(int turn) {
    return start(turn) + used.get(turn) - usedBefore(turn);
  }

  int cpu(int turn) {
    return (int) (starts.get(turn) % MOST_CPUS);
  }

  /** Returns the last turn that starts before a time, or −1. */
  int before(long time) {
    return starts.countBelow(time << CPU_BITS) - 1;
  }

  private long usedBy(long time) {
    int turn = before(time);
    return turn < 0 ? 0 : used.get(turn) - Math.max(0, end(turn) - time);
  }

  /** Returns the CPU time between two times. */
  long used(long from, long to) {
    return usedBy(to) - usedBy(from);
  }

  long usedInAll() {
    return usedBefore(size());
  }

  /** Returns the first instant from a time on at which the thread runs, or else a limit. */
  long nextRun(long time, long limit) {
    int turn = before(time);
    if (turn >= 0 && end(turn) > time) {
      return time;
    }
    return turn + 1 < size() ? Math.min(limit, start(turn + 1)) : limit;
  }

  /** Returns when the thread first starts a turn on a CPU between two times, or else the second. */
  long firstOn(int onCpu, long from, long to) {
    for (int turn = before(from) + 1; turn < size() && start(turn) < to; turn++) {
      if (cpu(turn) == onCpu) {
        return start(turn);
      }
    }
    return to;
  }

  /** Returns the CPU on which the thread runs at a time, or ran last. */
  int cpuAt(long time) {
    return cpu(Math.max(0, before(time + 1)));
  }

  /** Returns the start of the turn that left a CPU at a time, or else that time. */
  long heldSince(int onCpu, long time) {
    int turn = before(time);
    return turn >= 0 && cpu(turn) == onCpu && end(turn) >= time ? start(turn) : time;
  }

  /** Returns how long the thread ran on a CPU between two times. */
  long ranOn(int onCpu, long from, long to) {
    long sum = 0;
    for (int turn = before(to); turn >= 0 && end(turn) > from; turn--) {
      sum += cpu(turn) == onCpu ? Math.min(to, end(turn)) - Math.max(from, start(turn)) : 0;
    }
    return sum;
  }

  boolean sharesCpuWith(Turns other) {
    return visited.intersects(other.visited);
  }

  /** Returns the time on each CPU, of the turns that start between two times. */
  Map<Integer, Long> cpus(long from, long to) {
    Map<Integer, Long> times = new TreeMap<>();
    for (int turn = before(to); turn >= 0 && start(turn) >= from; turn--) {
      times.merge(cpu(turn), end(turn) - start(turn), Long::sum);
    }
    return times;
  }
}
