package org.stochrt.formats.ros;

import com.google.common.primitives.Longs;
import java.util.Optional;
import org.stochrt.api.InputException;

/**
 * One event as babeltrace2 prints it. Most are of no interest, so its fields are found only when
 * asked for.
 */
final class CtfLine {
  private static final long SECOND = 1_000_000_000;

  private String text = "";
  private int stampEnd;
  private int nameStart;
  private int nameEnd;

  /**
   * Takes a line, and returns its event's name without the provider, or the empty string if it is
   * no event.
   */
  String take(String line) {
    text = line;
    stampEnd = line.indexOf(']');
    nameEnd = line.startsWith("[") && stampEnd > 11 ? line.indexOf(": {", stampEnd) : -1;
    nameStart = nameEnd < 0 ? 0 : line.lastIndexOf(' ', nameEnd) + 1;
    return nameEnd < 0
        ? ""
        : line.substring(Math.max(nameStart, line.lastIndexOf(':', nameEnd - 1) + 1), nameEnd);
  }

  /** Returns the time in nanoseconds, from seconds or from the time of day. */
  long stamp() {
    try {
      long seconds = 0;
      for (int from = text.lastIndexOf(' ', stampEnd) + 1; from < stampEnd - 10; ) {
        from = Math.max(from, 1);
        int colon = text.indexOf(':', from);
        int to = colon > 0 && colon < stampEnd ? colon : stampEnd - 10;
        seconds = 60 * seconds + Long.parseLong(text, from, to, 10);
        from = to + 1;
      }
      return Math.addExact(
          Math.multiplyExact(seconds, SECOND), Long.parseLong(text, stampEnd - 9, stampEnd, 10));
    } catch (NumberFormatException | ArithmeticException e) {
      throw new InputException(
          "the time stamp cannot be read", "print the trace with babeltrace2 --clock-seconds");
    }
  }

  String host() {
    return nameStart - 2 <= stampEnd || text.charAt(nameStart - 2) == ')'
        ? ""
        : text.substring(text.lastIndexOf(' ', nameStart - 2) + 1, nameStart - 1);
  }

  /**
   * Returns a field's text, or the empty string. What stands within quotes is never taken for a
   * field.
   */
  String field(String name) {
    for (int at = nameEnd; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '"') {
        at = closing(at);
      } else if (c == '='
          && text.startsWith(name, at - 1 - name.length())
          && text.charAt(at - 2 - name.length()) == ' '
          && at + 2 < text.length()) {
        return value(at + 2);
      }
    }
    return "";
  }

  private int closing(int quote) {
    int at = quote + 1;
    while (at < text.length() && text.charAt(at) != '"') {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return Math.min(at, text.length());
  }

  private String value(int from) {
    if (text.charAt(from) == '(') {
      // An enumeration shows its labels, and then its number.
      return text.substring(from).replaceFirst(".*?container = (-?\\d+).*", "$1");
    }
    if (text.charAt(from) == '"') {
      return text.substring(from + 1, closing(from)).replaceAll("\\\\([\\\\\"'?])", "$1");
    }
    int to = from;
    while (to < text.length() && ", }".indexOf(text.charAt(to)) < 0) {
      to++;
    }
    return text.substring(from, to);
  }

  /** Returns a field's number, or 0 if it has none. */
  long number(String name) {
    return Optional.ofNullable(Longs.tryParse(field(name))).orElse(0L);
  }
}
