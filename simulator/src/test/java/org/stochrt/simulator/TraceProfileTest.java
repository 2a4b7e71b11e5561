package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Options;
import org.stochrt.api.Trace;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.simulator.trace.TraceTests;

class TraceProfileTest {
  private final ExtremeValues evt = new ExtremeValues();

  private static Trace series(
      long seed, int count, BiFunction<SplittableRandom, Double, Double> next) {
    var random = new SplittableRandom(seed);
    return Trace.of(
        DoubleStream.iterate(0, last -> next.apply(random, last)).skip(1).limit(count).toArray());
  }

  @ParameterizedTest
  @CsvSource({"uniform, 30", "pareto, 200", "rare, 300", "coin, 100"})
  void falseAlarmsAreRare(String kind, int count) {
    DoubleUnaryOperator shape =
        switch (kind) {
          case "pareto" -> u -> Math.pow(1 - u, -3);
          case "rare" -> u -> u < 0.01 ? 1000 : 1;
          case "coin" -> Math::rint;
          default -> u -> u;
        };
    List<TraceTests> tests =
        IntStream.range(0, 1000)
            .mapToObj(
                seed ->
                    new TraceTests(
                        series(
                            seed,
                            count,
                            (random, last) -> shape.applyAsDouble(random.nextDouble()))))
            .toList();
    assertThat(tests.stream().filter(test -> test.independence().rejected()).count())
        .isLessThanOrEqualTo(10);
    assertThat(tests.stream().filter(test -> test.identicalDistribution().rejected()).count())
        .isLessThanOrEqualTo(15);
  }

  @Test
  void findsCorrelationThatAnOutlierHides() {
    Trace trace =
        series(
            1,
            400,
            (random, last) ->
                last > 1e6 ? 1 : random.nextInt(150) == 0 ? 1e9 : 0.5 * last + random.nextDouble());
    TraceProfile profile = evt.profile(trace, Options.NONE);
    assertThat(profile.autocorrelation().get(0)).isCloseTo(0, within(0.05));
    assertThat(profile.independence().rejected()).isTrue();
  }

  @Test
  void findsBurstsOfRareLongSamples() {
    Trace trace =
        series(
            1,
            10_000,
            (random, last) ->
                random.nextDouble() < (last > 1 ? 0.5 : 0.002) ? 50 : random.nextDouble());
    assertThat(evt.independence(trace).rejected()).isTrue();
  }

  @Test
  void findsACycle() {
    double[] samples = new SplittableRandom(1).doubles(2000).toArray();
    Arrays.setAll(samples, i -> samples[i] + (i % 12 == 0 ? 1 : 0));
    assertThat(evt.independence(Trace.of(samples)).rejected()).isTrue();
  }

  @Test
  void findsADifferentMiddle() {
    double[] samples = new SplittableRandom(1).doubles(1000).toArray();
    Arrays.setAll(samples, i -> samples[i] * (i >= 250 && i < 750 ? 2 : 1));
    assertThat(new TraceTests(Trace.of(samples)).identicalDistribution().rejected()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5000})
  void aConstantTracePassesAndHasNoFit(int count) {
    TraceProfile profile = evt.profile(series(1, count, (random, last) -> 0.1), Options.NONE);
    assertThat(List.of(profile.mean(), profile.standardDeviation())).containsExactly(0.1, 0.0);
    assertThat(profile.autocorrelation()).isEmpty();
    assertThat(List.of(profile.independence(), profile.identicalDistribution()))
        .allMatch(test -> test.pValue() == 1);
    assertThat(profile.fit()).isEmpty();
    assertThat(profile.refusal()).isPresent();
  }

  @Test
  void summarisesTheSamples() {
    TraceProfile profile = evt.profile(series(1, 100, (random, last) -> last + 1), Options.NONE);
    assertThat(DoubleStream.of(0, 0.07, 0.505, 1).map(profile::quantile))
        .containsExactly(1.0, 7.0, 51.0, 100.0);
    assertThat(profile.mean()).isEqualTo(50.5);
    assertThat(profile.standardDeviation()).isCloseTo(Math.sqrt(100 * 101 / 12.0), within(1e-12));
    // For 1 to n, the correlation at lag 1 is 1 − 3/n.
    assertThat(profile.autocorrelation().get(0)).isCloseTo(0.97, within(1e-12));
  }
}
