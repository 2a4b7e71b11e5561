package org.stochrt.cli.input;

import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.formats.ReadOptions;
import picocli.CommandLine.Option;

/** The options that say what a scheduler trace cannot. */
final class ThreadOptions {
  @Option(
      names = "--thread",
      paramLabel = "NAME|PID",
      order = 24,
      description =
          "In a scheduler trace, take this thread and not the real-time ones. Repeatable.")
  private List<String> threads = new ArrayList<>();

  @Option(
      names = "--deadline",
      paramLabel = "THREAD=TIME",
      order = 25,
      description = "A traced thread's deadline, as in control=2ms. Repeatable.")
  private List<String> deadlines = new ArrayList<>();

  @Option(
      names = "--reservation",
      paramLabel = "THREAD=Q/P",
      order = 26,
      description =
          "A traced thread's budget and server period, as in decoder=5ms/10ms. Repeatable.")
  private List<String> reservations = new ArrayList<>();

  ReadOptions addTo(ReadOptions plain) {
    ReadOptions options = plain.withThreads(threads);
    for (String text : deadlines) {
      List<Time> times = times("--deadline", text, "control=2ms");
      options = options.withDeadline(thread(text), times.get(0));
    }
    for (String text : reservations) {
      List<Time> times = times("--reservation", text, "decoder=5ms/10ms");
      options = options.withReservation(thread(text), times.get(0), times.get(1));
    }
    return options;
  }

  private static String thread(String text) {
    return text.substring(0, text.lastIndexOf('='));
  }

  /** Reads as many times as an example has. Each needs a unit, since a trace suggests none. */
  private static List<Time> times(String option, String text, String example) {
    int sign = text.lastIndexOf('=');
    List<String> parts = List.of(text.substring(sign + 1).split("/", -1));
    Place place = Place.of(option);
    if (sign > 0 && parts.size() == example.split("/", -1).length) {
      List<Time> times = parts.stream().map(part -> place.blame(() -> Time.parse(part))).toList();
      if (times.stream().allMatch(time -> time.unit().isPresent())) {
        return times;
      }
    }
    throw new InputException(
        place, "'" + text + "' lacks a thread, a time or a unit", "write it as in " + example);
  }
}
