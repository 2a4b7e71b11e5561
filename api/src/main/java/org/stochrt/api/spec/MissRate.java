package org.stochrt.api.spec;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;

/**
 * A limit on the misses in some time, such as {@code 1e-7/h}.
 *
 * @param per {@code s}, {@code min}, {@code h} or {@code d}
 * @since 1.2
 */
public record MissRate(double misses, String per) {
  private static final Map<String, Integer> SECONDS =
      Map.of("s", 1, "min", 60, "h", 3600, "d", 86_400);
  private static final Map<String, String> SPELT =
      Map.of("sec", "s", "second", "s", "minute", "min", "hr", "h", "hour", "h", "day", "d");

  /** Checks both parts. */
  public MissRate {
    if (!(misses >= 0 && Double.isFinite(misses)) || !SECONDS.containsKey(per)) {
      throw invalid(misses + "/" + per);
    }
  }

  /** Reads one, unless the text has no slash and so is a ratio. */
  public static Optional<MissRate> parse(String text) {
    String[] parts = text.split("/| per ", 2);
    try {
      return parts.length < 2
          ? Optional.empty()
          : Optional.of(
              new MissRate(
                  new BigDecimal(parts[0].strip()).doubleValue(),
                  SPELT.getOrDefault(parts[1].strip(), parts[1].strip())));
    } catch (NumberFormatException e) {
      throw invalid(text);
    }
  }

  private static InputException invalid(String text) {
    return new InputException(
        "'" + text + "' is no limit",
        "write a number from 0 up with /s, /min, /h or /d, as in 1e-7/h");
  }

  /** Returns how many jobs come in its unit of time, if they are so many ticks apart on average. */
  public double jobs(double gap, Timebase timebase) {
    if (timebase.statedUnit() == Unit.TICK) {
      throw new InputException("the limit " + this + " needs times with a unit", "state 'unit'");
    }
    return timebase.ticks(Time.of(BigDecimal.valueOf(requireNonNull(SECONDS.get(per))), Unit.S))
        / gap;
  }

  /** Returns the text that {@link #parse} reads. */
  @Override
  public String toString() {
    return BigDecimal.valueOf(misses)
            .stripTrailingZeros()
            .toString()
            .toLowerCase(Locale.ROOT)
            .replace("+", "")
        + "/"
        + per;
  }
}
