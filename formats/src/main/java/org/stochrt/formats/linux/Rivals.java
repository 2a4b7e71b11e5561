package org.stochrt.formats.linux;

import java.util.List;

/** The other tasks that a thread may have to wait for. */
record Rivals(List<CpuTimeline> timelines) {
  /** Returns how long they ran on a CPU between two times. */
  long ranOn(int cpu, long from, long to) {
    long sum = 0;
    for (CpuTimeline rival : timelines) {
      sum += rival.ranOn(cpu, from, to);
    }
    return sum;
  }

  /** Returns since when they have held a CPU without a break, but no time before a floor. */
  long busySince(int cpu, long time, long floor) {
    long since = time;
    for (long before = -1; since != before && since > floor; ) {
      before = since;
      for (CpuTimeline rival : timelines) {
        since = rival.heldSince(cpu, since);
      }
    }
    return Math.max(since, floor);
  }
}
