package org.stochrt.formats.linux;

import com.google.common.primitives.Longs;
import org.jspecify.annotations.Nullable;

/**
 * Takes apart {@code name-pid (tgid) [cpu] flags seconds: event: fields}, perf's {@code name pid
 * [cpu] seconds: group:event: fields}, and the latency format's {@code name-pid cpuflags 12us+:
 * event: fields}. It works by hand, since a trace has millions of lines.
 */
final class EventLine {
  private static final int NANO_DIGITS = 9;
  private static final int MOST_DIGITS = 19;

  /** The marks by which the latency format shows the time to the next event. */
  private static final String DELAY_MARKS = " +!#*@$";

  final String text;
  int cpu;
  long stamp;

  /** Whether the stamp has no point and no unit, and so is taken to count nanoseconds. */
  boolean wholeStamp;

  /** Where the event's name starts and ends. */
  private int name;

  private int nameEnd;

  /** Where the CPU's bracket, or its number, starts. */
  private int bracket;

  /** Where the flags start and end. There may be none. */
  private int flags;

  private int flagsEnd;

  private EventLine(String text) {
    this.text = text;
  }

  /** Returns the line's event, or null if it holds none. */
  static @Nullable EventLine parse(String text) {
    var line = new EventLine(text);
    // A thread's name may hold brackets too.
    for (int at = text.indexOf('['); at >= 0; at = text.indexOf('[', at + 1)) {
      int close = line.digitsEnd(at + 1);
      if (line.at(close) == ']' && line.readFrom(at, at + 1, close + 1)) {
        return line;
      }
    }
    for (int at = text.indexOf('-'); at >= 0; at = text.indexOf('-', at + 1)) {
      int pidEnd = line.digitsEnd(at + 1);
      int cpu = line.blanksEnd(pidEnd);
      int cpuEnd = line.digitsEnd(cpu);
      if (pidEnd > at + 1
          && cpu > pidEnd
          && line.at(cpuEnd) > ' '
          && line.readFrom(cpu, cpu, cpuEnd)) {
        return line;
      }
    }
    return null;
  }

  /** Reads the CPU at a place, and what follows it from another. */
  private boolean readFrom(int open, int number, int after) {
    int close = digitsEnd(number);
    if (close == number || close > number + 5) {
      return false;
    }
    int word = blanksEnd(after);
    int colon = readStamp(word);
    flags = word;
    flagsEnd = word;
    if (colon < 0) {
      flagsEnd = text.indexOf(' ', word);
      colon = flagsEnd < 0 ? -1 : readStamp(blanksEnd(flagsEnd));
    }
    if (colon < 0) {
      return false;
    }
    bracket = open;
    cpu = (int) value(number, close);
    name = blanksEnd(colon + 1);
    if (digitsEnd(name) > name && at(digitsEnd(name)) == ' ') {
      name = blanksEnd(digitsEnd(name)); // perf's count of events
    }
    nameEnd = wordEnd(name);
    if (at(nameEnd) == ':' && Character.isLetter(at(nameEnd + 1))) {
      name = nameEnd + 1;
      nameEnd = wordEnd(name);
    }
    return true;
  }

  /** Returns the place of the colon after a time stamp, or −1. */
  private int readStamp(int from) {
    int point = digitsEnd(from);
    wholeStamp = at(point) == ':';
    boolean relative =
        text.startsWith("us", point)
            && DELAY_MARKS.indexOf(at(point + 2)) >= 0
            && at(point + 3) == ':';
    if (point > from && (wholeStamp || relative)) {
      Long whole =
          point - from > (relative ? MOST_DIGITS - 4 : MOST_DIGITS)
              ? null
              : Longs.tryParse(text.substring(from, point));
      stamp = whole == null ? 0 : whole * (relative ? 1000 : 1);
      return whole == null ? -1 : relative ? point + 3 : point;
    }
    int end = digitsEnd(point + 1);
    int decimals = end - point - 1;
    if (point == from
        || point - from > NANO_DIGITS + 1
        || at(point) != '.'
        || decimals < 1
        || decimals > NANO_DIGITS
        || at(end) != ':') {
      return -1;
    }
    long fraction = value(point + 1, end);
    for (int i = decimals; i < NANO_DIGITS; i++) {
      fraction *= 10;
    }
    stamp = value(from, point) * 1_000_000_000 + fraction;
    return end;
  }

  boolean hasFlags() {
    return flagsEnd > flags;
  }

  /** Returns whether the flags show an interrupt, so that the thread named was only in its way. */
  boolean isInInterrupt() {
    for (int i = flags; i < flagsEnd; i++) {
      if ("hHszZ".indexOf(text.charAt(i)) >= 0) {
        return true;
      }
    }
    return false;
  }

  boolean is(String event) {
    return nameEnd - name == event.length() && text.startsWith(event, name);
  }

  boolean startsWith(String prefix) {
    return text.startsWith(prefix, name);
  }

  String event() {
    return text.substring(name, nameEnd);
  }

  /** Returns where the fields start. */
  int fields() {
    return blanksEnd(nameEnd + 1);
  }

  /** Returns the thread that ran, or a negative number. */
  int pid() {
    int end = bracket;
    while (at(end - 1) == ' ') {
      end--;
    }
    if (at(end - 1) == ')') {
      end = text.lastIndexOf('(', end);
      while (at(end - 1) == ' ') {
        end--;
      }
    }
    int start = end;
    while (isDigit(at(start - 1))) {
      start--;
    }
    return start == end || end - start > NANO_DIGITS ? -1 : (int) value(start, end);
  }

  /**
   * Returns the whole number at a place.
   *
   * @throws NumberFormatException if there is none
   */
  int number(int from) {
    return text.startsWith("0x", from)
        ? (int) Long.parseUnsignedLong(text, from + 2, wordEnd(from + 2), 16)
        : Integer.parseInt(text, from, digitsEnd(at(from) == '-' ? from + 1 : from), 10);
  }

  char at(int index) {
    return index >= 0 && index < text.length() ? text.charAt(index) : '\0';
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private long value(int from, int to) {
    return Long.parseLong(text, from, to, 10);
  }

  private int digitsEnd(int from) {
    int end = from;
    while (isDigit(at(end))) {
      end++;
    }
    return end;
  }

  private int blanksEnd(int from) {
    int end = from;
    while (at(end) == ' ' || at(end) == '\t') {
      end++;
    }
    return end;
  }

  private int wordEnd(int from) {
    int end = from;
    while (at(end) == '_' || Character.isLetterOrDigit(at(end))) {
      end++;
    }
    return end;
  }
}
