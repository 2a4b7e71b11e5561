package org.stochrt.analysis.fp.heavytraffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdleTimeTest {
  private static double integral(DoubleUnaryOperator f, double from, double to) {
    double step = (to - from) / 400;
    return IntStream.range(0, 400)
        .mapToDouble(
            i ->
                new IterativeLegendreGaussIntegrator(8, 1e-10, 1e-305)
                    .integrate(1 << 22, f::applyAsDouble, from + i * step, from + (i + 1) * step))
        .sum();
  }

  @ParameterizedTest
  @CsvSource({
    "0.6, 0.1, 3, 6",
    "0.6, 0.1, 3, 60",
    "0.0025, 0.24, 5, 100",
    "0.9, 2.5e-5, 5000, 5556",
    "0.5, 1, 1e-7, 40"
  })
  void survivalIsTheIntegralOfTheInverseGaussianDensity(
      double drain, double variance, double x, double t) {
    DoubleUnaryOperator density =
        s ->
            x
                / Math.sqrt(2 * Math.PI * variance * s * s * s)
                * Math.exp(-Math.pow(drain * s - x, 2) / (2 * variance * s));
    double end = t + (40 * Math.sqrt(variance * t) + 100 * variance / drain) / drain;
    double expected =
        integral(u -> Math.exp(u) * density.applyAsDouble(Math.exp(u)), Math.log(t), Math.log(end));
    assertThat(new IdleTime(drain, variance).survival(t, x))
        .isCloseTo(expected, withinPercentage(1e-6));
  }

  /** The rate 12 equals 2(1 − ū)/v², where the closed form is a limit. */
  @ParameterizedTest
  @CsvSource({"12, 6", "12.000001, 6", "0.02, 100", "500, 30", "12, 200"})
  void exponentialBacklogMatchesQuadrature(double rate, double t) {
    var idle = new IdleTime(0.6, 0.1);
    double expected =
        integral(
            b -> rate * Math.exp(-rate * b) * idle.survival(t, 2 + b),
            0,
            60 / rate + (rate > 100 ? 0 : t));
    assertThat(idle.survival(t, 2, rate)).isCloseTo(expected, withinPercentage(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"2, 0, 6", "5, 0, 40", "5, 1e-12, 40", "40, 0, 30"})
  void equalRatesGiveAnErlangBacklog(int phases, double spread, double t) {
    var idle = new IdleTime(0.6, 0.1);
    var backlog =
        SteadyBacklog.of(IntStream.range(0, phases).mapToDouble(i -> 8 + i * spread).toArray());
    var erlang = GammaDistribution.of(phases, 1.0 / 8);
    assertThat(backlog.survival(t))
        .isCloseTo(erlang.survivalProbability(t), withinPercentage(1e-4));
    assertThat(backlog.idleTimeSurvival(idle, t, 2))
        .isCloseTo(
            integral(b -> erlang.density(b) * idle.survival(t, 2 + b), 0, t + 20),
            withinPercentage(1e-4));
  }

  @Test
  void ratesFarApartFollowThePapersMixture() {
    var idle = new IdleTime(0.6, 0.1);
    double expected =
        (1e5 * idle.survival(9, 2, 0.5) - 0.5 * idle.survival(9, 2, 1e5)) / (1e5 - 0.5);
    assertThat(SteadyBacklog.of(0.5, Double.POSITIVE_INFINITY, 1e5).idleTimeSurvival(idle, 9, 2))
        .isCloseTo(expected, withinPercentage(1e-5));
  }
}
