package org.stochrt.model.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Trace;
import org.stochrt.model.Ticks;

/** Holds each distribution on whole ticks to a table that is worked out naively. */
class WholeTicksTest {
  record Case(String name, Distribution actual, Map<Long, Double> expected) {
    @Override
    public String toString() {
      return name;
    }

    double expect(LongToDoubleFunction figure) {
      return expected.entrySet().stream()
          .mapToDouble(e -> e.getValue() * figure.applyAsDouble(e.getKey()))
          .sum();
    }
  }

  private static final Map<Long, Double> TABLE = Map.of(0L, 0.25, 6L, 0.5, 15L, 0.25);

  static Stream<Case> cases() {
    Map<Long, Double> steps = equal(LongStream.of(4, 10, 16, 22));
    Distribution table = Discrete.of(TABLE);
    Distribution stepped = new SteppedUniform(4, 6, 4);
    Distribution wide = Ticks.real("uniform:min=2,max=6");
    Distribution tenths = Ticks.real("uniform:min=0.1,max=6,step=0.1");
    Map<Long, Double> sum = new HashMap<>();
    TABLE.forEach((a, p) -> steps.forEach((b, q) -> sum.merge(a + b, p * q, Double::sum)));
    Map<Long, Double> mixed = new HashMap<>();
    TABLE.forEach((a, p) -> mixed.merge(a, 0.25 * p, Double::sum));
    sum.forEach((a, p) -> mixed.merge(a, 0.75 * p, Double::sum));
    Distribution both = Sum.of(List.of(table, stepped));
    return Stream.of(
        new Case("zero", Discrete.of(0), Map.of(0L, 1.0)),
        new Case("table", table, TABLE),
        new Case("trace", Discrete.of(Trace.of(6, 15, 0, 6)), TABLE),
        new Case("steps", stepped, steps),
        new Case("up", Rounded.of(wide, Rounding.UP, 0), equal(LongStream.of(3, 4, 5, 6))),
        new Case("down", Rounded.of(wide, Rounding.DOWN, 3), equal(LongStream.of(3, 3, 4, 5))),
        new Case(
            "tenths up",
            Rounded.of(tenths, Rounding.UP, 0),
            equal(LongStream.rangeClosed(1, 60).map(i -> (i + 9) / 10))),
        new Case(
            "tenths down",
            Rounded.of(tenths, Rounding.DOWN, 0),
            equal(LongStream.rangeClosed(1, 60).map(i -> i / 10))),
        new Case("sum", both, sum),
        new Case(
            "mixture",
            Mixture.of(List.of(table, Discrete.of(99), both), List.of(1.0, 0.0, 3.0)),
            mixed));
  }

