package org.stochrt.engine.search;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;

/**
 * The budgets that a search may choose, in the unit of results: those of three significant digits,
 * which lie at most 1% apart. Each is a whole number of nanoseconds, and of any stated tick.
 */
final class BudgetLadder {
  private static final MathContext THREE_DIGITS = new MathContext(3, RoundingMode.DOWN);
  private static final MathContext NO_ROUND_OFF = new MathContext(14);

  private final Timebase timebase;

  /** What every budget is a multiple of, or 0. */
  private final BigDecimal quantum;

  BudgetLadder(Timebase timebase, boolean statedTick) {
    this.timebase = timebase;
    Unit unit = timebase.unit();
    quantum =
        statedTick && timebase.holds(time(amount(1)))
            ? amount(1)
            : unit == Unit.TICK ? BigDecimal.ZERO : Unit.NS.in(unit);
  }

  /** Returns whether every budget is a whole number of ticks. */
  boolean keepsTick() {
    return quantum.signum() > 0 && timebase.holds(time(quantum));
  }

  /** Converts ticks to the unit of results. */
  BigDecimal amount(double ticks) {
    return BigDecimal.valueOf(timebase.toUnit(ticks)).round(NO_ROUND_OFF).stripTrailingZeros();
  }

  Time time(BigDecimal amount) {
    return timebase.unit() == Unit.TICK ? Time.of(amount) : Time.of(amount, timebase.unit());
  }

  /** Returns the budgets between two numbers of ticks, the first above 0, in ascending order. */
  List<BigDecimal> between(double least, double most, BigDecimal stated) {
    BigDecimal bottom = amount(least);
    BigDecimal top = amount(most);
    NavigableSet<BigDecimal> rungs = new TreeSet<>();
    for (BigDecimal rung = bottom.round(THREE_DIGITS);
        rung.compareTo(top) <= 0;
        rung = rung.add(BigDecimal.ONE.scaleByPowerOfTen(rung.precision() - rung.scale() - 3))) {
      rungs.add(whole(rung));
    }
    rungs.add(whole(top.round(new MathContext(6, RoundingMode.DOWN))));
    if (stated.compareTo(bottom) >= 0 && stated.compareTo(top) <= 0) {
      rungs.add(stated);
    }
    return List.copyOf(rungs.tailSet(BigDecimal.ZERO, false));
  }

  private BigDecimal whole(BigDecimal amount) {
    return quantum.signum() == 0
        ? amount
        : amount.divide(quantum, 0, RoundingMode.DOWN).multiply(quantum);
  }
}
