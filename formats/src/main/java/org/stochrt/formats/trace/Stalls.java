package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.Doubt;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numbers;

/** A latency test sleeps through the periods of a long stall, and so counts it once. */
final class Stalls {
  /** That of cyclictest and of rtla's timerlat, in microseconds. */
  private static final long DEFAULT_INTERVAL = 1000;

  private static final Pattern INTERVAL =
      Pattern.compile("(?:\\bI:|Interval:|\\s-[A-Za-z]*i|--interval[=\\s])\\s*+(\\d{1,9})\\b");

  private Stalls() {}

  /**
   * Doubts a test whose longest latency outlasts its interval.
   *
   * @param settings the text in which the test may state that interval
   */
  static Optional<Unit> check(
      MeasurementFile file, double longest, Unit unit, Stream<String> settings) {
    long interval =
        settings
            .flatMap(text -> INTERVAL.matcher(text).results())
            .mapToLong(found -> Long.parseLong(found.group(1)))
            .min()
            .orElse(DEFAULT_INTERVAL);
    double micros = longest * (unit == Unit.TICK ? 1 : unit.in(Unit.US).doubleValue());
    if (micros > interval) {
      file.notes.onAll(
          Doubt.of(
                  UNDERSTATES,
                  "a stall of "
                      + Numbers.format(longest)
                      + " "
                      + unit
                      + " counts once, though it swallows periods of the test's "
                      + interval
                      + " us",
                  "remove the stall's cause, or record the threads themselves")
              .onlyIf(Doubt.Condition.LATE));
    }
    return Optional.of(unit);
  }

  static Optional<Unit> check(MeasurementFile file, double longest, Unit unit) {
    return check(file, longest, unit, file.head.stream().map(Line::text));
  }
}
