package org.stochrt.formats.text;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.input.Tool;

/** The binary traces that no tool can print from here. */
final class BinaryTraces {
  /** How the metadata and the streams begin, on a little-endian machine. */
  private static final List<String> CTF = List.of("W\35\321u", "\301\37\374\301");

  private BinaryTraces() {}

  /**
   * Refuses a binary trace with the command that prints it.
   *
   * @param start the first bytes, one to a character
   */
  static void refuse(String start, Path file) {
    if (start.contains("TRACE:\nx\234") || isProtobuf(start)) {
      throw new InputException(
          Place.of(file.toString()),
          "this trace is in a binary format",
          "print it with 'traceconv systrace " + file.getFileName() + " trace.txt'");
    }
    if (start.startsWith("\177ELF")) {
      throw new InputException(
          Place.of(file.toString()),
          "this is a program, and no recording of one",
          "make one with 'stochrt record -o FILE -- PROGRAM'");
    }
    if (CTF.stream().anyMatch(start::startsWith) && Files.isRegularFile(file)) {
      throw new InputException(
          Place.of(file.toString()), "this is one part of a CTF trace", "give its folder");
    }
    if (Tool.thatWrote(start).isPresent()) {
      throw new InputException(
          Place.of(file.toString()),
          "this binary trace is packed or comes from a pipe",
          "give it as a plain file");
    }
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
