package org.stochrt.it;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.distribution.TaskTimes;

/** A simulated schedule in microseconds, written as Linux's tracers would. */
final class KernelText implements ScheduleTracer.Listener {
  enum Tool {
    FTRACE,
    OLD_FTRACE,
    SYSTRACE,
    TRACE_CMD,
    RAW_TRACE_CMD,
    PERF,
    COMPACT_PERF
  }

  /** What the simulator did with a job. */
  static final class Truth {
    long nominal;
    long release;
    long execution;
    long finish = Long.MAX_VALUE;
    boolean dropped;
  }

  private record Turn(String task, int cpu, long from, long to) {}

  private record Sleep(String task, long from, long to) {}

  private record Printed(
      long time,
      int order,
      int cpu,
      String current,
      boolean interrupt,
      String event,
      String fields) {}

  private final Map<String, List<Truth>> jobs = new LinkedHashMap<>();
  private final List<Turn> turns = new ArrayList<>();
  private final List<Sleep> sleeps = new ArrayList<>();

  /** Who woke a task at a time: the sender of a signal, or the job that it joined. */
  private final Map<List<Object>, String> wakers = new HashMap<>();

  private final Map<String, String> senders = new HashMap<>();
  private final Set<String> locking = new HashSet<>();
  private final List<String> names;
  private final long horizon;

  /** Follows some tasks, of which the first is the highest. */
  KernelText(List<String> names, long horizon) {
    this.names = names;
    this.horizon = horizon;
    names.forEach(name -> jobs.put(name, new ArrayList<>()));
  }

  List<Truth> of(String task) {
    return Objects.requireNonNull(jobs.get(task));
  }

  @Override
  public boolean proceed(long now) {
    return now < horizon;
  }

  @Override
  public void released(
      Task task, long job, long nominal, long release, long deadline, long execution) {
    var truth = new Truth();
    truth.nominal = nominal;
    truth.release = release;
    truth.execution = execution;
    of(task.name()).add(truth);
    if (TaskTimes.named(task, Step.Kind.LOCK).findAny().isPresent()) {
      locking.add(task.name());
    }
  }

  @Override
  public void ran(Task task, long job, int core, long from, long to) {
    turns.add(new Turn(task.name(), 1 + core + (task.core().equals("b") ? 1 : 0), from, to));
  }

  @Override
  public void slept(Task task, long job, long from, long to) {
    // Two joins in a row are one sleep.
    Optional<Sleep> before =
        sleeps.stream()
            .skip(Math.max(0, sleeps.size() - 50))
            .filter(sleep -> sleep.task.equals(task.name()) && sleep.to == from)
            .findAny();
    before.ifPresent(sleeps::remove);
    sleeps.add(new Sleep(task.name(), before.map(Sleep::from).orElse(from), to));
  }

  @Override
  public void signalled(Task task, long job, Task target, long targetJob, long time) {
    wakers.put(List.of(target.name(), time), task.name());
    senders.put(target.name(), task.name());
  }

  @Override
  public void ended(Task task, long job, long time, boolean aborted) {
    of(task.name()).get((int) job).finish = time;
    of(task.name()).get((int) job).dropped = aborted;
    Optional.ofNullable(senders.get(task.name()))
        .ifPresent(sender -> wakers.put(List.of(sender, time), task.name()));
  }

  /**
   * Returns the trace.
   *
   * @param wakeUp the name of the wake-up event, or the empty string for none
   * @param drift by how much the trace's clock runs fast
   */
  String write(Tool tool, String wakeUp, boolean calls, double drift) {
    Map<String, NavigableMap<Long, Turn>> byTask = new HashMap<>();
    Map<Integer, NavigableMap<Long, Turn>> byCpu = new HashMap<>();
    for (Turn turn : turns) {
      byTask.computeIfAbsent(turn.task, key -> new TreeMap<>()).put(turn.from, turn);
      byCpu.computeIfAbsent(turn.cpu, key -> new TreeMap<>()).put(turn.from, turn);
    }
    ToIntBiFunction<String, Long> cpuOf =
        (task, time) ->
            Objects.requireNonNullElse(
                    byTask.get(task).lowerEntry(time), byTask.get(task).firstEntry())
                .getValue()
                .cpu;
    List<Sleep> all = new ArrayList<>(sleeps);
    List<Printed> lines = new ArrayList<>();
    for (String name : names) {
      long before = -1;
      for (Truth job : of(name).stream().filter(job -> !job.dropped).toList()) {
        if (job.release > before) {
          all.add(new Sleep(name, before, job.release));
        }
        if (calls && job.finish < Long.MAX_VALUE && !senders.containsKey(name)) {
          lines.add(
              new Printed(
                  job.finish, 0, cpuOf.applyAsInt(name, job.finish), name, false, "call", ""));
        }
        before = job.finish;
      }
      all.add(new Sleep(name, before, Long.MAX_VALUE));
    }
    byCpu
        .values()
        .forEach(
            own ->
                own.values().forEach(turn -> block(turn, own, byTask.get(turn.task), all, lines)));
    Set<List<Object>> asleep = new HashSet<>();
    for (Sleep sleep : all) {
      asleep.add(List.of(sleep.task, sleep.from));
      String waker = wakers.get(List.of(sleep.task, sleep.to));
      int own = cpuOf.applyAsInt(sleep.task, sleep.to);
      // Only sched_waking shows a waker on another CPU.
      boolean shown =
          waker != null
              && (wakeUp.equals("sched_waking") || cpuOf.applyAsInt(waker, sleep.to) == own);
      int cpu = shown ? cpuOf.applyAsInt(waker, sleep.to) : own;
      String current =
          Optional.ofNullable(byCpu.get(cpu).lowerEntry(sleep.to))
              .map(Map.Entry::getValue)
              .filter(turn -> turn.to >= sleep.to)
              .map(Turn::task)
              .orElse("");
      if (!wakeUp.isEmpty() && sleep.to < horizon) {
        lines.add(new Printed(sleep.to, 2, cpu, current, !shown, wakeUp, wake(tool, sleep.task)));
      }
    }
    byCpu.forEach(
        (cpu, own) -> {
          for (Turn turn : own.values()) {
            if (Optional.ofNullable(own.lowerEntry(turn.from)).stream()
                .allMatch(last -> last.getValue().to < turn.from)) {
              lines.add(
                  new Printed(
                      turn.from,
                      4,
                      cpu,
                      "",
                      false,
                      "sched_switch",
                      change(tool, "", false, turn.task)));
            }
            String next = own.containsKey(turn.to) ? own.get(turn.to).task : "";
            if (!next.equals(turn.task)) {
              lines.add(
                  new Printed(
                      turn.to,
                      3,
                      cpu,
                      turn.task,
                      false,
                      "sched_switch",
                      change(tool, turn.task, asleep.contains(List.of(turn.task, turn.to)), next)));
            }
          }
        });
    return lines.stream()
        .filter(line -> line.time < horizon - 30_000)
        .sorted(Comparator.comparingLong(Printed::time).thenComparingInt(Printed::order))
        .map(line -> print(tool, line, drift))
        .collect(Collectors.joining());
  }

