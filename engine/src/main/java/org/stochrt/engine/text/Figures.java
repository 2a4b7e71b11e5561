package org.stochrt.engine.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Result;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;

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

  /** Returns a count with its noun. */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Returns a share of some whole as in {@code 3 of 299 deadlines (0.01)}. */
  public static String outOf(double share, long whole, String noun) {
    return Math.round(share * (double) whole)
        + " of "
        + count(whole, noun)
        + (share == 0 || share == 1 ? "" : " (" + significant(share, DIGITS) + ")");
  }

  /** Returns a time in the unit of results, to this many digits and with its unit. */
  public static String time(Timebase timebase, double ticks, int digits) {
    return withUnit(significant(timebase.toUnit(ticks), digits), timebase.unit());
  }

  /** Returns a number followed by its unit, if there is one. */
  public static String withUnit(String number, Unit unit) {
    return unit == Unit.TICK ? number : number + " " + unit;
  }

  /** Returns whether an estimate's interval is so wide that its ends tell nothing. */
  public static boolean isInconclusive(Result result) {
    return result.guarantee() == Guarantee.ESTIMATE && result.low() == 0 && result.high() > 0.5;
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

  /** Returns a time with its unit, and with the digits that tell late instants apart. */
  public static String instant(Timebase timebase, long ticks) {
    return withUnit(plain(timebase.toUnit((double) ticks)), timebase.unit());
  }

  /** Returns a number to ten digits, with no exponent. */
  public static String plain(double value) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(10))
        .stripTrailingZeros()
        .toPlainString();
  }
}
