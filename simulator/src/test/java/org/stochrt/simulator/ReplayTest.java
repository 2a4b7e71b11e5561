package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.stochrt.simulator.Sets.fixedPriority;
import static org.stochrt.simulator.Sets.request;
import static org.stochrt.simulator.Sets.simulate;
import static org.stochrt.simulator.Sets.task;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Trace;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Sum;

class ReplayTest {
  /** Ten values of one kind in a row, and then ninety of the other. */
  private static Distribution burst(long rare, long usual) {
    return Discrete.of(
        Trace.of(IntStream.range(0, 100).mapToDouble(i -> i < 10 ? rare : usual).toArray()));
  }

  private static Result replay(int task, Task.Builder... tasks) {
    return simulate(fixedPriority(tasks), "jobs=1e5,samples=replay").get(task);
  }

  @Test
  void longJobsInARowMissWhereIndependentOnesDoNot() {
    // The responses run 15, 20, … 60 and then fall by 9: six and then two exceed 35.
    var bursty = task(10, burst(15, 1)).deadline(35).onMiss(OnMiss.CONTINUE);
    Result result = replay(0, bursty);
    assertThat(result.isReplay()).isTrue();
    assertThat(result.miss()).isCloseTo(0.07, within(1e-12));
    assertThat(result.details().number("traceLength")).hasValue(100);
    assertThat(simulate(fixedPriority(bursty), "jobs=1e5").get(0).high()).isLessThan(0.001);
  }

  @Test
  void tracesInPeriodsJitterAndSumsAreReplayedToo() {
    var gaps = Task.builder("t", burst(1, 11), Discrete.of(2)).deadline(10).onMiss(OnMiss.CONTINUE);
    // The responses run 2, 3, … 12.
    assertThat(replay(0, gaps).miss()).isCloseTo(0.02, within(1e-12));
    assertThat(replay(0, task(10, 2).jitter(burst(9, 0))).miss()).isCloseTo(0.1, within(1e-12));
    Distribution sum = Sum.of(List.of(burst(6, 1), burst(5, 1)));
    assertThat(replay(0, task(10, sum)).miss()).isCloseTo(0.1, within(1e-12));
  }

  @Test
  void cyclingATraceDoesNotNarrowTheInterval() {
    var random = new SplittableRandom(1);
    Trace trace = Trace.of(random.doubles(1000).map(u -> u < 0.2 ? 9 : 1).toArray());
    var set = fixedPriority(task(10, 1), task(10, Discrete.of(trace)), task(10, 1));
    for (String jobs : List.of("3e4", "3e6")) {
      List<Result> results = simulate(set, "samples=replay,jobs=" + jobs);
      // The binomial interval of 1,000 samples has a width of 0.065.
      assertThat(results.get(2).high() - results.get(2).low()).isBetween(0.06, 0.12);
      assertThat(results.get(1).high()).isGreaterThan(5.0 / 1000);
      assertThat(results.get(0).high()).isLessThan(1e-3);
    }
  }

  @Test
  void replicationsShareOutOneLongSchedule() {
    // Each long job follows a short gap, but only while the two traces stay in step.
    var random = new SplittableRandom(1);
    double[] gaps = random.doubles(997).map(u -> u < 0.3 ? 6 : 14).toArray();
    double[] times = Arrays.stream(gaps).map(gap -> gap == 6 ? 9 : 2).toArray();
    long backlog = 0;
    double misses = 0;
    for (int job = 0; job < 2 * gaps.length; job++) {
      backlog += (long) times[job % gaps.length];
      misses += job >= gaps.length && backlog > 12 ? 1 : 0;
      backlog = Math.max(0, backlog - (long) gaps[job % gaps.length]);
    }
    var task = Task.builder("t", Discrete.of(Trace.of(gaps)), Discrete.of(Trace.of(times)));
    Result result = replay(0, task.deadline(12).onMiss(OnMiss.CONTINUE));
    assertThat(result.details().number("replications").orElseThrow()).isGreaterThan(1);
    assertThat(result.miss()).isCloseTo(misses / gaps.length, within(1e-12));
  }

  @Test
  void aConstantTraceIsAConstant() {
    Result result = replay(0, task(10, Discrete.of(Trace.of(3, 3, 3))));
    assertThat(result.responseTime().orElseThrow().mean()).hasValue(3);
  }

  @Test
  void itDeclinesWithoutATrace() {
    var simulation = new Simulation();
    var set = fixedPriority(task(10, 1));
    Options options = Options.parse(simulation, simulation.replayOptions().orElseThrow());
    assertThat(
            simulation
                .offer(request(simulation, set, "").options(options).build(), set.tasks().get(0))
                .refusal())
        .hasValueSatisfying(reason -> assertThat(reason).contains("trace"));
  }
}
