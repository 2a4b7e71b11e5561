package org.stochrt.engine.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers as people read them. An upper end is never rounded down, nor a lower end up. */
public final class Figures {
  private static final int DIGITS = 3;

  private Figures() {}

  /** Returns a probability to four significant digits, never rounded to 1 if it is less. */
  public static String probability(double value) {
    return rounded(
        value,
        DIGITS + 1,
        value > 0.999 && value < 1 - 1e-12 ? RoundingMode.DOWN : RoundingMode.HALF_EVEN);
  }

  /** Returns an upper end to three significant digits. */
  public static String upper(double value) {
    return rounded(value, DIGITS, RoundingMode.UP);
  }

  /** Returns a lower end to three significant digits. */
  public static String lower(double value) {
    return rounded(value, DIGITS, RoundingMode.DOWN);
  }

  /** Returns a finite number to this many significant digits, or more if it is a whole one. */
  public static String significant(double value, int digits) {
    double size = Math.abs(value);
    return size >= Math.pow(10, digits) && size < 1e7
        ? Long.toString(Math.round(value))
        : rounded(value, digits, RoundingMode.HALF_EVEN);
  }

  private static String rounded(double value, int digits, RoundingMode mode) {
    // First drop round-off, or an upper end of 0.19000000000001 would show as 0.191.
    BigDecimal number =
        BigDecimal.valueOf(value)
            .round(new MathContext(9))
            .round(new MathContext(digits, mode))
            .stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    return exponent >= -3 && exponent < 7
        ? number.toPlainString()
        : number.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }
}
