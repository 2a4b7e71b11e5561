package org.stochrt.formats.recording;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Time;

/**
 * Finds the periods that a program asked for. The trace's clock may run slightly faster or slower
 * than the timers' clock, and multiples must stay multiples, or the threads' phases would drift.
 */
final class RoundPeriods {
  /** The most by which Linux slews its clocks. */
  static final double DRIFT = 500e-6;

  /** Drift is blamed only if a period is this close to a round one, in steps of its last digit. */
  private static final double COINCIDENCE = 0.005;

  private static final int MOST_DIGITS = 15;

  private RoundPeriods() {}

  /** Returns each grid's period in nanoseconds. */
  static Map<ReleaseGrid, BigDecimal> of(List<ReleaseGrid> grids) {
    ReleaseGrid clock =
        grids.stream()
            .filter(grid -> nearlyRound(grid).isPresent())
            .min(Comparator.comparingDouble(grid -> grid.error() / grid.period()))
            .orElse(null);
    double rate = clock == null ? 1 : nearlyRound(clock).orElseThrow() / clock.period();
    double doubt = clock == null ? 0 : clock.error() / clock.period();
    Map<ReleaseGrid, BigDecimal> periods = new LinkedHashMap<>();
    for (ReleaseGrid grid :
        grids.stream().sorted(Comparator.comparingDouble(ReleaseGrid::period)).toList()) {
      BigDecimal plain = roundest(grid.period(), grid.error());
      BigDecimal timed = roundest(grid.period() * rate, grid.error() + doubt * grid.period());
      BigDecimal own = plain.precision() < timed.precision() ? plain : timed;
      periods.put(grid, multiple(grid, periods).orElse(own));
    }
    return periods;
  }

  /**
   * Returns a period in microseconds, or as a rate if that is rounder: 30 Hz keeps step with 10 ms.
   */
  static Time typed(BigDecimal period, double error) {
    BigDecimal rate =
        new BigDecimal(1e9 / period.doubleValue(), new MathContext(3)).stripTrailingZeros();
    return period.precision() > rate.precision() + 2
            && Math.abs(1e9 / rate.doubleValue() - period.doubleValue()) <= 2 * error + 1
        ? Time.parse(rate.toPlainString() + "Hz")
        : Time.of(period.movePointLeft(3));
  }

  private static Optional<BigDecimal> multiple(
      ReleaseGrid grid, Map<ReleaseGrid, BigDecimal> shorter) {
    for (Map.Entry<ReleaseGrid, BigDecimal> entry : shorter.entrySet()) {
      ReleaseGrid base = entry.getKey();
      long factor = Math.round(grid.period() / base.period());
      double error = grid.error() + factor * base.error();
      if (error < COINCIDENCE * base.period()
          && Math.abs(grid.period() - factor * base.period()) <= error) {
        return Optional.of(entry.getValue().multiply(BigDecimal.valueOf(factor)));
      }
    }
    return Optional.empty();
  }

  private static Optional<Double> nearlyRound(ReleaseGrid grid) {
    return Stream.of(1, 2, 3)
        .map(digits -> new BigDecimal(grid.period(), new MathContext(digits)))
        .filter(
            round ->
                Math.abs(round.doubleValue() - grid.period())
                    <= Math.min(DRIFT * grid.period(), COINCIDENCE * round.ulp().doubleValue()))
        .map(BigDecimal::doubleValue)
        .findFirst();
  }

  private static BigDecimal roundest(double period, double error) {
    // Timers count whole nanoseconds.
    return IntStream.rangeClosed(1, MOST_DIGITS)
        .mapToObj(digits -> new BigDecimal(period, new MathContext(digits)))
        .filter(round -> Math.abs(round.doubleValue() - period) <= Math.max(error, 0.5))
        .findFirst()
        .orElseThrow()
        .stripTrailingZeros();
  }
}
