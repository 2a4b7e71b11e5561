package org.stochrt.model.ticks;

import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;

/**
 * Finds the tick of the exact view. It divides the coarse one until it holds every rate, and until
 * whatever still falls between ticks is rounded by a negligible amount.
 */
final class ExactTick {
  /**
   * The ticks in the smallest standard deviation, and in the least distance that typed times can
   * have. This is the product's one tolerance.
   */
  private static final double WANTED = 1e4 * (1 - 1e-9);

  /** What will do where the times span many digits, or a resolution is stated. */
  private static final double ENOUGH = WANTED / 10;

  /** Up to here for the longest time, a hyper-period of many periods still fits in ticks. */
  private static final double ROOMY = 0x1p44;

  private static final double MOST = Timebase.MAX_TICKS / 4.0;

  private ExactTick() {}

  /** Returns the tick, which is the coarse one if that is exact already or no finer one fits. */
  static Timebase of(Timebase coarse, List<TypedTask> tasks, List<Time> otherTimes) {
    double longest = Resolution.longest(tasks, coarse);
    BigInteger parts =
        times(tasks, otherTimes)
            .filter(time -> !coarse.holds(time))
            .map(time -> time.isRate() ? denominator(time, coarse) : time.divisor())
            .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
    if (parts.doubleValue() * longest > MOST) {
      return coarse;
    }
    double finest = finest(coarse, tasks, otherTimes);
    for (Timebase tick = coarse.divided(parts.longValueExact()); ; tick = tick.divided(10)) {
      double ticks = finest * tick.parts();
      double next = 10 * longest * tick.parts();
      // The roundings of gaps add up, so measured ones are held exactly where there is room.
      boolean wanted =
          ticks < WANTED ? fallsBetween(tasks, tick) : hasMeasuredGapsBetween(tasks, tick);
      if (!wanted || (next > ROOMY && ticks >= ENOUGH)) {
        return tick;
      }
      if (next > MOST) {
        return coarse;
      }
    }
  }

  /** Returns whether continuous and measured times lose no more than the tolerance at a tick. */
  static boolean isFineEnough(Timebase tick, List<TypedTask> tasks, List<Time> otherTimes) {
    return finest(tick, tasks, otherTimes) >= ENOUGH;
  }

  private static Stream<Time> times(List<TypedTask> tasks, List<Time> otherTimes) {
    return Stream.concat(
        tasks.stream().flatMap(task -> task.times().stream()), otherTimes.stream());
  }

  /** Returns into how many parts a tick must be divided to hold the period of a rate. */
  private static BigInteger denominator(Time rate, Timebase coarse) {
    BigInteger parts =
        rate.amount().movePointRight(Math.max(0, rate.amount().scale())).toBigInteger();
    // A period of a second is whole in so many ticks, unless a tick is longer.
    BigInteger second =
        BigDecimal.valueOf(coarse.ticks(Time.of(BigDecimal.ONE, Unit.S)))
            .movePointRight(Math.max(0, rate.amount().scale()))
            .toBigInteger();
    return parts.divide(parts.gcd(second));
  }

  /** Returns the ticks of the smallest deviation, or of the typed times' common divisor if less. */
  private static double finest(Timebase tick, List<TypedTask> tasks, List<Time> otherTimes) {
    long divisor =
        times(tasks, otherTimes)
            .filter(tick::holds)
            .mapToLong(time -> (long) tick.ticks(time))
            .reduce(0, LongMath::gcd);
    return tasks.stream()
        .flatMap(task -> task.blame(() -> deviations(task, tick)).stream())
        .reduce(divisor == 0 ? Double.POSITIVE_INFINITY : (double) divisor, Math::min);
  }

  /** Samples that are all alike have no deviation, and their mean stands for it. */
  private static List<Double> deviations(TypedTask task, Timebase tick) {
    return task.distributions()
        .flatMap(time -> time.betweenTicks(tick))
        .map(
            part ->
                part.deviation(tick) > 1e-12 * part.mean(tick)
                    ? part.deviation(tick)
                    : part.mean(tick))
        .toList();
  }

  private static boolean fallsBetween(List<TypedTask> tasks, Timebase tick) {
    return tasks.get(0).drifts
        || tasks.stream()
            .flatMap(TypedTask::distributions)
            .anyMatch(
                time -> time.betweenTicks(tick).findAny().isPresent() || time.hasGapOfZero(tick));
  }

  private static boolean hasMeasuredGapsBetween(List<TypedTask> tasks, Timebase tick) {
    return tasks.stream()
        .anyMatch(task -> task.period.betweenTicks(tick).anyMatch(TypedDistribution::isMeasured));
  }
}
