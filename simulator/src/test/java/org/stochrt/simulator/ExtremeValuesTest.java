package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stochrt.simulator.Sets.fixedPriority;
import static org.stochrt.simulator.Sets.options;
import static org.stochrt.simulator.Sets.paper;
import static org.stochrt.simulator.Sets.request;
import static org.stochrt.simulator.Sets.task;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Curve;
import org.stochrt.api.Distribution;
import org.stochrt.api.Guarantee;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Trace;
import org.stochrt.api.service.ExtremeValueFit;
import org.stochrt.model.distribution.Discrete;

class ExtremeValuesTest {
  private final ExtremeValues evt = new ExtremeValues();

  private static Trace draws(long seed, int count, DoubleUnaryOperator fromUniform) {
    return Trace.of(new SplittableRandom(seed).doubles(count).map(fromUniform).toArray());
  }

  /** The quantile function of the distribution with μ = 100 and σ = 2. */
  private static double gev(double shape, double p) {
    double exponential = -Math.log(p);
    return 100
        + 2 * (shape == 0 ? -Math.log(exponential) : (Math.pow(exponential, -shape) - 1) / shape);
  }

  private ExtremeValueFit fit(Trace trace, String options) {
    return evt.profile(trace, options(evt, options)).fit().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"-0.3, 1e-9", "0, 1", "0.3, 1e9", "-0.7, 1", "1.2, 1"})
  void recoversKnownParametersInAnyUnit(double shape, double unit) {
    ExtremeValueFit fit = fit(draws(1, 4000, u -> unit * gev(shape, u)), "block=1");
    assertThat(fit.location() / unit).isCloseTo(100, within(0.12));
    assertThat(fit.scale() / unit).isCloseTo(2, within(0.15));
    assertThat(fit.shape()).isCloseTo(shape, within(0.06));
    assertThat(fit.shape())
        .isCloseTo(fit(draws(1, 4000, u -> gev(shape, u)), "block=1").shape(), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.2, 0, 0.3})
  void returnLevelsAreOfOneSampleAndCoverTheTruth(double shape) {
    ExtremeValueFit fit = fit(draws(2, 20_000, u -> gev(shape, u)), "");
    assertThat(fit.returnLevels())
        .hasSize(7)
        .allSatisfy(
            level -> {
              assertThat(gev(shape, 1 - level.exceedance())).isBetween(level.low(), level.high());
              assertThat(fit.exceedance(level.time()))
                  .isCloseTo(level.exceedance(), withinPercentage(0.01));
            });
  }

  @Test
  void theIntervalOfALargeSampleIsThatOfTheFisherInformation() {
    // At ξ = 0, the variance of the level at y is σ²/n times this, by Prescott and Walden's matrix.
    double y = -Math.log(-Math.log1p(-1e-3));
    double half = y * y / 2;
    double variance =
        1.249
            + 0.651 * y * y
            + 0.476 * half * half
            + 2 * (0.336 * y - 0.258 * half - 0.147 * y * half);
    var level = fit(draws(3, 2000, u -> gev(0, u)), "block=1").returnLevels().get(0);
    assertThat(level.high() - level.low())
        .isCloseTo(2 * 2.576 * 2 * Math.sqrt(variance / 2000), withinPercentage(15));
  }

  @Test
  void theTestOfFitAllowsForTheEstimatedParameters() {
    // With the tables for known parameters, nearly all p-values would be above 0.5.
    long small =
        IntStream.range(0, 40)
            .filter(
                seed ->
                    fit(draws(seed, 40, u -> gev(0.1, u)), "block=1,force=true")
                            .goodnessOfFit()
                            .pValue()
                        <= 0.5)
            .count();
    assertThat(small).isBetween(12L, 28L);
  }

  @Test
  void declinesWithTheReason() {
    Function<Trace, String> reason =
        trace -> evt.profile(trace, options(evt, "block=1")).refusal().orElseThrow();
    Trace twoModes = draws(1, 300, u -> u < 0.5 ? u : 10 + u);
    assertThat(reason.apply(twoModes)).contains("Anderson-Darling", "force=true");
    assertThat(fit(twoModes, "block=1,force=true").goodnessOfFit().rejected()).isTrue();
    assertThat(reason.apply(draws(1, 300, u -> Math.floor(3 * u)))).contains("only 3 distinct");
    assertThat(reason.apply(Trace.of(1, 2, 3))).contains("only 3 blocks");
    assertThat(
            evt.profile(draws(1, 999, u -> 0.1), options(evt, "force=true"))
                .refusal()
                .orElseThrow())
        .contains("equal");
  }

  @Test
  void fitsSimulatedResponseTimesWithLateJobsRunningOn() {
    Distribution exponential =
        Discrete.of(
            LongStream.rangeClosed(1, 3000)
                .boxed()
                .collect(Collectors.toMap(x -> x, x -> Math.exp(-x / 100.0))));
    var set = fixedPriority(task(5000, exponential).deadline(700));
    Result result = Sets.results(evt, request(evt, set, "jobs=2e5,block=500").build()).get(0);
    assertThat(result.guarantee()).isEqualTo(Guarantee.APPROXIMATION);
    assertThat(result.miss()).isCloseTo(Math.exp(-7), withinPercentage(20));
    Curve curve = result.exceedance().orElseThrow();
    assertThat(curve.probability(curve.size() - 1)).isCloseTo(1e-12, withinPercentage(1));
  }

  @Test
  void thePapersSetNeedsForce() {
    var set = fixedPriority(paper(5, OnMiss.ABORT));
    Task third = set.tasks().get(2);
    Function<String, Request> with =
        options -> request(evt, set, options).tasks(List.of(third)).build();
    assertThat(evt.analyze(with.apply("jobs=1e5")).refusal(third).orElseThrow())
        .contains("force=true");
    Result forced = Sets.results(evt, with.apply("jobs=1e5,force=true")).get(0);
    assertThat(forced.warnings())
        .anyMatch(warning -> warning.contains("forced") && warning.contains("p = "));
    assertThat(evt.offer(with.apply(""), set.tasks().get(4)).refusal().orElseThrow())
        .contains("unstable");
  }

  /** Nothing delays the top task, so its response times are its execution times, up to 100. */
  @Test
  void fitsTheRightTaskOnACoreThatATriggerJoinsToAnother() {
    Task source = Task.builder("source", Discrete.of(1000), upTo(900)).core("a").build();
    Task top = Task.builder("top", Discrete.of(1000), upTo(100)).core("b").priority(1).build();
    Task sink = task(1000, 10).core("b").priority(2).trigger("source").build();
    TaskSet set =
        TaskSet.builder(Sets.policy("fixed-priority"), List.of(top, sink))
            .joined(List.of(source, top, sink))
            .build();
    Request request =
        request(evt, set, "jobs=2000,block=10,force=true").tasks(List.of(top)).build();
    assertThat(Sets.results(evt, request).get(0).details().number("location").orElseThrow())
        .isBetween(50.0, 100.0);
  }

  private static Distribution upTo(long most) {
    return Discrete.of(
        LongStream.rangeClosed(1, most).boxed().collect(Collectors.toMap(x -> x, x -> 1.0 / most)));
  }
}
