package org.stochrt.formats.linux;

import java.util.List;
import java.util.regex.Pattern;

/** Tells a scheduler trace from its first lines. */
public final class TraceSigns {
  static final String HOW_TO_RECORD = "record with 'stochrt record -o trace.txt -- PROGRAM'";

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
}
