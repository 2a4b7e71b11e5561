package org.stochrt.formats.linux;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Limits;

/** The threads of a trace, and the times for which a CPU's events are missing. */
final class Recording {
  static final int ANY_CPU = -1;

  /** Lines of several CPUs may be out of order by less. */
  private static final long DISORDER = 100_000_000;

  private static final long MICROSECOND = 1000;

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

  /** In a container, a line starts with the container's pid, and its fields hold the host's. */
  private final Map<Integer, Integer> hostPids = new HashMap<>();

  private long origin = -1;
  private long now;
  private long resolution = MICROSECOND;
  private long switches;
  private long losses;
  private boolean overwritten;

  /** Starts to follow the real-time threads, and those that the user named. */
  Recording(List<String> wanted) {
    this.wanted = wanted;
  }

  /** Moves on to the next event, of whatever kind. */
  void advance(long stamp, int cpu) {
    origin = origin < 0 ? stamp : origin;
    long time = stamp - origin;
    if (time < now - DISORDER || time > CpuTimeline.LONGEST || cpu >= CpuTimeline.MOST_CPUS) {
      throw new InputException(
          "the time jumps " + (time < now ? "back" : "by weeks, or the CPU is out of range"),
          "give one recording, in the order of time");
    }
    now = Math.max(0, time);
    resolution = stamp % MICROSECOND == 0 ? resolution : 1;
    Cpu state = cpus.computeIfAbsent(cpu, unused -> new Cpu());
    endLoss(state, now);
    state.first = state.first < 0 ? now : state.first;
    state.last = now;
  }

  private static void endLoss(Cpu cpu, long time) {
    if (cpu.losing) {
      cpu.gaps.add(Range.closed(Math.min(cpu.last, time), time));
      cpu.losing = false;
    }
  }

  /** Notes that a CPU has lost events since its last one. */
  void lose(int cpu) {
    losses++;
    if (cpu == ANY_CPU) {
      cpus.values().forEach(each -> each.losing = true);
    } else {
      cpus.computeIfAbsent(cpu, unused -> new Cpu()).losing = true;
    }
  }

  /** Notes that the buffers ran over, so that each CPU's events start at another time. */
  void overwrite() {
    overwritten = true;
  }

  void switchOut(int cpu, int pid, String name, int priority, CpuTimeline.@Nullable Mark state) {
    switches++;
    Cpu own = Objects.requireNonNull(cpus.get(cpu));
    if (pid != 0) {
      TracedThread thread = named(pid, name);
      thread.sawPriority(priority, now);
      thread.timeline.seenRunning(cpu, own.lastSwitch);
      thread.timeline.switchOut(now, cpu, state);
    }
    own.lastSwitch = now;
  }

  /** Notes the pid with which the lines of a thread start. */
  void alias(int leading, int pid) {
    if (leading > 0 && pid > 0 && (leading != pid || hostPids.containsKey(leading))) {
      hostPids.put(leading, pid);
    }
  }

  void switchIn(int cpu, int pid, String name) {
    Objects.requireNonNull(cpus.get(cpu)).running = pid;
    if (pid != 0) {
      TracedThread thread = named(pid, name);
      if (!thread.kept) {
        thread.timeline.clear();
      }
      thread.timeline.switchIn(now, cpu);
    }
  }

  void wake(int pid) {
    TracedThread thread = threads.get(pid);
    if (thread != null) {
      thread.timeline.wake(now);
    }
  }

  void call(int cpu, int leading, boolean yields) {
    int running = Objects.requireNonNull(cpus.get(cpu)).running;
    boolean foreign = hostPids.containsKey(leading) || !threads.containsKey(leading);
    int pid = foreign && running > 0 ? running : hostPids.getOrDefault(leading, leading);
    CpuTimeline timeline = thread(pid).timeline;
    timeline.seenRunning(cpu, lastSwitch(cpu));
    timeline.call(now, cpu, yields);
  }

  private long lastSwitch(int cpu) {
    return Objects.requireNonNull(cpus.get(cpu)).lastSwitch;
  }

  private TracedThread thread(int pid) {
    return threads.computeIfAbsent(pid, TracedThread::new);
  }

  private TracedThread named(int pid, String name) {
    TracedThread thread = thread(pid);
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
    for (TracedThread thread : threads.values()) {
      thread.unfinished = now - thread.timeline.runnableSince(this::lastSwitch).orElse(now);
      thread.timeline.close();
    }
    return threads.values().stream()
        .filter(thread -> thread.switches() > 0)
        .sorted(Comparator.comparingInt(thread -> thread.pid))
        .toList();
  }

  /** Returns the times in which some of a thread's events may be missing. */
  RangeSet<Long> gaps(TracedThread thread) {
    RangeSet<Long> gaps = TreeRangeSet.create();
    for (int number : thread.timeline.cpus(0, now + 1).keySet()) {
      Cpu cpu = Objects.requireNonNull(cpus.get(number));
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
    return thread.timeline.cpus(0, now + 1).keySet().stream()
        .anyMatch(
            cpu ->
                Objects.requireNonNull(cpus.get(cpu)).gaps.asRanges().stream()
                    .anyMatch(gap -> gap.lowerEndpoint() >= 0));
  }

  /** Returns the step of the time stamps. */
  long resolution() {
    return resolution;
  }

  long switches() {
    return switches;
  }

  long losses() {
    return losses;
  }

  boolean isOverwritten() {
    return overwritten;
  }
}
