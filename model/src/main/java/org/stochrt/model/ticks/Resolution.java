package org.stochrt.model.ticks;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.TaskSetSpec;

/** Finds the tick of the coarse view: the one stated, or else the default. */
final class Resolution {
  /**
   * A measured or continuous time has at least this many ticks on average. The slack keeps a mean
   * of 1,000 from counting as 999.9999999999999.
   */
  static final double MEAN_TICKS = 1000 * (1 - 1e-12);

  /** Jitter gets no tick so fine that a period, or a typed time, comes near the largest time. */
  private static final double MOST_TICKS = Timebase.MAX_TICKS / 1e4;

  private static final BigInteger LARGEST_DIVISOR = BigInteger.valueOf(100);

  private final Unit unit;
  private int decimals;
  private BigInteger divisor = BigInteger.ONE;

  private Resolution(Unit unit) {
    this.unit = unit;
  }

  /** Returns the timebase. The default tick holds the tasks' times, and some others too. */
  static Timebase of(
      TaskSetSpec spec, List<TypedTask> tasks, List<Time> otherTimes, Optional<Unit> resultUnit) {
    Unit unit = spec.unit().or(() -> resultUnit).orElseGet(() -> impliedUnit(tasks));
    return spec.place()
        .blame(
            () ->
                spec.resolution()
                    .map(tick -> stated(unit, tick))
                    .orElseGet(() -> byDefault(unit, tasks, otherTimes))
                    .withResultsIn(resultUnit.orElse(unit)));
  }

  /** If every time has its own unit, the first one serves. A bare number among them is refused. */
  private static Unit impliedUnit(List<TypedTask> tasks) {
    List<Optional<Unit>> units = tasks.stream().flatMap(task -> task.units().stream()).toList();
    if (units.isEmpty() || units.contains(Optional.<Unit>empty())) {
      return Unit.TICK;
    }
    return units.get(0).filter(unit -> unit != Unit.S).orElse(Unit.MS);
  }

  private static Timebase stated(Unit unit, Time tick) {
    BigDecimal factor = tick.unit().orElse(unit).in(unit);
    if (!tick.isRate()) {
      return Timebase.of(unit, tick.amount().multiply(factor), 1);
    }
    if (tick.amount().precision() > 15) {
      throw new InputException(
          "the resolution " + tick + " has too many digits", "give 15 at most");
    }
    return Timebase.of(
        unit,
        factor.scaleByPowerOfTen(tick.amount().scale()),
        tick.amount().unscaledValue().longValueExact());
  }

  private static Timebase byDefault(Unit unit, List<TypedTask> tasks, List<Time> otherTimes) {
    var resolution = new Resolution(unit);
    otherTimes.forEach(resolution::hold);
    for (TypedTask task : tasks) {
      List<Time> times = task.times();
      var unused =
          task.blame(
              () -> {
                times.forEach(resolution::hold);
                resolution.refine(task.period, () -> true);
                task.ofJob().forEach(time -> resolution.refine(time, () -> true));
                return task;
              });
    }
    for (TypedTask task : tasks) {
      var unused =
          task.blame(
              () -> {
                task.jitter.ifPresent(
                    delay ->
                        resolution.refine(
                            delay, () -> longest(tasks, resolution.timebase()) < MOST_TICKS));
                return task;
              });
    }
    return resolution.timebase();
  }

  /** Returns the ticks of the longest typed time or mean period. */
  static double longest(List<TypedTask> tasks, Timebase current) {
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
    Time length = time.isRate() ? Time.of(BigDecimal.ONE).dividedBy(time.amount()) : time;
    BigInteger odd = length.divisor();
    BigInteger common = divisor.multiply(odd).divide(divisor.gcd(odd));
    if (common.compareTo(LARGEST_DIVISOR) <= 0) {
      divisor = common;
      holdDecimal(length.amount().multiply(factor));
    } else {
      for (double ticks = timebase(1).ticks(time); ticks > 0 && ticks < MEAN_TICKS; ticks *= 10) {
        decimals++;
      }
    }
  }

  private void holdDecimal(BigDecimal amount) {
    decimals = Math.max(decimals, amount.stripTrailingZeros().scale());
  }

  private void refine(TypedDistribution time, BooleanSupplier hasRoom) {
    while (time.isCoarse(timebase(1)) && hasRoom.getAsBoolean()) {
      decimals++;
    }
  }
}
