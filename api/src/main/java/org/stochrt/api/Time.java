package org.stochrt.api;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A length of time as typed, held exactly: {@code 2.5}, {@code 25ms} or the rate {@code 30Hz}. */
public final class Time {
  private static final int MAX_LENGTH = 100;
  private static final int MAX_EXPONENT = 100;
  private static final Pattern SYNTAX =
      Pattern.compile("([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,6})?)[\\s\\h]*(\\p{L}*)");

  private final BigDecimal amount;
  private final @Nullable Unit unit;
  private final boolean rate;
  private final BigInteger divisor;

  private Time(BigDecimal amount, @Nullable Unit unit, boolean rate) {
    this(amount, unit, rate, BigInteger.ONE);
  }

  private Time(BigDecimal amount, @Nullable Unit unit, boolean rate, BigInteger divisor) {
    this.divisor = divisor;
    this.amount = amount.stripTrailingZeros();
    this.unit = unit;
    this.rate = rate;
    if (Math.abs(this.amount.precision() - this.amount.scale()) > MAX_EXPONENT) {
      throw new InputException(
          "the time " + this.amount + " is too " + (this.amount.scale() < 0 ? "large" : "small"),
          "keep times between 1e-100 and 1e100");
    }
    if (amount.signum() < 0) {
      throw new InputException("the time " + this + " is negative", "give a time of 0 or more");
    }
    if (rate && amount.signum() == 0) {
      throw new InputException("a rate of 0Hz has no period", "give a rate above 0");
    }
  }

  /** Returns a bare number, which takes the unit of the task set. */
  public static Time of(BigDecimal amount) {
    return new Time(amount, null, false);
  }

  /** Returns a time in a unit of its own. */
  public static Time of(BigDecimal amount, Unit unit) {
    return new Time(amount, unit, false);
  }

  /**
   * Reads a decimal number with an optional unit, or a rate in Hz, kHz or MHz.
   *
   * @throws InputException if the text is anything else, or is negative
   */
  public static Time parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new InputException(
          "'" + text.substring(0, 20) + "…' is too long for a time",
          "write it in " + MAX_LENGTH + " characters or fewer");
    }
    Matcher matcher = SYNTAX.matcher(text.strip());
    if (!matcher.matches()) {
      throw new InputException(
          "'" + text + "' is not a time", "write a number such as 2.5, 25ms or 30Hz");
    }
    var amount = new BigDecimal(matcher.group(1));
    String suffix = matcher.group(2);
    if (suffix.equals("mHz")) {
      return new Time(amount.scaleByPowerOfTen(-3), Unit.S, true);
    }
    return switch (suffix.toLowerCase(Locale.ROOT)) {
      case "" -> of(amount);
      case "hz" -> new Time(amount, Unit.S, true);
      case "khz" -> new Time(amount.scaleByPowerOfTen(3), Unit.S, true);
      case "mhz" -> new Time(amount.scaleByPowerOfTen(6), Unit.S, true);
      default -> of(amount, Unit.parse(suffix));
    };
  }

  /** Returns the number: of hertz for a rate, and otherwise of {@link #unit()}. */
  public BigDecimal amount() {
    return amount;
  }

  /** Returns the unit, which is seconds for a rate and empty for a bare number. */
  public Optional<Unit> unit() {
    return Optional.ofNullable(unit);
  }

  /** Returns whether this was typed as a rate, and so stands for the reciprocal of its amount. */
  public boolean isRate() {
    return rate;
  }

  /**
   * Returns this length divided by a number above 0, exactly. What no decimal holds goes into its
   * {@link #divisor()}.
   *
   * @since 1.2
   */
  public Time dividedBy(BigDecimal number) {
    BigInteger odd = number.unscaledValue().shiftRight(number.unscaledValue().getLowestSetBit());
    BigInteger five = BigInteger.valueOf(5);
    while (odd.mod(five).signum() == 0) {
      odd = odd.divide(five);
    }
    odd = odd.divide(odd.gcd(amount.unscaledValue()));
    return new Time(
        amount.multiply(new BigDecimal(odd)).divide(number, MathContext.UNLIMITED),
        unit,
        rate,
        divisor.multiply(odd));
  }

  /**
   * Returns the number that divides its amount, which is 1 for any time that was typed.
   *
   * @since 1.2
   */
  public BigInteger divisor() {
    return divisor;
  }

  /** Returns this time, in {@code fallback} if it has no unit of its own. */
  public Time orIn(Unit fallback) {
    return unit == null ? new Time(amount, fallback, false, divisor) : this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Time time
        && amount.compareTo(time.amount) == 0
        && unit == time.unit
        && rate == time.rate
        && divisor.equals(time.divisor);
  }

  @Override
  public int hashCode() {
    return Objects.hash(amount, unit, rate, divisor);
  }

  /** Returns text that {@link #parse} reads back as this time. */
  @Override
  public String toString() {
    String number = Math.abs(amount.scale()) > 20 ? amount.toString() : amount.toPlainString();
    return number
        + (rate ? "Hz" : unit == null ? "" : unit)
        + (divisor.equals(BigInteger.ONE) ? "" : "/" + divisor);
  }
}
