package org.stochrt.formats.recording;

import static org.stochrt.formats.recording.Recording.FIRST_NORMAL;

import com.google.common.base.Suppliers;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.stochrt.formats.text.Words;

/** One pid of a trace. Priorities are the kernel's own numbers, of which the lowest wins. */
final class TracedThread {
  private static final Pattern KERNEL =
      Pattern.compile(
          "(?:migration|ksoftirqd|ktimers|ktimersoftd|irq|irq_work|kworker|watchdog|idle_inject|cpuhp|posixcputmr|rcu[a-z]*)/.*|rcu_\\w+|sugov:\\d+|watchdogd|psimon");

  /** The kernel cuts names to this length. */
  private static final int NAME_LENGTH = 15;

  /** How often and when the thread left a CPU with one priority. */
  private static final class Use {
    long count;
    long first;
    long last;
  }

  final int pid;
  final ThreadTimeline timeline = new ThreadTimeline();
  String name = "";

  /** What the recording states of its jobs, if it is a callback or the like. */
  Optional<Activity> activity = Optional.empty();

  /** Whether it may become a task or delay one, so that its whole timeline is needed. */
  boolean kept;

  /** The priorities that locks lent it, and when it ran at one in its lender's place. */
  final Set<Integer> borrowed = new HashSet<>();

  final RangeSet<Long> standsIn = TreeRangeSet.create();

  /** When its priority was seen to change, and to what. */
  private final LongColumn changes = new LongColumn();

  private final LongColumn levels = new LongColumn();
  private final Supplier<Long> firstRealTime = Suppliers.memoize(this::realTimeSince);
  private final Supplier<Integer> usual = Suppliers.memoize(this::usualPriority);

  private final Map<Integer, Use> priorities = new TreeMap<>();

  TracedThread(int pid) {
    this.pid = pid;
  }

  /** Notes the priority with which it leaves a CPU. */
  void leftWith(int priority, long time) {
    Use use = priorities.computeIfAbsent(priority, unused -> new Use());
    use.first = use.count++ == 0 ? time : use.first;
    use.last = time;
    has(priority, time);
  }

  void has(int priority, long time) {
    kept |= priority < FIRST_NORMAL;
    if (levels.size() == 0 || priority != latestPriority()) {
      changes.add(time);
      levels.add(priority);
    }
  }

  int latestPriority() {
    return levels.size() == 0 ? FIRST_NORMAL : (int) levels.get(levels.size() - 1);
  }

  long switches() {
    return priorities.values().stream().mapToLong(use -> use.count).sum();
  }

  /** Returns the priority that it mostly has. A set-up under a normal one does not count. */
  int priority() {
    return activity.isPresent() ? activity.get().rank : usual.get();
  }

  private int usualPriority() {
    return priorities.entrySet().stream()
        .filter(entry -> entry.getValue().last >= firstRealTime.get())
        .max(Comparator.comparingLong(entry -> entry.getValue().count))
        .map(Map.Entry::getKey)
        .orElse(latestPriority());
  }

  /** Returns until when it was being set up under a normal priority, or −1. */
  long setUp() {
    return isRealTime() && activity.isEmpty() ? firstRealTime.get() : -1;
  }

  private long realTimeSince() {
    return priorities.entrySet().stream()
        .filter(entry -> entry.getKey() < FIRST_NORMAL)
        .mapToLong(entry -> entry.getValue().first)
        .min()
        .orElse(-1);
  }

  private IntStream priorities(long from, long to) {
    return IntStream.range(
            Math.max(0, changes.countBelow(from + 1) - 1), changes.countBelow(to + 1))
        .map(change -> (int) levels.get(change));
  }

  int bestPriority(long from, long to) {
    return priorities(from, to).min().orElse(FIRST_NORMAL);
  }

  /** Returns its priorities between two times, less those that were lent. */
  IntStream ownPriorities(long from, long to) {
    return priorities(from, to)
        .filter(priority -> !borrowed.contains(priority) && activity.isEmpty());
  }

  /**
   * Returns whether it is the kernel's own. The one that moves a traced thread is seen only to
   * start.
   */
  boolean isKernel() {
    return activity.isEmpty()
        && (KERNEL.matcher(name).matches() || (switches() == 0 && latestPriority() == 0));
  }

  boolean isRealTime() {
    return activity.isPresent() || priority() < FIRST_NORMAL;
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
