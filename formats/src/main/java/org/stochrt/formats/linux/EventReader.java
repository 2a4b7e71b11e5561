package org.stochrt.formats.linux;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stochrt.formats.recording.Recording;
import org.stochrt.formats.recording.Waker;

/** Passes the scheduler's events on to a recording, whichever tool printed them. */
final class EventReader {
  private static final Pattern LOST =
      Pattern.compile(
          "(?:CPU: ?(\\d{1,4}) )?\\[(?:LOST (?:\\d+ )?EVENTS|(?:\\d+ )?EVENTS DROPPED)]");
  private static final Pattern ENTRIES =
      Pattern.compile("entries-in-buffer/entries-written: (\\d+)/(\\d+)");

  /** These threads do the work of interrupts. */
  private static final List<String> HANDLERS =
      List.of("ktimers/", "ktimersoftd/", "ksoftirqd/", "irq/");

  /** The bits of a numbered state. Those above them all stand for a preemption. */
  private static final int STATE = 0xff;

  private static final int UNINTERRUPTIBLE = 2;
  private static final int DEAD = 16 | 32 | 64;
  private static final int NO_LOAD = 1024;

  private final Recording recording;

  /** In a container, a line starts with the container's pid, and its fields hold the host's. */
  private final Map<Integer, Integer> hostPids = new HashMap<>();

  long switches;
  long losses;

  /** The number of scheduler events that could not be read, and the line of the first. */
  long damaged;

  long firstDamaged;

  /** Whether the time stamps name no unit. */
  boolean wholeStamps;

  EventReader(Recording recording) {
    this.recording = recording;
  }

  void read(long number, String text) {
    EventLine line = text.startsWith("#") ? null : EventLine.parse(text);
    if (line == null) {
      remark(number, text);
      return;
    }
    if (line.is("PERF_RECORD_LOST")) {
      losses++;
      recording.lose(line.cpu);
    }
    recording.advance(line.stamp, line.cpu);
    wholeStamps |= line.wholeStamp;
    try {
      if (line.is("sched_switch")) {
        switched(line);
      } else if (line.is("sched_wakeup") || line.is("sched_waking")) {
        woke(line);
      } else if (line.is("sched_pi_setprio")) {
        reprioritized(line);
      } else if (line.is("PERF_RECORD_SWITCH") && line.text.startsWith("IN", line.fields())) {
        recording.resume(line.cpu, hostPids.getOrDefault(line.pid(), line.pid()));
      } else if (line.startsWith("sys_")) {
        called(line);
      }
    } catch (NumberFormatException e) {
      damage(number, line.cpu);
    }
  }

  private void remark(long number, String text) {
    Matcher lost = LOST.matcher(text);
    Matcher entries = ENTRIES.matcher(text);
    if (lost.find()) {
      losses++;
      recording.lose(lost.group(1) == null ? Recording.ANY_CPU : Integer.parseInt(lost.group(1)));
    } else if (text.contains("buffer started ####")
        || (entries.find() && !entries.group(1).equals(entries.group(2)))) {
      recording.overwrite();
    } else if (!text.startsWith("#") && text.contains(" prev_pid=")) {
      damage(number, Recording.ANY_CPU);
    }
  }

  private void damage(long number, int cpu) {
    firstDamaged = damaged++ == 0 ? number : firstDamaged;
    recording.lose(cpu);
  }

  private record Side(String name, int pid, int priority) {}

  private void switched(EventLine line) {
    int from = line.fields();
    Side previous;
    Side next;
    int state;
    if (line.text.startsWith("prev_comm=", from)) {
      state = after(line, " prev_state=", from);
      previous = keyed(line, from + "prev_comm=".length(), " prev_pid=", " prev_prio=");
      next = keyed(line, after(line, " next_comm=", state), " next_pid=", " next_prio=");
    } else {
      int arrow = after(line, " ==> ", from);
      int close = line.text.lastIndexOf(']', arrow - 1);
      state = close + 2;
      previous = compact(line, from, close);
      next = compact(line, arrow, line.text.lastIndexOf(']'));
    }
    Recording.State why = state(line, state);
    boolean throttled =
        why == Recording.State.PREEMPTED
            && previous.priority != Recording.DEADLINE
            && previous.priority < Math.min(Recording.FIRST_NORMAL, next.priority);
    int leading = line.pid();
    if (leading > 0
        && previous.pid > 0
        && (leading != previous.pid || hostPids.containsKey(leading))) {
      hostPids.put(leading, previous.pid);
    }
    switches++;
    recording.switchOut(
        line.cpu,
        previous.pid,
        previous.name,
        previous.priority,
        throttled ? Recording.State.THROTTLED : why);
    recording.switchIn(line.cpu, next.pid, next.name, next.priority);
  }

