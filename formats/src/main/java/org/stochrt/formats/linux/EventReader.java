package org.stochrt.formats.linux;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.stochrt.formats.linux.CpuTimeline.Mark;

/** Passes the scheduler's events on to a recording, whichever tool printed them. */
final class EventReader {
  private static final Pattern LOST =
      Pattern.compile(
          "(?:CPU: ?(\\d{1,4}) )?\\[(?:LOST (?:\\d+ )?EVENTS|(?:\\d+ )?EVENTS DROPPED)]");
  private static final Pattern ENTRIES =
      Pattern.compile("entries-in-buffer/entries-written: (\\d+)/(\\d+)");
  private static final Pattern CALL =
      Pattern.compile("sys_(?:enter_)?(?:(?:clock_)?nanosleep(?:_time\\d+)?|sched_yield)");

  /** The bits of a numbered state. Those above them all stand for a preemption. */
  private static final int STATE = 0xff;

  private static final int UNINTERRUPTIBLE = 2;
  private static final int DEAD = 16 | 32 | 64;
  private static final int NO_LOAD = 1024;

  private final Recording recording;
  private long damaged;
  private long firstDamaged;
  private boolean wholeStamps;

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
      recording.lose(line.cpu);
    }
    recording.advance(line.stamp, line.cpu);
    wholeStamps |= line.wholeStamp;
    try {
      if (line.is("sched_switch")) {
        switched(line);
      } else if (line.is("sched_wakeup") || line.is("sched_waking")) {
        woke(line);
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

  /** Returns the number of scheduler events that could not be read. */
  long damaged() {
    return damaged;
  }

  long firstDamaged() {
    return firstDamaged;
  }

  /** Returns whether the time stamps name no unit. */
  boolean hasWholeStamps() {
    return wholeStamps;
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
    Mark mark = state(line, state);
    boolean throttled =
        mark == null
            && previous.priority != TracedThread.DEADLINE
            && previous.priority < Math.min(TracedThread.FIRST_NORMAL, next.priority);
    recording.alias(line.pid(), previous.pid);
    recording.switchOut(
        line.cpu, previous.pid, previous.name, previous.priority, throttled ? Mark.THROTTLE : mark);
    recording.switchIn(line.cpu, next.pid, next.name);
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
        unsigned ? TracedThread.DEADLINE : line.number(open + 1));
  }

  private static int after(EventLine line, String key, int from) {
    int at = line.text.indexOf(key, from);
    if (at < 0) {
      throw new NumberFormatException("no" + key);
    }
    return at + key.length();
  }

  /** Returns why a thread left its CPU, or null if it was preempted. */
  private static @Nullable Mark state(EventLine line, int at) {
    if (EventLine.isDigit(line.at(at))) {
      int bits = line.number(at);
      if ((bits & STATE) == 0) {
        return null;
      }
      if ((bits & DEAD) != 0) {
        return Mark.EXIT;
      }
      return (bits & (UNINTERRUPTIBLE | NO_LOAD)) == UNINTERRUPTIBLE ? Mark.BLOCK : Mark.SLEEP;
    }
    if (line.at(at) == 'R' || line.at(at + 1) == '+') {
      return null;
    }
    return switch (line.at(at)) {
      case 'X', 'Z', 'x' -> Mark.EXIT;
      case 'D' -> line.text.startsWith("D|N", at) ? Mark.SLEEP : Mark.BLOCK;
      default -> Mark.SLEEP;
    };
  }

  private void woke(EventLine line) {
    int from = line.fields();
    recording.wake(
        line.text.startsWith("comm=", from) && line.text.indexOf(" pid=", from) >= 0
            ? line.number(line.text.lastIndexOf(" pid=") + " pid=".length())
            : compact(line, from, line.text.lastIndexOf(']')).pid);
  }

  private void called(EventLine line) {
    String event =
        line.is("sys_enter") ? SystemCalls.name(line.text.substring(line.fields())) : line.event();
    boolean returns = line.text.startsWith("->", line.fields());
    if (!returns && CALL.matcher(event).matches() && line.pid() > 0) {
      recording.call(line.cpu, line.pid(), event.endsWith("yield"));
    }
  }
}
