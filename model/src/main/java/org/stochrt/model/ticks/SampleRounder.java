package org.stochrt.model.ticks;

import java.math.BigDecimal;
import org.stochrt.api.Rounding;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;

/** Rounds measured values to ticks as the decimals that they were read from. */
final class SampleRounder {
  private final Timebase timebase;
  private final Unit unit;
  private final BigDecimal scale;
  private final Rounding rounding;
  private final long least;
  private final double ticksPerUnit;
  private final double unitsPerTick;

  SampleRounder(Timebase timebase, Unit unit, BigDecimal scale, Rounding rounding, long least) {
    this.timebase = timebase;
    this.unit = unit;
    this.scale = scale;
    this.rounding = rounding;
    this.least = least;
    ticksPerUnit = timebase.ticks(Time.of(scale, unit));
    unitsPerTick = Math.rint(1 / ticksPerUnit);
  }

  long ticks(double value) {
    double product = value * ticksPerUnit;
    double nearest = Math.rint(product);
    long ticks;
    if (Math.abs(product - nearest) > 4 * Math.ulp(product) || product < 1e-50) {
      ticks = (long) (rounding == Rounding.UP ? Math.ceil(product) : Math.floor(product));
    } else if (nearest < 1e15 && isExactly(value, nearest)) {
      ticks = (long) nearest;
    } else {
      ticks = timebase.ticks(Time.of(BigDecimal.valueOf(value).multiply(scale), unit), rounding);
    }
    return Math.max(least, ticks);
  }

  /** Returns whether a value is a whole number of ticks, up to the round-off of a double. */
  boolean holds(double value) {
    double product = value * ticksPerUnit;
    return Math.abs(product - Math.rint(product)) <= 4 * Math.ulp(product);
  }

  /** One operation on two whole numbers rounds just as parsing the decimal did. */
  private boolean isExactly(double value, double ticks) {
    return ticksPerUnit == Math.rint(ticksPerUnit)
        ? ticks / ticksPerUnit == value
        : 1 / unitsPerTick == ticksPerUnit && ticks * unitsPerTick == value;
  }
}
