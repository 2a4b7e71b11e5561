package org.stochrt.it;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;

/** A simulated schedule of one core in microseconds, written as Linux's tracers would. */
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
  }

  private record Turn(String task, long from, long to) {}

  private record Printed(long time, int order, String text) {}

  final Map<String, List<Truth>> jobs = new LinkedHashMap<>();
  private final List<Turn> turns = new ArrayList<>();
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
  }

  @Override
  public void ran(Task task, long job, int core, long from, long to) {
    turns.add(new Turn(task.name(), from, to));
  }

  @Override
  public void ended(Task task, long job, long time, boolean aborted) {
    of(task.name()).get((int) job).finish = time;
  }

  /**
   * Returns the trace.
   *
   * @param wakeUp the name of the wake-up event, or the empty string for none
   * @param drift by how much the trace's clock runs fast
   */
  String write(Tool tool, String wakeUp, boolean calls, double drift) {
    List<Printed> lines = new ArrayList<>();
    Map<String, Set<Long>> sleeps = new HashMap<>();
    for (String name : names) {
      Set<Long> own = sleeps.computeIfAbsent(name, unused -> new HashSet<>());
      long before = -1;
      for (Truth job : of(name)) {
        if (job.release > before) {
          own.add(before);
          if (!wakeUp.isEmpty()) {
            lines.add(new Printed(job.release, 2, "\0" + wakeUp + "\0" + wake(tool, name)));
          }
        }
        if (calls && job.finish < Long.MAX_VALUE) {
          lines.add(new Printed(job.finish, 0, name + "\0call\0"));
        }
        before = job.finish;
      }
      own.add(before);
    }
    for (int i = 0; i < turns.size(); i++) {
      Turn turn = turns.get(i);
      if (i == 0 || turns.get(i - 1).to < turn.from) {
        lines.add(new Printed(turn.from, 3, change(tool, "", false, turn.task)));
      }
      String next =
          i + 1 < turns.size() && turns.get(i + 1).from == turn.to ? turns.get(i + 1).task : "";
      boolean sleeping = Objects.requireNonNull(sleeps.get(turn.task)).contains(turn.to);
      if (!next.equals(turn.task)) {
        lines.add(new Printed(turn.to, 3, change(tool, turn.task, sleeping, next)));
      }
    }
    lines.sort(Comparator.comparingLong(Printed::time).thenComparingInt(Printed::order));
    return lines.stream().map(line -> print(tool, line, drift)).collect(Collectors.joining());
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
    return from
        + "\0sched_switch\0"
        + thread(tool, "prev_", from)
        + (isCompact(tool) ? " " : " prev_state=")
        + state
        + " "
        + thread(tool, "next_", to);
  }

  private String print(Tool tool, Printed line, double drift) {
    String[] parts = line.text.split("\0", -1);
    boolean perf = tool == Tool.PERF || tool == Tool.COMPACT_PERF;
    String event =
        switch (parts[1].equals("call") ? tool : Tool.OLD_FTRACE) {
          case PERF, COMPACT_PERF -> "syscalls:sys_enter_clock_nanosleep: which_clock: 0x1";
          case TRACE_CMD, RAW_TRACE_CMD -> "sys_enter_clock_nanosleep: which_clock: 0x1";
          default ->
              parts[1].equals("call")
                  ? "sys_clock_nanosleep(which_clock: 1, flags: 1)"
                  : (perf ? "    sched:" : "") + parts[1] + ": " + parts[2];
        };
    int pid = pid(parts[0]);
    String start =
        switch (tool) {
          case FTRACE -> "   <...>-" + pid + "  [001] dNh3.";
          case SYSTRACE -> parts[0] + "-" + pid + " (-----) [001] d..3";
          case PERF, COMPACT_PERF -> "  " + parts[0] + "  " + pid + " [001]";
          default -> "  " + parts[0] + "-" + pid + "  [001]";
        };
    long micros = 77_000_000 + Math.round(line.time * (1 + drift));
    return start + "  " + BigDecimal.valueOf(micros, 6) + ": " + event + "\n";
  }
}
