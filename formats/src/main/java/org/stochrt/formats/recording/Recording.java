package org.stochrt.formats.recording;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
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

  /** No real thread has a pid from here on. */
  private static final int FIRST_DECLARED = 1 << 23;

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
  private final Map<Integer, String> cpuNames = new HashMap<>();
  private final BitSet pooled = new BitSet();
  private int declared;

  /** Starts to follow the real-time threads, and those that the user named. */
  public Recording(List<String> wanted) {
    this.wanted = wanted;
  }

  /**
   * Moves on to the next event, of whatever kind and perhaps of no CPU. Its stamp is in
   * nanoseconds.
   */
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
    if (cpu == ANY_CPU) {
      return;
    }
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

  /**
   * Adds a task whose jobs the recording states, and returns its pid. The size is as in {@link
   * Activity}.
   */
  public int declare(String name, Activity.Kind kind, long size) {
    TracedThread thread = named(FIRST_DECLARED + declared++, name);
    thread.activity = Optional.of(new Activity(kind, size));
    thread.has(0, now);
    return thread.pid;
  }

  private TracedThread thread(int pid) {
    return requireNonNull(threads.get(pid));
  }

  private Activity activity(int pid) {
    return thread(pid).activity.orElseThrow();
  }

  /** Notes a release of such a task, by another or else by 0. */
  public void release(int pid, int sender, long key) {
    activity(pid).release(now, sender, key);
  }

  /** Gives its last release the key by which a start will name it. */
  public void keyRelease(int pid, long key) {
    LongColumn keys = activity(pid).releaseKeys;
    keys.set(keys.size() - 1, key);
  }

  /** Notes a release that is refused. Some writers have told of it already. */
  public void refuse(int pid, int sender) {
    Activity own = activity(pid);
    int last = own.releases.size() - 1;
    if (last < 0 || own.releases.get(last) != now || own.refused.get(last)) {
      own.release(now, sender, Activity.NO_KEY);
    }
    own.refused.set(own.releases.size() - 1);
  }

  /** Notes that one of its jobs starts, and returns true unless another is under way. */
  public boolean startJob(int cpu, int pid, long key) {
    Activity own = activity(pid);
    if (own.isUnderWay()) {
      own.broken++;
      return false;
    }
    own.starts.add(now);
    own.startKeys.add(key);
    resume(cpu, pid);
    return true;
  }

  /**
   * Ends the job that is under way, if one is. Unless its end was seen, that counts as a fault of
   * the recording.
   */
  public void stopJob(int cpu, int pid, boolean seen) {
    Activity own = activity(pid);
    if (own.isUnderWay()) {
      own.broken += seen ? 0 : 1;
      own.ends.add(now);
      resume(cpu, pid);
      thread(pid).timeline.endJob(now, cpu, false);
    }
    pause(cpu, pid, State.ASLEEP);
  }

  /** Takes a thread off its CPU, if it has one. */
  public void pause(int cpu, int pid, State state) {
    TracedThread thread = thread(pid);
    if (thread.timeline.isRunning()) {
      switchOut(cpu, pid, thread.name, thread.latestPriority(), state);
      cpu(cpu).running = 0;
    }
  }

  /** Gives a CPU to a thread that is no task, but is worth naming. */
  public void disturb(int cpu, int pid, String name) {
    named(pid, name).kept = true;
    switchIn(cpu, pid, name, FIRST_NORMAL);
  }

  /** Returns the CPU that runs a thread. */
  public OptionalInt cpuOf(int pid) {
    return cpus.entrySet().stream()
        .filter(cpu -> cpu.getValue().running == pid)
        .mapToInt(Map.Entry::getKey)
        .findAny();
  }

  /** Gives a CPU a label in place of its number. */
  public void nameCpu(int cpu, String name) {
    cpuNames.put(cpu, name);
  }

  String cpuName(int cpu) {
    return cpuNames.getOrDefault(cpu, Integer.toString(cpu));
  }

  /** Notes that a CPU is one of the threads of a multi-threaded executor. */
  public void pool(int cpu) {
    pooled.set(cpu);
  }

  boolean isPooled(int cpu) {
    return pooled.get(cpu);
  }

  long lastEvent(int cpu) {
    return cpu(cpu).last;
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
