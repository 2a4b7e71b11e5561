package org.stochrt.formats.text;

import java.math.BigDecimal;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Timebase;

/** Reads plain decimal numbers, within bounds that keep all arithmetic on them quick. */
public final class Numbers {
  private static final int MAX_EXPONENT = 400;
  private static final int LONGEST_QUOTE = 60;

  private Numbers() {}

  /** Returns the number, or refuses the text as a value of {@code what}. */
  public static BigDecimal decimal(String text, String what) {
    Limits.NUMBER_LENGTH.check(text.length(), Place.NOWHERE);
    try {
      var number = new BigDecimal(text.strip());
      if (Math.abs((long) number.scale()) > MAX_EXPONENT) {
        throw new InputException(
            what + " is " + quote(text) + ", whose exponent is out of range",
            "keep numbers between 1e-100 and 1e100");
      }
      return number;
    } catch (NumberFormatException e) {
      throw new InputException(
          what + " is " + quote(text) + ", which is not a number", "write one such as 2 or 0.5");
    }
  }

  /** Returns a whole number. */
  public static long whole(String text, String what) {
    return whole(text, what, -Timebase.MAX_TICKS, Timebase.MAX_TICKS);
  }

  /** Returns a whole number in a closed range. */
  public static long whole(String text, String what, long min, long max) {
    BigDecimal number = decimal(text, what);
    if (number.stripTrailingZeros().scale() > 0) {
      throw new InputException(what + " is " + quote(text), "give a whole number");
    }
    if (number.compareTo(BigDecimal.valueOf(min)) < 0
        || number.compareTo(BigDecimal.valueOf(max)) > 0) {
      throw new InputException(
          what + " is " + quote(text), "give a whole number from " + min + " to " + max);
    }
    return number.longValueExact();
  }

  /** Returns a probability. One too small for a {@code double} is refused, not taken as 0. */
  public static double probability(String text, String what) {
    BigDecimal number = decimal(text, what);
    double value = number.doubleValue();
    if (number.signum() != 0 && !(value > 0 && value <= 1 + 1e-6)) {
      throw new InputException(
          what + " is " + quote(text), "give a probability: 0, or from 1e-300 to 1");
    }
    return value;
  }

  /** Returns the shortest text that reads back as this number. */
  public static String format(double number) {
    BigDecimal decimal = BigDecimal.valueOf(number).stripTrailingZeros();
    return Math.abs(decimal.scale()) > 20 ? decimal.toString() : decimal.toPlainString();
  }

  /** Returns input for a message: in quotes, and cut if it is long. */
  public static String quote(String text) {
    return "'"
        + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "…" : text)
        + "'";
  }
}
