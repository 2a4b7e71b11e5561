package org.stochrt.api;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A unit of time. */
public enum Unit {
  /** Nanoseconds. */
  NS(-9),
  /** Microseconds. */
  US(-6),
  /** Milliseconds. */
  MS(-3),
  /** Seconds. */
  S(0),
  /** Plain numbers, which convert to no other unit. */
  TICK(0);

  private final int exponent;

  Unit(int exponent) {
    this.exponent = exponent;
  }

  /** Returns the unit with this symbol or English name, in any letter case. */
  public static Optional<Unit> find(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT).replace('µ', 'u').replace('μ', 'u');
    return Optional.ofNullable(
        switch (word) {
          case "ns", "nsec", "nanosecond", "nanoseconds" -> NS;
          case "us", "usec", "microsecond", "microseconds" -> US;
          case "ms", "msec", "millisecond", "milliseconds" -> MS;
          case "s", "sec", "second", "seconds" -> S;
          case "tick", "ticks" -> TICK;
          default -> null;
        });
  }

  /**
   * Returns the unit with this symbol.
   *
   * @throws InputException if there is none
   */
  public static Unit parse(String text) {
    return find(text)
        .orElseThrow(
            () -> InputException.unknown("unit", text, List.of("ns", "us", "ms", "s", "tick")));
  }

  /**
   * Returns how many of {@code other} make one of this unit.
   *
   * @throws InputException if just one of the two is {@link #TICK}
   */
  public BigDecimal in(Unit other) {
    if ((this == TICK) != (other == TICK)) {
      throw new InputException(
          "times in " + (this == TICK ? other : this) + " are mixed with numbers that have no unit",
          "state the unit of bare numbers with 'unit:' in the file or with --unit");
    }
    return BigDecimal.ONE.scaleByPowerOfTen(exponent - other.exponent);
  }

  /** Returns the symbol used in files, such as {@code ms}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
