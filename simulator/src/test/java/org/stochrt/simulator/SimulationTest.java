package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stochrt.api.OnMiss.ABORT;
import static org.stochrt.api.OnMiss.CONTINUE;
import static org.stochrt.simulator.Sets.fixedPriority;
import static org.stochrt.simulator.Sets.paper;
import static org.stochrt.simulator.Sets.policy;
import static org.stochrt.simulator.Sets.request;
import static org.stochrt.simulator.Sets.results;
import static org.stochrt.simulator.Sets.simulate;
import static org.stochrt.simulator.Sets.table;
import static org.stochrt.simulator.Sets.task;
import static org.stochrt.simulator.Sets.under;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Answers;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.Distribution;
import org.stochrt.api.Monitor;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Request;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.SteppedUniform;
import org.stochrt.model.distribution.Sum;

class SimulationTest {
  private final Simulation simulation = new Simulation();

  private static void assertCovers(Result result, double truth, double width) {
    assertThat(truth).isBetween(result.low(), result.high());
    assertThat(result.high() - result.low()).isPositive().isLessThan(width);
  }

  private static ResponseTime responses(Result result) {
    return result.responseTime().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "fixed-priority, 5, ABORT, 2, 0.104166666667",
    "fixed-priority, 5, ABORT, 4, 0.678172638281",
    "fixed-priority, 5, CONTINUE, 2, 0.13413341988",
    "edf, 4, ABORT, 0, 0.0917187434695",
    "fifo, 4, ABORT, 0, 0.126600275445",
    "least-laxity, 4, ABORT, 2, 0.0896347525001",
    "shortest-remaining, 4, ABORT, 2, 0.0864217501978"
  })
  void coversTheExactValuesOfThePapersSet(
      String policy, int size, OnMiss onMiss, int task, double exact) {
    assertCovers(simulate(under(policy, paper(size, onMiss)), "jobs=5e5").get(task), exact, 0.015);
  }

  @Test
  void aJobThatEndsAtItsDeadlineMeetsIt() {
    Result last = simulate(fixedPriority(task(2, 1), task(4, 1), task(8, 2)), "jobs=1e5").get(2);
    assertThat(last.miss()).isZero();
    assertThat(last.high()).isBetween(1e-4, 1e-3);
    assertThat(responses(last).mean()).hasValue(8);
    assertThat(last.warnings()).isEmpty();
  }

  @Test
  void aJobOfLengthZeroWaitsForNothing() {
    Result result =
        simulate(fixedPriority(task(4, 3), task(4, table(0, .5, 1, .5)).deadline(2)), "jobs=1e6")
            .get(1);
    assertCovers(result, 0.5, 0.006);
    assertThat(responses(result).mean()).hasValue(0);
    assertThat(responses(result).quantile(0.9)).isEmpty();
  }

  @Test
  void quantilesAreTimesThatWereSeen() {
    var set =
        fixedPriority(task(10_000, table(1000, .7, 1001, .3)), task(20_000, 5000).deadline(6000));
    List<Result> results = simulate(set, "jobs=1e5");
    assertThat(responses(results.get(0)).mean().orElseThrow()).isCloseTo(1000.3, within(0.01));
    assertThat(responses(results.get(0)).quantile(0.5)).hasValue(1000);
    assertThat(responses(results.get(0)).quantile(0.9)).hasValue(1001);
    assertThat(responses(results.get(1)).quantile(0.5)).hasValue(6000);
    assertThat(responses(results.get(1)).quantile(0.9)).isEmpty();
    assertCovers(results.get(1), 0.3, 0.03);
  }

  @Test
  void oneLongSampleInAThousandGivesThatTail() {
    double[] samples = new double[1000];
    Arrays.fill(samples, 1);
    samples[500] = 1000;
    Result result =
        simulate(fixedPriority(task(999, Discrete.of(Trace.of(samples)))), "jobs=2e6").get(0);
    assertCovers(result, 0.001, 2e-4);
    Curve curve = result.exceedance().orElseThrow();
    assertThat(List.of(curve.time(0), curve.probability(0), curve.time(1)))
        .containsExactly(0.0, 1.0, 1.0);
    assertThat(0.001).isBetween(curve.low(1), curve.high(1));
  }

  @Test
  void wideAndSummedDistributionsAreDrawnTrue() {
    Distribution wide = new SteppedUniform(1, 1, 10_000_000);
    Distribution dice = Sum.of(List.of(new SteppedUniform(1, 1, 6), new SteppedUniform(1, 1, 6)));
    assertCovers(simulate(fixedPriority(task(7_500_000, wide)), "jobs=2e5").get(0), 0.25, 0.01);
    assertCovers(simulate(fixedPriority(task(10, dice)), "jobs=2e5").get(0), 3 / 36.0, 0.01);
  }

  @Test
  void anAbortedTaskShedsItsLoad() {
    List<Result> results =
        simulate(fixedPriority(task(10, 9).deadline(2), task(10, 5).onMiss(CONTINUE)), "jobs=1e5");
    assertThat(results.get(0).miss()).isEqualTo(1);
    assertThat(results.get(0).low()).isBetween(0.999, 0.99999);
    assertCovers(results.get(1), 0, 0.002);
    assertThat(responses(results.get(1)).mean()).hasValue(7);
  }

  @Test
  void aBarelyUnstableLevelMissesEveryJobOfPositiveLength() {
    var set =
        fixedPriority(task(1000, table(0, .5, 2001, .5)).deadline(1_000_000_000).onMiss(CONTINUE));
    Result result = simulate(set, "jobs=1e5").get(0);
    assertCovers(result, 0.5, 0.01);
    assertThat(responses(result).mean()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"edf", "fifo", "least-laxity", "round-robin"})
  void anOverloadedSetMissesEverything(String policy) {
    var request = request(simulation, under(policy, paper(5, CONTINUE)), "jobs=1e6").budget(1e8);
    for (Result result : results(simulation, request.build())) {
      assertCovers(result, 1, 0.2);
      assertThat(responses(result).mean()).isEmpty();
    }
  }

  @Test
  void shortestRemainingStarvesOnlyTheLongJobs() {
    var set =
        under(
            "shortest-remaining",
            task(10, 2).onMiss(CONTINUE),
            task(10, table(3, .5, 40, .5)).onMiss(CONTINUE));
    List<Result> results = results(simulation, request(simulation, set, "").budget(5e8).build());
    assertThat(results.get(0).high()).isLessThan(0.02);
    assertCovers(results.get(1), 0.5, 0.1);
  }

  @Test
  void aBacklogThatHasNotYetGrownPromisesNothing() {
    // The short job is in time until some thousands of long ones take turns with it.
    var set = under("round-robin", task(100, 101).onMiss(CONTINUE), task(1000, 1).onMiss(CONTINUE));
    Result result =
        results(simulation, request(simulation, set, "jobs=1e3").budget(3e8).build()).get(1);
    assertThat(result.high()).isEqualTo(1);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("still growing"));
  }

  @Test
  void aTaskThatSheddingWouldHelpIsDeclined() {
    var set =
        under(
            "round-robin",
            task(1, 3).onMiss(CONTINUE),
            task(50, 1).deadline(100_000).onMiss(CONTINUE));
    Answers answers = simulation.analyze(request(simulation, set, "jobs=3e4").budget(1e8).build());
    Task patient = set.tasks().get(1);
    assertThat(answers.refusal(patient).isPresent() || answers.results(patient).get(0).high() == 1)
        .isTrue();
  }

  @Test
  void aLongQueueInAStableLevelIsKept() {
    // Of each 100,000 jobs, 10,000 pile up behind the long job, and take 1,111 periods to clear.
    var set =
        fixedPriority(
            task(1_000_000, 100_000), task(10, 1).onMiss(CONTINUE), task(10, 9).onMiss(CONTINUE));
    assertThat(simulate(set, "jobs=4e5").get(1).miss()).isCloseTo(1 / 9.0, within(1e-4));
  }

  @Test
  void aTaskWithFewJobsGetsAWideIntervalAndOneWithNoneIsDeclined() {
    var set = fixedPriority(task(10, 1), task(10_000_000, table(1, .5, 9_500_000, .5)));
    Result rare = simulate(set, "jobs=4e6").get(1);
    assertThat(rare.high() - rare.low()).isGreaterThan(0.7);
    assertThat(rare.warnings()).anyMatch(warning -> warning.contains("too short"));
    assertThat(
            simulation
                .offer(request(simulation, set, "jobs=1e5").build(), set.tasks().get(1))
                .refusal())
        .isPresent();
  }

  @Test
  void aRareLongJobThatWasNotDrawnStillWidensTheInterval() {
    var set = fixedPriority(task(1_000_000, table(1, .99, 900_000, .01)), task(10, 1));
    assertCovers(simulate(set, "jobs=1e6").get(1), 0.009, 1);
  }

  @ParameterizedTest
  @CsvSource({"1e4, 0.5", "1e6, 0.5"})
  void slowlyDriftingPhasesAreAllVisited(String jobs, double width) {
    // The second task misses when the two releases are within 100,000 of each other.
    var set =
        fixedPriority(
            task(1_000_000, 100_000), task(1_000_001, 100_000).deadline(100_000).offset(500_000));
    assertCovers(simulate(set, "jobs=" + jobs).get(1), 0.2, width);
  }

  @Test
  void aRunThatSaysNothingOfTheMissesGivesNoResponseTimes() {
    var set =
        fixedPriority(task(1_000_000_000_000L, table(1, .5, 900_000_000_000L, .5)), task(1000, 1));
    Result blind =
        Sets.results(
                simulation,
                request(simulation, set, "jobs=1e5").tasks(List.of(set.tasks().get(1))).build())
            .get(0);
    assertCovers(blind, 0.45, 1.01);
    assertThat(blind.responseTime()).isEmpty();
  }

  @Test
  void aSlowDriftTooSmallToCauseAMissLeavesTheIntervalNarrow() {
    var set = fixedPriority(task(1_000_000, 1000), task(1_000_001, 1000));
    assertCovers(simulate(set, "jobs=1e5").get(1), 0, 2e-4);
  }

  @Test
  void aSlowDriftBetweenTwoHigherTasksCounts() {
    // A miss needs the two higher jobs to be released within some 300 ticks of each other.
    var set =
        fixedPriority(
            task(10_000_000, 100), task(10_000_001, 100), task(6_180_339, 100).deadline(250));
    assertThat(simulate(set, "jobs=1e5").get(2).warnings())
        .anyMatch(warning -> warning.contains("too short"));
  }

  @Test
  void gapsThatHardlyVaryStartAtAnyPhasing() {
    var steady = Task.builder("t", table(999_999, .5, 1_000_001, .5), Discrete.of(100_000));
    var set = fixedPriority(task(1_000_000, 100_000), steady.deadline(100_000).offset(500_000));
    assertCovers(simulate(set, "jobs=1e5").get(1), 0.2, 0.6);
  }

  @Test
  void aHugeOffsetOnlySetsThePhasing() {
    var set = fixedPriority(task(10, 3), task(10, 3).offset(9_000_000_000_000_001L));
    assertThat(responses(simulate(set, "jobs=1e4").get(1)).mean()).hasValue(5);
  }

  @Test
  void theLongestPeriodsOverflowNothing() {
    long period = Timebase.MAX_TICKS;
    var set =
        fixedPriority(task(period, period / 2), task(period, table(1, .75, period * 0.75, .25)));
    assertCovers(simulate(set, "jobs=2e5").get(1), 0.25, 0.01);
  }

  @Test
  void transientJobsAreThoseBeforeTheMaximumIdleTime() {
    Details details = simulate(fixedPriority(paper(3, CONTINUE)), "jobs=2e6").get(2).details();
    assertThat(details.number("maxIdleTime").orElseThrow()).isCloseTo(208.09, within(0.1));
    Details early = details.group("transient");
    // The task releases 27 jobs before that time in each run.
    assertThat(early.number("jobs").orElseThrow() % 27).isZero();
    assertThat(early.number("miss").orElseThrow()).isCloseTo(0.134, within(0.015));
    assertThat(early.curve("exceedance").orElseThrow().size()).isGreaterThan(5);
    assertThat(details.group("steady").number("miss").orElseThrow())
        .isCloseTo(0.134, within(0.003));
    Details unstable = simulate(fixedPriority(paper(5, ABORT)), "jobs=1e5").get(4).details();
    assertThat(unstable.number("maxIdleTime")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"jobs=1e6", ""})
  void threadsDoNotChangeTheAnswer(String options) {
    var request = request(simulation, fixedPriority(paper(5, ABORT)), options).budget(2e8);
    String alone = describe(request.build());
    ExecutorService pool = Executors.newFixedThreadPool(3);
    try {
      assertThat(describe(request.executor(pool, 4).build())).isEqualTo(alone);
    } finally {
      pool.shutdown();
    }
    assertThat(describe(request.executor(Runnable::run, 1).seed(2).build())).isNotEqualTo(alone);
  }

  private String describe(Request request) {
    return results(simulation, request).stream()
        .map(r -> r + " " + responses(r).mean() + r.details().group("transient").number("miss"))
        .collect(Collectors.joining("\n"));
  }

  @Test
  void jobsAreSharedAmongTheCoresOfASystem() {
    var request = request(simulation, fixedPriority(task(4, 1)), "jobs=128000").share(0.25);
    assertThat(results(simulation, request.build()).get(0).details().number("jobs"))
        .hasValue(32_000);
  }

  @Test
  void anAutomaticRunStopsWhenItIsSharp() {
    var set = fixedPriority(task(4, table(1, .5, 5, .5)));
    Request request = request(simulation, set, "").budget(1e9).build();
    assertThat(simulation.offer(request, set.tasks().get(0)).isRefinable()).isTrue();
    Result result = results(simulation, request).get(0);
    assertCovers(result, 0.5, 0.01);
    assertThat(result.details().number("jobs").orElseThrow()).isLessThan(1e6);
  }

  @Test
  void aPolicyThatDecidesAtEveryTickStaysWithinTheBudget() {
    Scheduler laxity = policy("least-laxity");
    var set =
        under(laxity, task(1_000_000, 400_000), task(1_000_000, 400_000))
            .options(Options.parse(laxity, Map.of("quantum", "1")))
            .build();
    Answers answers = simulation.analyze(request(simulation, set, "").budget(1e8).build());
    assertThat(answers.refusal(set.tasks().get(0)))
        .hasValueSatisfying(r -> assertThat(r).contains("too much work"));
  }

  @Test
  void itCanBeCancelled() {
    var soon =
        new Monitor() {
          private double done;

          @Override
          public void progress(String stage, double fraction) {
            done = fraction;
          }

          @Override
          public boolean isCancelled() {
            return done > 0;
          }
        };
    Request request =
        request(simulation, fixedPriority(task(4, 1)), "jobs=1e14").monitor(soon).build();
    assertThatThrownBy(() -> simulation.analyze(request)).isInstanceOf(CancellationException.class);
  }
}