  private static Side keyed(EventLine line, int name, String pidKey, String priorityKey) {
    int pid = after(line, pidKey, name);
    return new Side(
        line.text.substring(name, pid - pidKey.length()),
        line.number(pid),
        line.number(after(line, priorityKey, pid)));
  }

  /** Reads {@code name:pid [priority]} from its end, since the name may hold anything. */
  private static Side compact(EventLine line, int name, int close) {
    int open = line.text.lastIndexOf('[', close);
    int colon = line.text.lastIndexOf(':', open);
    if (colon < name) {
      throw new NumberFormatException("no pid");
    }
    // Some versions print the −1 of SCHED_DEADLINE without its sign.
    boolean unsigned = line.text.startsWith("4294967295", open + 1);
    return new Side(
        line.text.substring(name, colon),
        line.number(colon + 1),
        unsigned ? Recording.DEADLINE : line.number(open + 1));
  }

  private static int after(EventLine line, String key, int from) {
    int at = line.text.indexOf(key, from);
    if (at < 0) {
      throw new NumberFormatException("no" + key);
    }
    return at + key.length();
  }

  private static Recording.State state(EventLine line, int at) {
    if (EventLine.isDigit(line.at(at))) {
      int bits = line.number(at);
      if ((bits & STATE) == 0) {
        return Recording.State.PREEMPTED;
      }
      if ((bits & DEAD) != 0) {
        return Recording.State.GONE;
      }
      return (bits & (UNINTERRUPTIBLE | NO_LOAD)) == UNINTERRUPTIBLE
          ? Recording.State.BLOCKED
          : Recording.State.ASLEEP;
    }
    if (line.at(at) == 'R' || line.at(at + 1) == '+') {
      return Recording.State.PREEMPTED;
    }
    return switch (line.at(at)) {
      case 'X', 'Z', 'x' -> Recording.State.GONE;
      case 'D' ->
          line.text.startsWith("D|N", at) ? Recording.State.ASLEEP : Recording.State.BLOCKED;
      default -> Recording.State.ASLEEP;
    };
  }

  private void woke(EventLine line) {
    int from = line.fields();
    recording.wake(
        line.text.startsWith("comm=", from) && line.text.indexOf(" pid=", from) >= 0
            ? line.number(line.text.lastIndexOf(" pid=") + " pid=".length())
            : compact(line, from, line.text.lastIndexOf(']')).pid,
        waker(line),
        line.is("sched_waking"));
  }

  /** Only sched_waking surely runs in the waker's context, and only the flags tell an interrupt. */
  private Waker waker(EventLine line) {
    int pid = current(line);
    boolean handler =
        recording
            .name(pid)
            .filter(name -> HANDLERS.stream().anyMatch(name::startsWith))
            .isPresent();
    if (handler || pid == 0 || line.isInInterrupt()) {
      return new Waker(
          handler || line.is("sched_waking") ? Waker.Kind.INTERRUPT : Waker.Kind.ANY_OTHER_CPU, 0);
    }
    return new Waker(line.hasFlags() ? Waker.Kind.THREAD : Waker.Kind.ANY, pid);
  }

  /** Returns the thread that a line is of, or 0. */
  private int current(EventLine line) {
    int leading = Math.max(0, line.pid());
    int running = recording.running(line.cpu);
    boolean foreign =
        leading > 0 && (hostPids.containsKey(leading) || recording.name(leading).isEmpty());
    return foreign && running > 0 ? running : hostPids.getOrDefault(leading, leading);
  }

  private void reprioritized(EventLine line) {
    int pid = line.text.lastIndexOf(" pid=");
    recording.reprioritize(
        line.number(pid + " pid=".length()), line.number(after(line, " newprio=", pid)));
  }

  private void called(EventLine line) {
    SystemCalls.Kind call = SystemCalls.of(line);
    if (call != SystemCalls.Kind.OTHER && line.pid() > 0) {
      recording.endJob(line.cpu, current(line), call == SystemCalls.Kind.YIELD);
    }
  }
}
