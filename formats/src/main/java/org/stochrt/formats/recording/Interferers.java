package org.stochrt.formats.recording;

import java.util.List;

/** Other tasks that a thread may have to wait for. */
record Interferers(List<Turns> all) {
  /** Returns those of some threads that are no lower than one, and share a CPU with it. */
  static Interferers of(TracedThread thread, List<TracedThread> threads) {
    return among(
        thread, threads.stream().filter(other -> other.priority() <= thread.priority()).toList());
  }

  /** Returns the same whatever their priority. */
  static Interferers among(TracedThread thread, List<TracedThread> threads) {
    return new Interferers(
        threads.stream()
            .filter(other -> other.pid != thread.pid)
            .map(other -> other.timeline.turns)
            .filter(thread.timeline.turns::sharesCpuWith)
            .toList());
  }

  /** Returns how long they ran on a CPU between two times. */
  long ranOn(int cpu, long from, long to) {
    long sum = 0;
    for (Turns interferer : all) {
      sum += interferer.ranOn(cpu, from, to);
    }
    return sum;
  }

  /** Returns when the first of them gets a CPU between two times, or else the second. */
  long firstOn(int cpu, long from, long to) {
    long first = to;
    for (int i = 0; i < all.size() && first > from; i++) {
      first = all.get(i).firstOn(cpu, from, first);
    }
    return first;
  }

  /** Returns since when they have held a CPU without a break, but no time before a floor. */
  long busySince(int cpu, long time, long floor) {
    long since = time;
    for (long before = -1; since != before && since > floor; ) {
      before = since;
      for (Turns interferer : all) {
        since = interferer.heldSince(cpu, since);
      }
    }
    return Math.max(since, floor);
  }
}
