package org.stochrt.api;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;

/** The length of a tick, and the units at the two ends of an analysis. */
public final class Timebase {
  /** The largest time in ticks. Every whole number up to it is exact in a {@code double}. */
  public static final long MAX_TICKS = 1L << 53;

  /** One tick to each plain number. */
  public static final Timebase TICKS = of(Unit.TICK, BigDecimal.ONE, 1);

  private final Unit statedUnit;
  private final Unit unit;
  private final BigDecimal length;
  private final BigDecimal divisor;
  private final double unitsAbove;
  private final double unitsBelow;
  private final long parts;

  private Timebase(Unit statedUnit, Unit unit, BigDecimal length, BigDecimal divisor, long parts) {
    this.parts = parts;
    this.statedUnit = statedUnit;
    this.unit = unit;
    this.length = length;
    this.divisor = divisor;
    // Two whole numbers, so that 27 ticks of 0.1 give 2.7 and not 2.7000000000000002.
    BigDecimal inUnit = length.multiply(statedUnit.in(unit)).stripTrailingZeros();
    int decimals = Math.max(0, inUnit.scale());
    unitsAbove = inUnit.scaleByPowerOfTen(decimals).doubleValue();
    unitsBelow = divisor.scaleByPowerOfTen(decimals).doubleValue();
  }

  /** Returns a timebase whose tick lasts {@code length / divisor} of {@code unit}. */
  public static Timebase of(Unit unit, BigDecimal length, long divisor) {
    if (length.signum() <= 0 || divisor <= 0) {
      throw new InputException("the resolution is not above 0", "give a length such as 1us");
    }
    return new Timebase(unit, unit, length, BigDecimal.valueOf(divisor), 1);
  }

  /** Returns the same tick, with results shown in another unit. */
  public Timebase withResultsIn(Unit resultUnit) {
    return new Timebase(statedUnit, resultUnit, length, divisor, parts);
  }

  /**
   * Returns a tick that is so many times finer.
   *
   * @since 1.2
   */
  public Timebase divided(long count) {
    return new Timebase(
        statedUnit, unit, length, divisor.multiply(BigDecimal.valueOf(count)), parts * count);
  }

  /**
   * Returns how many of these ticks make one of the coarse view, in which it is 1.
   *
   * @since 1.2
   */
  public long parts() {
    return parts;
  }

  /** Returns the unit of results. */
  public Unit unit() {
    return unit;
  }

  /** Returns the unit of the task set's bare numbers. */
  public Unit statedUnit() {
    return statedUnit;
  }

  /** Converts ticks to the unit of results. */
  public double toUnit(double ticks) {
    return ticks * unitsAbove / unitsBelow;
  }

  /** Converts a time to ticks, with no rounding to whole ones. */
  public double ticks(Time time) {
    BigDecimal above = numerator(time);
    BigDecimal below = denominator(time);
    // Most ticks are a power of ten, and a long division would take microseconds to find that.
    return (below.unscaledValue().equals(BigInteger.ONE)
            ? above.scaleByPowerOfTen(below.scale())
            : above.divide(below, MathContext.DECIMAL128))
        .doubleValue();
  }

  /**
   * Converts a time to whole ticks, without floating-point error.
   *
   * @throws InputException if it exceeds {@link #MAX_TICKS}
   */
  public long ticks(Time time, Rounding rounding) {
    RoundingMode mode = rounding == Rounding.UP ? RoundingMode.CEILING : RoundingMode.FLOOR;
    BigDecimal ticks = numerator(time).divide(denominator(time), 0, mode);
    if (ticks.compareTo(BigDecimal.valueOf(MAX_TICKS)) > 0) {
      throw new InputException(
          "the time "
              + time
              + " is too large for ticks of "
              + this
              + ": it takes over 2^53 of them",
          "set a coarser 'resolution:' or --resolution, or shorten the time");
    }
    return ticks.longValueExact();
  }

  /** Returns whether the time is a whole number of ticks. */
  public boolean holds(Time time) {
    return numerator(time).remainder(denominator(time)).signum() == 0;
  }

  private BigDecimal numerator(Time time) {
    BigDecimal scale = time.unit().orElse(statedUnit).in(statedUnit).multiply(divisor);
    return time.isRate() ? scale : scale.multiply(time.amount());
  }

  private BigDecimal denominator(Time time) {
    return time.isRate()
        ? length.multiply(time.amount())
        : time.divisor().equals(BigInteger.ONE)
            ? length
            : length.multiply(new BigDecimal(time.divisor()));
  }

  /** Returns the length of a tick, such as {@code 0.001ms} or {@code 1ms/3}. */
  @Override
  public String toString() {
    return length.stripTrailingZeros().toPlainString()
        + (statedUnit == Unit.TICK ? "" : statedUnit)
        + (divisor.compareTo(BigDecimal.ONE) == 0 ? "" : "/" + divisor);
  }
}
