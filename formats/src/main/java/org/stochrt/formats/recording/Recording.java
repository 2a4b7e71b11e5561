package org.stochrt.formats.recording;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Limits;

/**
 * The few events to which every kind of recording comes down: a thread ran, slept, woke and by
 * whom, or ended a job. Of priorities the lowest number wins, as in Linux.
 */
public final class Recording {
  /** For a loss whose CPU is not known. */
  public static final int ANY_CPU = -1;

  /** The priority of a thread with a reservation. */
  public static final int DEADLINE = -1;

  /** The best priority that is not real-time. */
  public static final int FIRST_NORMAL = 100;

  /** Lines of several CPUs may be out of order by less. */
  private static final long DISORDER = 100_000_000;

  private static final long MICROSECOND = 1000;

  /** Why a thread leaves its CPU. */
  public enum State {
    PREEMPTED,
    /** It is real-time, and gave way to a lower one. */
    THROTTLED,
    ASLEEP,
    /** No signal ends its sleep, as on a disk. */
    BLOCKED,
    GONE
  }

  private static final class Cpu {
    final RangeSet<Long> gaps = TreeRangeSet.create();
    long first = -1;
    long last = -1;
    long lastSwitch = -1;
    int running;
    boolean losing;
  }

  private final List<String> wanted;
  private final Map<Integer, TracedThread> threads = new HashMap<>();
  private final Map<Integer, Cpu> cpus = new HashMap<>();
  private long origin = -1;
  private long now;
  private long resolution = MICROSECOND;
  private boolean overwritten;

  /** Starts to follow the real-time threads, and those that the user named. */
  public Recording(List<String> wanted) {
    this.wanted = wanted;
  }

  /** Moves on to the next event, of whatever kind. Its stamp is in nanoseconds. */
  public void advance(long stamp, int cpu) {
    origin = origin < 0 ? stamp : origin;
    long time = stamp - origin;
    if (time < now - DISORDER || time > Turns.LONGEST || cpu >= Turns.MOST_CPUS) {
      throw new InputException(
          "the time jumps " + (time < now ? "back" : "by weeks, or the CPU is out of range"),
          "give one recording, in the order of time");
    }
    now = Math.max(0, time);
    resolution = stamp % MICROSECOND == 0 ? resolution : 1;
    Cpu state = cpu(cpu);
    endLoss(state, now);
    state.first = state.first < 0 ? now : state.first;
    state.last = now;
  }

  private Cpu cpu(int number) {
    return cpus.computeIfAbsent(number, unused -> new Cpu());
  }

  private static void endLoss(Cpu cpu, long time) {
    if (cpu.losing) {
      cpu.gaps.add(Range.closed(Math.min(cpu.last, time), time));
      cpu.losing = false;
    }
  }

  /** Notes that a CPU has lost events since its last one. */
  public void lose(int cpu) {
    (cpu == ANY_CPU ? cpus.values() : List.of(cpu(cpu))).forEach(each -> each.losing = true);
  }

  /** Notes that the buffers ran over, so that each CPU's events start at another time. */
  public void overwrite() {
    overwritten = true;
  }

  /** Notes that a thread leaves a CPU. The pid of the idle one is 0. */
  public void switchOut(int cpu, int pid, String name, int priority, State state) {
    Cpu own = cpu(cpu);
    if (pid != 0) {
      TracedThread thread = named(pid, name);
      thread.leftWith(priority, now);
      thread.timeline.seenRunning(cpu, own.lastSwitch);
      thread.timeline.switchOut(now, cpu, state);
    }
    own.lastSwitch = now;
  }

  /** Notes that a thread gets a CPU. */
  public void switchIn(int cpu, int pid, String name, int priority) {
    cpu(cpu).running = pid;
    if (pid != 0) {
      TracedThread thread = named(pid, name);
      thread.has(priority, now);
      if (!thread.kept) {
        thread.timeline.clear();
      }
      thread.timeline.switchIn(now, cpu);
    }
  }

  /** Does the same for a thread that is known, unless a switch has shown it already. */
  public void resume(int cpu, int pid) {
    TracedThread thread = threads.get(pid);
    if (thread != null && !thread.timeline.isRunning()) {
      switchIn(cpu, pid, thread.name, thread.latestPriority());
    }
  }

  /** Notes that a thread's priority changes, as when a lock lends it another. */
  public void reprioritize(int pid, int priority) {
    Optional.ofNullable(threads.get(pid)).ifPresent(thread -> thread.has(priority, now));
  }

  /** Notes a wake-up as it begins, or as it is done. */
  public void wake(int pid, Waker waker, boolean begins) {
    TracedThread thread = threads.get(pid);
    if (thread != null) {
      thread.timeline.wake(now, waker, begins);
    }
  }

  /** Notes that a thread ends a job. A yield does so only in one with a reservation. */
  public void endJob(int cpu, int pid, boolean yields) {
    TracedThread thread = threads.computeIfAbsent(pid, TracedThread::new);
    if (!yields || thread.latestPriority() == DEADLINE) {
      thread.timeline.seenRunning(cpu, cpu(cpu).lastSwitch);
      thread.timeline.endJob(now, cpu, yields);
    }
  }

  /** Returns the pid that a CPU last switched to. */
  public int running(int cpu) {
    return cpu(cpu).running;
  }

  /** Returns the name of a thread that has been seen. */
  public Optional<String> name(int pid) {
    return Optional.ofNullable(threads.get(pid)).map(thread -> thread.name);
  }

  private TracedThread named(int pid, String name) {
    TracedThread thread = threads.computeIfAbsent(pid, TracedThread::new);
    if (!thread.name.equals(name)) {
      thread.name = name;
      thread.kept |= wanted.stream().anyMatch(thread::isCalled);
      Limits.THREADS.check(threads.size(), Place.NOWHERE);
    }
    return thread;
  }

  /** Ends the recording, and returns the threads that ran, by pid. */
  List<TracedThread> finish() {
    cpus.values().forEach(cpu -> endLoss(cpu, now + 1));
    threads
        .values()
        .forEach(
            thread -> thread.timeline.finish(now, cpu -> cpu(cpu).lastSwitch, !thread.isKernel()));
    return threads.values().stream()
        .filter(thread -> thread.timeline.turns.size() > 0)
        .sorted(Comparator.comparingInt(thread -> thread.pid))
        .toList();
  }

  /** Returns the times in which some of a thread's events may be missing. */
  RangeSet<Long> gaps(TracedThread thread) {
    RangeSet<Long> gaps = TreeRangeSet.create();
    for (int number : thread.timeline.turns.cpus(0, now + 1).keySet()) {
      Cpu cpu = cpu(number);
      gaps.addAll(cpu.gaps);
      // Unless the trace says so, a CPU that starts very late was only idle or filtered out.
      if (overwritten || cpu.first < now / 2) {
        gaps.add(Range.lessThan(cpu.first));
      }
    }
    return gaps;
  }

  /** Returns whether a CPU that a thread used has lost events since its first. */
  boolean hasLostEvents(TracedThread thread) {
    return gaps(thread).asRanges().stream()
        .anyMatch(gap -> gap.hasLowerBound() && gap.lowerEndpoint() >= 0);
  }

  List<String> wanted() {
    return wanted;
  }

  /** Returns the stamp of the first event. */
  long origin() {
    return origin;
  }

  /** Returns the time from the first event to the last. */
  long length() {
    return now;
  }

  /** Returns the step of the time stamps. */
  long resolution() {
    return resolution;
  }

  /** Returns whether the buffers ran over. */
  public boolean isOverwritten() {
    return overwritten;
  }
}
