package org.stochrt.formats.text;

import java.nio.file.Path;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;

/** The tracers' own files, which must be printed as text first. */
final class BinaryTraces {
  private BinaryTraces() {}

  /**
   * Refuses a binary trace with the command that prints it.
   *
   * @param start the first bytes, one to a character
   */
  static void refuse(String start, Path file) {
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
