package org.stochrt.engine.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.Options;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.spec.Selection;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.TaskTimes;

class GeneratorTest {
  private final Stochrt engine = Stochrt.create();

  private List<Task> tasks(String options, int count, double utilization, long seed) {
    var generator = new UUniFast();
    return engine
        .inTicks(
            generator.generate(
                count,
                utilization,
                Options.parse(
                    generator,
                    Selection.parse(
                            "uunifast:"
                                + options
                                + (options.contains("automotive")
                                    ? ""
                                    : ",min-period=100ms,max-period=10s"))
                        .options()),
                new SplittableRandom(seed)),
            Settings.DEFAULT)
        .get(0)
        .tasks();
  }

  @Test
  void deadlinesJitterAndWaitsAreSharesOfThePeriod() {
    List<Task> tasks = tasks("deadlines=0.6,jitter=0.1,waits=0.2", 40, 0.8, 3);
    assertThat(Level.utilization(tasks)).isCloseTo(0.8, within(1e-3));
    assertThat(
            tasks.stream()
                .mapToDouble(task -> task.minDeadline() / task.period().mean())
                .average()
                .orElseThrow())
        .isCloseTo(0.8, within(0.05));
    assertThat(tasks)
        .allSatisfy(
            task -> {
              assertThat(task.minDeadline() / task.period().mean()).isBetween(0.6, 1.0);
              assertThat(task.jitter().orElseThrow().max() / task.period().mean())
                  .isCloseTo(0.1, within(1e-4));
              assertThat(
                      TaskTimes.total(task.steps().orElseThrow(), Step.Kind.WAIT::equals).max()
                          / task.period().mean())
                  .isCloseTo(0.2, within(1e-4));
            });
  }

  @ParameterizedTest
  @CsvSource({"two-mode, periodic", "two-mode, random", "continuous, periodic"})
  void theMeanUtilizationIsTheOneAskedFor(String execution, String arrivals) {
    List<Task> tasks = tasks("execution=" + execution + ",arrivals=" + arrivals, 8, 0.8, 3);
    assertThat(Level.utilization(tasks)).isCloseTo(0.8, within(3e-4));
    assertThat(tasks)
        .isSortedAccordingTo(Comparator.comparingDouble(task -> task.period().mean()))
        .allMatch(task -> task.period().isConstant() == arrivals.equals("periodic"));
  }

  /** A point drawn evenly from the simplex has Beta(1, n − 1) coordinates. */
  @Test
  void utilizationsAreEvenOnTheSimplex() {
    double[] shares =
        LongStream.range(0, 1000)
            .mapToDouble(
                seed -> tasks("periods=log-uniform", 5, 0.9, seed).get(0).utilization() / 0.9)
            .toArray();
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(new BetaDistribution(1, 4), shares))
        .isLessThan(1.95 / Math.sqrt(1000));
  }

  @Test
  void periodsAreLogUniformOrHarmonic() {
    double[] decades =
        tasks("periods=log-uniform", 2000, 0.9, 1).stream()
            .mapToDouble(task -> Math.log10(task.period().mean()))
            .toArray();
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(new UniformRealDistribution(5, 7), decades))
        .isLessThan(1.95 / Math.sqrt(2000));
    assertThat(
            tasks("periods=harmonic", 200, 0.9, 1).stream()
                .map(task -> task.minDeadline() / 100_000)
                .distinct())
        .containsExactly(1L, 2L, 4L, 8L, 16L, 32L, 64L);
  }

  @Test
  void automotivePeriodsHaveThePublishedShares() {
    Map<Long, Long> counts =
        tasks("periods=automotive", 5000, 0.9, 1).stream()
            .collect(
                Collectors.groupingBy(
                    task -> task.minDeadline() / 1000, TreeMap::new, Collectors.counting()));
    assertThat(counts.keySet()).containsExactly(1L, 2L, 5L, 10L, 20L, 50L, 100L, 200L, 1000L);
    assertThat(
            new ChiSquareTest()
                .chiSquareTest(
                    new double[] {3, 2, 2, 25, 25, 3, 20, 1, 4},
                    counts.values().stream().mapToLong(n -> n).toArray()))
        .isGreaterThan(1e-3);
  }
}
