package org.stochrt.formats.linux;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names the sleeps among raw system calls. A trace does not say which architecture numbers them,
 * and a sleep of one is another call of the next, so the arguments must fit too.
 */
final class SystemCalls {
  /** As {@code NR 230 (1, 1, 7ffd10, …)}, or as {@code id=230} with or without arguments. */
  private static final Pattern RAW = Pattern.compile("(?:NR |id=)(\\d{1,4})\\b(?: \\(([^)]*+))?");

  /** A clock, the flag for an absolute time, and an address. */
  private static final Pattern CLOCK_SLEEP =
      Pattern.compile("(?:0x)?\\p{XDigit}, (?:0x)?[01], \\w{4,}+.*");

  /** An address, and not the present folder. */
  private static final Pattern SLEEP = Pattern.compile("(?!\\w*ffffff9c,)\\w{4,}+.*");

  private SystemCalls() {}

  /**
   * Returns the event that a call has under its own name, or the empty string if it is no sleep.
   */
  static String name(String fields) {
    Matcher call = RAW.matcher(fields);
    if (!call.lookingAt()) {
      return "";
    }
    Predicate<Pattern> takes =
        arguments -> call.group(2) == null || arguments.matcher(call.group(2)).matches();
    // In each case: x86-64, arm64 and RISC-V, and then the 32-bit machines.
    return switch (Integer.parseInt(call.group(1))) {
      case 230, 115, 407, 265, 267 -> takes.test(CLOCK_SLEEP) ? "sys_clock_nanosleep" : "";
      case 35, 101, 162 -> takes.test(SLEEP) ? "sys_nanosleep" : "";
      case 24, 124, 158 -> "sys_sched_yield";
      default -> "";
    };
  }
}