  /** An unfinished job that gives way to a lower one without a sleep waits for that one's lock. */
  private void block(
      Turn turn,
      NavigableMap<Long, Turn> onCpu,
      NavigableMap<Long, Turn> own,
      List<Sleep> all,
      List<Printed> lines) {
    Turn next = onCpu.get(turn.to);
    Long resumed = own.higherKey(turn.to);
    if (next == null
        || resumed == null
        || priority(next.task) <= priority(turn.task)
        || !locking.contains(turn.task)
        || of(turn.task).stream().anyMatch(job -> job.finish == turn.to)) {
      return;
    }
    all.add(new Sleep(turn.task, turn.to, resumed));
    wakers.put(List.of(turn.task, resumed), next.task);
    String holder = "comm=" + next.task + " pid=" + pid(next.task) + " oldprio=%d newprio=%d";
    lines.add(
        new Printed(
            turn.to,
            1,
            turn.cpu,
            turn.task,
            false,
            "sched_pi_setprio",
            holder.formatted(priority(next.task), priority(turn.task))));
    lines.add(
        new Printed(
            resumed,
            1,
            turn.cpu,
            next.task,
            false,
            "sched_pi_setprio",
            holder.formatted(priority(turn.task), priority(next.task))));
  }

  private int pid(String name) {
    return name.isEmpty() ? 0 : 100 + names.indexOf(name);
  }

  private int priority(String name) {
    return name.isEmpty() ? 120 : 10 + names.indexOf(name);
  }

  private static boolean isCompact(Tool tool) {
    return tool == Tool.TRACE_CMD || tool == Tool.COMPACT_PERF;
  }

  private String thread(Tool tool, String prefix, String name) {
    String shown = name.isEmpty() ? "swapper/1" : name;
    return isCompact(tool)
        ? shown + ":" + pid(name) + " [" + priority(name) + "]"
        : String.join(
            " " + prefix, prefix + "comm=" + shown, "pid=" + pid(name), "prio=" + priority(name));
  }

  private String wake(Tool tool, String name) {
    return thread(tool, "", name) + (isCompact(tool) ? " CPU:001" : " target_cpu=001");
  }

  private String change(Tool tool, String from, boolean sleeps, String to) {
    String state =
        tool == Tool.RAW_TRACE_CMD ? (sleeps ? "1" : "4096") : (sleeps ? "S ==>" : "R+ ==>");
    return thread(tool, "prev_", from)
        + (isCompact(tool) ? " " : " prev_state=")
        + state
        + " "
        + thread(tool, "next_", to);
  }

  private String print(Tool tool, Printed line, double drift) {
    boolean perf = tool == Tool.PERF || tool == Tool.COMPACT_PERF;
    String event =
        switch (line.event.equals("call") ? tool : Tool.OLD_FTRACE) {
          case PERF, COMPACT_PERF -> "syscalls:sys_enter_clock_nanosleep: which_clock: 0x1";
          case TRACE_CMD, RAW_TRACE_CMD -> "sys_enter_clock_nanosleep: which_clock: 0x1";
          default ->
              line.event.equals("call")
                  ? "sys_clock_nanosleep(which_clock: 1, flags: 1)"
                  : (perf ? "    sched:" : "") + line.event + ": " + line.fields;
        };
    int pid = pid(line.current);
    String cpu = "[00" + line.cpu + "]";
    String start =
        switch (tool) {
          case FTRACE -> "   <...>-" + pid + "  " + cpu + (line.interrupt ? " dNh3." : " d..2.");
          case SYSTRACE ->
              line.current + "-" + pid + " (-----) " + cpu + (line.interrupt ? " d.h3" : " d..3");
          case PERF, COMPACT_PERF -> "  " + line.current + "  " + pid + " " + cpu;
          default -> "  " + line.current + "-" + pid + "  " + cpu;
        };
    return start
        + "  "
        + BigDecimal.valueOf(77_000_000 + Math.round(line.time * (1 + drift)), 6)
        + ": "
        + event
        + "\n";
  }
}