  private static Map<Long, Double> equal(LongStream values) {
    long[] all = values.toArray();
    Map<Long, Double> table = new HashMap<>();
    Arrays.stream(all).forEach(value -> table.merge(value, 1.0 / all.length, Double::sum));
    return table;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void momentsSupportAndSurvival(Case each) {
    double mean = each.expect(x -> (double) x);
    assertThat(each.actual.mean()).isCloseTo(mean, within(1e-12));
    assertThat(each.actual.variance())
        .isCloseTo(each.expect(x -> Math.pow(x - mean, 2)), within(1e-11));
    assertThat(each.actual.min()).isEqualTo(Collections.min(each.expected.keySet()).doubleValue());
    assertThat(each.actual.max()).isEqualTo(Collections.max(each.expected.keySet()).doubleValue());
    assertThat(each.expected.keySet()).allMatch(x -> x == 0 || x % each.actual.lattice() == 0);
    for (int half = -1; half < 80; half++) {
      double t = half / 2.0;
      double above = each.expect(x -> x > t ? 1 : 0);
      assertThat(each.actual.survival(t)).as("at %s", t).isCloseTo(above, within(1e-14));
      assertThat(each.actual.cumulative(t)).isCloseTo(1 - above, within(1e-14));
    }
    long quantile = each.actual.upperQuantile(0.3);
    assertThat(each.expect(x -> x > quantile ? 1 : 0)).isLessThanOrEqualTo(0.3);
    assertThat(each.expect(x -> x >= quantile ? 1 : 0)).isGreaterThan(0.3);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void gridsRoundEachValueOnce(Case each) {
    for (Rounding rounding : Rounding.values()) {
      for (long step : new long[] {1, 2, 3, 7, 50}) {
        for (long limit : new long[] {0, 5, 15, 21, 100}) {
          Pmf pmf = each.actual.mass(step, rounding, limit);
          assertThat(each.actual.points(step, limit)).isGreaterThanOrEqualTo(pmf.size());
          for (long cell = -1; cell <= limit / step; cell++) {
            long edge = cell;
            long lift = rounding == Rounding.UP ? step - 1 : 0;
            assertThat(pmf.survival((double) cell))
                .as("%s step %d limit %d cell %d", rounding, step, limit, cell)
                .isCloseTo(each.expect(x -> (x + lift) / step > edge ? 1 : 0), within(1e-13));
          }
          assertThat(pmf.size() == 0 || pmf.value(pmf.size() - 1) * step <= limit).isTrue();
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void drawsHaveTheTablesFrequencies(Case each) {
    int count = 40_000;
    Map<Long, Double> drawn =
        equal(
            DoubleStream.generate(each.actual.sampler(new SplittableRandom(3)))
                .limit(count)
                .mapToLong(x -> (long) x));
    assertThat(drawn.keySet()).isEqualTo(each.expected.keySet());
    each.expected.forEach(
        (value, p) -> assertThat(drawn.get(value)).isCloseTo(p, within(4 * Math.sqrt(p / count))));
  }

  /** The next tick lies ten deviations out, so it has a probability of 7.62e-24. */
  @Test
  void aPeakWithinOneTickKeepsTheVarianceOfItsTail() {
    Distribution time = Rounded.of(Ticks.real("normal:mean=1000.5,sd=0.05"), Rounding.UP, 0);
    assertThat(time.variance()).isBetween(7.6e-24, 2 * 7.7e-24);
  }

  @Test
  void oneOutlierInAThousandIsExactlyThat() {
    double[] samples = new double[1000];
    Arrays.fill(samples, 1);
    samples[500] = 1000;
    Distribution trace = Discrete.of(Trace.of(samples));
    assertThat(trace.survival(1)).isEqualTo(0.001);
    assertThat(trace.survival(999)).isEqualTo(0.001);
    assertThat(trace.mean()).isCloseTo(1.999, within(1e-15));
    assertThat(trace.trace().orElseThrow().at(500)).isEqualTo(1000);
    assertThat(trace.measurements()).hasValue(1000);
  }

  @Test
  void aHugeTimeWithAlmostNoVarianceDoesNotCancel() {
    Distribution pair = Discrete.of(Map.of(1L << 50, 0.5, (1L << 50) + 1, 0.5));
    assertThat(pair.variance()).isEqualTo(0.25);
    Distribution peak = Rounded.of(Ticks.real("normal:mean=1000000.3,sd=0.001"), Rounding.UP, 0);
    assertThat(peak.mean()).isEqualTo(1_000_001);
    assertThat(peak.variance()).isZero();
  }

  /** An exponential that is rounded up is geometric. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 30, 1e5})
  void roundedMomentsHoldForNarrowAndWide(double mean) {
    double p = -Math.expm1(-1 / mean);
    Distribution geometric = Rounded.of(Ticks.real("exponential:mean=" + mean), Rounding.UP, 0);
    assertThat(geometric.mean()).isCloseTo(1 / p, withinPercentage(1e-8));
    assertThat(geometric.variance()).isCloseTo((1 - p) / (p * p), withinPercentage(1e-8));
  }

  @Test
  void aWideSumIsBracketedOnACoarseGrid() {
    long n = 1_000_000_000;
    Distribution sum = Sum.of(List.of(new SteppedUniform(1, 1, n), new SteppedUniform(1, 1, n)));
    long step = n / 100;
    // P(A + B > 1.5 n) for two uniforms on 1..n.
    double exact = (n / 2.0) * (n / 2.0 + 1) / 2 / n / n;
    assertThat(sum.mass(step, Rounding.UP, 2 * n).survival(150)).isBetween(exact, exact + 0.003);
    assertThat(sum.mass(step, Rounding.DOWN, 2 * n).survival(150)).isBetween(exact - 0.008, exact);
    assertThat(sum.survival(1.5 * n)).isBetween(exact, exact + 0.001);
  }
}
