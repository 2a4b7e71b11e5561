package org.stochrt.model.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.InputException;
import org.stochrt.model.Ticks;

class FamiliesTest {
  static Stream<String> members() {
    return Stream.of(
        "uniform:min=2,max=5",
        "normal:mean=3,sd=2",
        "normal:mean=3,sd=0.5,min=1,max=3.2",
        "normal:mean=3,sd=0.5,min=6,max=7",
        "lognormal:mean=3,sd=1",
        "lognormal:mean=3,sd=2,min=1,max=6",
        "gamma:mean=3,sd=1",
        "gamma:mean=3,sd=4,min=0.5,max=9",
        "gamma:mean=3,sd=1,min=12",
        "weibull:mean=3,sd=1",
        "weibull:mean=3,sd=2,min=1,max=4",
        "exponential:mean=2",
        "exponential:mean=2,min=3,max=4",
        "beta:mean=3,sd=0.5,min=2,max=6");
  }

  /** E[X − min] = ∫ S and E[(X − min)²] = ∫ 2(x − min) S, by the midpoint rule. */
  @ParameterizedTest
  @MethodSource("members")
  void momentsMatchTheIntegralOfTheSurvivalFunction(String text) {
    Distribution member = Ticks.real(text);
    int steps = 20_000;
    double step = (Math.min(member.max(), 80) - member.min()) / steps;
    double first = 0;
    double second = 0;
    for (int i = 0; i < steps; i++) {
      double excess = (i + 0.5) * step;
      double area = member.survival(member.min() + excess) * step;
      first += area;
      second += 2 * excess * area;
    }
    assertThat(member.mean()).isCloseTo(member.min() + first, withinPercentage(1e-3));
    assertThat(member.variance()).isCloseTo(second - first * first, withinPercentage(1e-2));
  }

  @ParameterizedTest
  @MethodSource("members")
  void drawsPassKolmogorovsTest(String text) {
    Distribution member = Ticks.real(text);
    int count = 4000;
    double[] draws =
        DoubleStream.generate(member.sampler(new SplittableRandom(7)))
            .limit(count)
            .sorted()
            .toArray();
    double distance =
        IntStream.range(0, count)
            .mapToDouble(i -> Math.abs(member.cumulative(draws[i]) - (i + 0.5) / count))
            .max()
            .orElseThrow();
    assertThat(distance).isLessThan(1.95 / Math.sqrt(count));
    assertThat(draws[0]).isGreaterThanOrEqualTo(member.min());
    assertThat(draws[count - 1]).isLessThanOrEqualTo(member.max());
  }

  @Test
  void tailsMatchClosedForms() {
    assertThat(Ticks.real("exponential:mean=2").survival(200))
        .isCloseTo(Math.exp(-100), withinPercentage(1e-9));
    assertThat(Ticks.real("weibull:mean=2,sd=2").survival(60))
        .isCloseTo(Math.exp(-30), withinPercentage(1e-8));
    assertThat(Ticks.real("gamma:mean=4,sd=2").survival(50))
        .isCloseTo(Math.exp(-50) * (1 + 50 + 2500 / 2.0 + 125_000 / 6.0), withinPercentage(1e-9));
    assertThat(Ticks.real("normal:mean=100,sd=1").survival(110))
        .isCloseTo(7.619853024160527e-24, withinPercentage(1e-9));
    assertThat(Ticks.real("normal:mean=0,sd=1").mean())
        .isCloseTo(Math.sqrt(2 / Math.PI), within(1e-14));
    assertThat(Ticks.real("lognormal:mean=5,sd=12").survival(25.0 / 13))
        .isCloseTo(0.5, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(strings = {"normal", "lognormal", "gamma", "weibull", "beta"})
  void almostNoVarianceKeepsItsMoments(String family) {
    for (double sd : new double[] {1, 1e-2, 1e-4, 1e-6, 1e-9}) {
      Distribution member = Ticks.real(family + ":mean=1000,max=2000,sd=" + sd);
      assertThat(member.mean()).isCloseTo(1000, within(1e-9));
      assertThat(Math.sqrt(member.variance())).as("sd %s", sd).isCloseTo(sd, withinPercentage(0.1));
      assertThat(member.survival(1000)).isBetween(0.49, 0.58);
      assertThat(member.survival(1000 + 20 * sd)).isLessThan(1e-20);
      assertThat(member.sampler(new SplittableRandom(1)).getAsDouble())
          .isCloseTo(1000, within(10 * sd));
    }
  }

  /** Cut at its mean, a narrow normal keeps 1 − 2/π of its variance; these are all but normal. */
  @ParameterizedTest
  @ValueSource(strings = {"normal", "lognormal", "gamma"})
  void cuttingANarrowPeakDoesNotCancel(String family) {
    for (double sd : new double[] {1e-1, 1e-2, 1e-3, 1e-4, 1e-6}) {
      Distribution member = Ticks.real(family + ":mean=1000,max=1000,sd=" + sd);
      assertThat(member.variance())
          .as("sd %s", sd)
          .isCloseTo(sd * sd * (1 - 2 / Math.PI), withinPercentage(0.1));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uniform:min=5,max=2", "uniform:min=2", "uniform:min=2,max=5,step=2",
            "uniform:max=5,step=0", "uniform:max=5,step=1e-30",
        "normal:mean=3", "normal:mean=3,sd=0,max=2", "normal:mean=3,sd=0.001,min=100",
            "lognormal:mean=0,sd=1", "gamma:mean=0,sd=1",
        "weibull:mean=0,sd=1", "beta:mean=3,sd=5,max=6", "beta:mean=7,sd=1,max=6",
            "beta:mean=3,sd=1"
      })
  void refusesParametersThatDescribeNothing(String text) {
    assertThatThrownBy(() -> Ticks.real(text)).isInstanceOf(InputException.class);
  }
}
