package org.stochrt.formats.linux;

import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.stochrt.formats.text.Words;

/** One pid of a trace. Priorities are the kernel's own numbers, of which the lowest wins. */
final class TracedThread {
  static final int DEADLINE = -1;
  static final int FIRST_NORMAL = 100;

  /** The kernel cuts names to this length. */
  private static final int NAME_LENGTH = 15;

  /** How often and when the thread left a CPU with one priority. */
  private static final class Use {
    long count;
    long first;
    long last;
  }

  final int pid;
  final CpuTimeline timeline = new CpuTimeline();
  String name = "";

  /** Whether it may become a task or delay one, so that its whole timeline is needed. */
  boolean kept;

  /** How long it had been runnable when the trace ended. */
  long unfinished;

  private final Map<Integer, Use> priorities = new TreeMap<>();

  TracedThread(int pid) {
    this.pid = pid;
  }

  void sawPriority(int priority, long time) {
    Use use = priorities.computeIfAbsent(priority, unused -> new Use());
    use.first = use.count++ == 0 ? time : use.first;
    use.last = time;
    kept |= priority < FIRST_NORMAL;
  }

  long switches() {
    return priorities.values().stream().mapToLong(use -> use.count).sum();
  }

  /** Returns the priority that it mostly has. A set-up under a normal one does not count. */
  int priority() {
    long setUp = realTimeSince();
    return priorities.entrySet().stream()
        .filter(entry -> entry.getValue().last >= setUp)
        .max(Comparator.comparingLong(entry -> entry.getValue().count))
        .map(Map.Entry::getKey)
        .orElse(FIRST_NORMAL);
  }

  /** Returns when it first had a real-time priority, or −1. */
  long realTimeSince() {
    return priorities.entrySet().stream()
        .filter(entry -> entry.getKey() < FIRST_NORMAL)
        .mapToLong(entry -> entry.getValue().first)
        .min()
        .orElse(-1);
  }

  /** Returns the best priority that it ever has, as when it holds a lock. */
  int highestPriority() {
    return priorities.keySet().stream().findFirst().orElse(FIRST_NORMAL);
  }

  boolean isRealTime() {
    return priority() < FIRST_NORMAL;
  }

  boolean changesPriority(long from, long to) {
    return priorities.values().stream().filter(use -> use.last > from && use.first < to).count()
        > 1;
  }

  /** Returns a name that no other thread has. */
  String label() {
    return name + "-" + pid;
  }

  boolean isCalled(String wanted) {
    return Words.composed(wanted).equals(Words.composed(name))
        || (name.length() == NAME_LENGTH && wanted.startsWith(name) && !wanted.matches(".*-\\d+"))
        || wanted.equals(Integer.toString(pid))
        || wanted.equals(label());
  }
}
