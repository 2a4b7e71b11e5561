package org.stochrt.model.ticks;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;

/** Chooses the default tick. */
final class Resolution {
  /** A measured or continuous time has at least this many ticks on average. */
  static final double MEAN_TICKS = 1000;

  /** Jitter gets no tick so fine that a period, or a typed time, comes near the largest time. */
  private static final double MOST_TICKS = Timebase.MAX_TICKS / 1e4;

  private static final BigInteger LARGEST_DIVISOR = BigInteger.valueOf(100);

  private final Unit unit;
  private int decimals;
  private BigInteger divisor = BigInteger.ONE;

  private Resolution(Unit unit) {
    this.unit = unit;
  }

  static Timebase choose(Unit unit, List<StatedTask> tasks, List<Time> optionTimes) {
    var resolution = new Resolution(unit);
    optionTimes.forEach(resolution::hold);
    for (StatedTask task : tasks) {
      List<Time> times = task.times();
      var unused =
          task.blame(
              () -> {
                times.forEach(resolution::hold);
                resolution.refine(task.period, () -> true);
                resolution.refine(task.execution, () -> true);
                return task;
              });
    }
    for (StatedTask task : tasks) {
      var unused =
          task.blame(
              () -> {
                task.jitter.ifPresent(
                    delay ->
                        resolution.refine(delay, () -> resolution.longest(tasks) < MOST_TICKS));
                return task;
              });
    }
    return resolution.timebase();
  }

  private double longest(List<StatedTask> tasks) {
    Timebase current = timebase();
    return tasks.stream()
        .flatMapToDouble(
            task ->
                DoubleStream.concat(
                    task.times().stream().mapToDouble(current::ticks),
                    DoubleStream.of(task.period.mean(current))))
        .max()
        .orElse(0);
  }

  private Timebase timebase() {
    return timebase(divisor.longValueExact());
  }

  private Timebase timebase(long parts) {
    return Timebase.of(unit, BigDecimal.ONE.scaleByPowerOfTen(-decimals), parts);
  }

  private void hold(Time time) {
    BigDecimal factor = time.unit().orElse(unit).in(unit);
    if (!time.isRate()) {
      holdDecimal(time.amount().multiply(factor));
      return;
    }
    // The period is a decimal divided by what is left of the rate without its twos and fives.
    BigInteger odd = time.amount().unscaledValue();
    odd = odd.shiftRight(odd.getLowestSetBit());
    BigInteger five = BigInteger.valueOf(5);
    while (odd.mod(five).signum() == 0) {
      odd = odd.divide(five);
    }
    BigInteger common = divisor.multiply(odd).divide(divisor.gcd(odd));
    if (common.compareTo(LARGEST_DIVISOR) <= 0) {
      divisor = common;
      holdDecimal(
          factor.multiply(new BigDecimal(odd)).divide(time.amount(), MathContext.UNLIMITED));
    } else {
      refine(timebase(1).ticks(time), MEAN_TICKS);
    }
  }

  private void holdDecimal(BigDecimal amount) {
    decimals = Math.max(decimals, amount.stripTrailingZeros().scale());
  }

  /** Each part of a sum is rounded on its own, so a sum needs finer ticks for the same error. */
  private void refine(Stated time, BooleanSupplier hasRoom) {
    while (time.isCoarse(timebase(1)) && hasRoom.getAsBoolean()) {
      decimals++;
    }
  }

  private void refine(double ticks, double wanted) {
    // The slack keeps a mean of 1 from counting as 0.9999999999999999.
    for (double finer = ticks; finer > 0 && finer < wanted * (1 - 1e-12); finer *= 10) {
      decimals++;
    }
  }
}
