package org.stochrt.formats.linux;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;

/** Tells a scheduler trace from its first lines or bytes. */
public final class TraceSigns {
  static final String HOW_TO_RECORD =
      "record with 'trace-cmd record -C mono -e sched_switch -e sched_wakeup -e"
          + " sys_enter_clock_nanosleep -e sys_enter_sched_yield PROGRAM', and then run"
          + " 'trace-cmd report > trace.txt'";

  private static final Pattern TITLE =
      Pattern.compile(
          "(?m)\\A\\s*+# tracer: \\w|^# entries-in-buffer/|\\A(?:version ="
              + " \\d+\\s++)?cpus=\\d+\\s*$|\\A\\s*+<[\\s\\S]{0,2000}<title>Android System Trace");

  /** A sample of perf, which names no CPU unless all were recorded. */
  private static final Pattern SAMPLE =
      Pattern.compile(" *+\\S.{0,30} \\d++ ++\\d++\\.\\d{6,9}: ++(?:\\d++ ++)?[a-z][\\w:/-]*:");

  private static final int LINES = 200;

  private TraceSigns() {}

  /** Returns whether a text starts like the output of a tracer. */
  public static boolean isTrace(String start) {
    if (TITLE.matcher(start).region(0, Math.min(start.length(), 4096)).find()) {
      return true;
    }
    List<String> lines =
        start
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#") && !line.startsWith("\t"))
            .limit(LINES)
            .toList();
    long events =
        lines.stream()
            .filter(line -> EventLine.parse(line) != null || SAMPLE.matcher(line).lookingAt())
            .count();
    return 2 * events > lines.size();
  }

  /**
   * Refuses a binary trace with the command that prints it.
   *
   * @param start the first bytes, one to a character
   */
  public static void refuseBinary(String start, Path file) {
    String name = String.valueOf(file.getFileName());
    String remedy;
    if (start.startsWith("\027\010\104tracing")) {
      remedy = "trace-cmd report -i " + name + " > trace.txt";
    } else if (start.startsWith("PERFILE2") || start.startsWith("2ELIFREP")) {
      remedy = "perf script --show-lost-events -i " + name + " > trace.txt";
    } else if (start.contains("TRACE:\nx\234") || isProtobuf(start)) {
      remedy = "traceconv systrace " + name + " trace.txt";
    } else {
      return;
    }
    throw new InputException(
        Place.of(file.toString()),
        "this trace is in a binary format",
        "print it with '" + remedy + "'");
  }

  /** Perfetto's file is a row of packets, each a byte 10, its length and its content. */
  private static boolean isProtobuf(String start) {
    int packets = 0;
    long at = 0;
    while (at < start.length() - 5 && start.charAt((int) at) == '\n') {
      long length = 0;
      for (int shift = 0, more = 1; more != 0 && shift < 28; shift += 7) {
        char next = start.charAt((int) ++at);
        length |= (long) (next & 0x7f) << shift;
        more = next & 0x80;
      }
      at += length + 1;
      packets++;
    }
    return packets > 0
        && at >= start.length() - 5
        && start.chars().limit(512).filter(c -> c > 0 && c < '\t').count() > 1;
  }
}
