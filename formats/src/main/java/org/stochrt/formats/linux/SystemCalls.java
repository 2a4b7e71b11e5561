package org.stochrt.formats.linux;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells the system calls that can end a job. A trace does not say which architecture numbers them,
 * and a sleep of one is another call of the next, so the arguments must fit too.
 */
final class SystemCalls {
  /** As {@code NR 230 (1, 1, 7ffd10, …)}, or as {@code id=230} with or without arguments. */
  private static final Pattern RAW = Pattern.compile("(?:NR |id=)(\\d{1,4})\\b(?: \\(([^)]*+))?");

  /** A clock, the flag for an absolute time, and an address. */
  private static final Pattern ABSOLUTE =
      Pattern.compile("(?:0x)?\\p{XDigit}, (?:0x)?1, \\w{4,}+.*");

  private static final Pattern RELATIVE = Pattern.compile("flags[:=] ?(?:0x)?0+\\b");

  /** What a call is. */
  enum Kind {
    ABSOLUTE_SLEEP,
    YIELD,
    OTHER
  }

  private SystemCalls() {}

  /** Returns what a line's call is. A sleep whose flags are not printed is taken as absolute. */
  static Kind of(EventLine line) {
    String fields = line.text.substring(Math.min(line.fields(), line.text.length()));
    if (line.is("sys_enter")) {
      return numbered(fields);
    }
    if (fields.startsWith("->") || line.startsWith("sys_exit")) {
      return Kind.OTHER;
    }
    String event = line.event();
    return event.endsWith("sched_yield")
        ? Kind.YIELD
        : event.contains("clock_nanosleep") && !RELATIVE.matcher(fields).find()
            ? Kind.ABSOLUTE_SLEEP
            : Kind.OTHER;
  }

  private static Kind numbered(String fields) {
    Matcher call = RAW.matcher(fields);
    // In each case: x86-64, arm64 and RISC-V, and then the 32-bit machines.
    return switch (call.lookingAt() ? Integer.parseInt(call.group(1)) : 0) {
      case 230, 115, 407, 265, 267 ->
          call.group(2) == null || ABSOLUTE.matcher(call.group(2)).matches()
              ? Kind.ABSOLUTE_SLEEP
              : Kind.OTHER;
      case 24, 124, 158 -> Kind.YIELD;
      default -> Kind.OTHER;
    };
  }
}
