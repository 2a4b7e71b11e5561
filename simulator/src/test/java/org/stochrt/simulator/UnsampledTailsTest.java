package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.simulator.Sets.fixedPriority;
import static org.stochrt.simulator.Sets.simulate;
import static org.stochrt.simulator.Sets.table;
import static org.stochrt.simulator.Sets.task;
import static org.stochrt.simulator.Sets.under;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Reservation;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.policy.FixedPriority;

/** Sets whose misses follow from a value that no affordable run draws. */
class UnsampledTailsTest {
  private static final String JOBS = "jobs=3e5";

  /** The overrun is handed from job to job, and shrinks by two ticks a period. */
  @ParameterizedTest
  @ValueSource(strings = {"fifo", "fixed-priority"})
  void anAbortedOverrunOutlivesItsDeadlineWhereJobsQueue(String policy) {
    TaskSet set =
        under(
            policy,
            task(100_000, table(49_999, 1 - 1e-8, 100_000, 1e-8)).preemptible(false),
            task(100_000, 49_999).offset(50_000).preemptible(false),
            task(100_000, 1).offset(49_999).deadline(100));
    assertThat(simulate(set, JOBS).get(2).high()).isGreaterThan(2.495e-4);
  }

  /** Each overrun of x ticks makes x / 5 jobs late. */
  @ParameterizedTest
  @CsvSource({"1e7, 1e-8", "1e9, 1e-10", "1e12, 1e-13"})
  void aRareOverrunCountsWithItsWholeAftermath(double overrun, double probability) {
    TaskSet set =
        fixedPriority(
            task(10, table(5, 1 - probability, overrun, probability)).onMiss(OnMiss.CONTINUE));
    assertThat(simulate(set, JOBS).get(0).high()).isGreaterThan(probability * overrun / 5);
  }

  /** The higher task is silent for half of the time, and otherwise makes each job late. */
  @Test
  void aRarePauseWidensTheIntervalDownward() {
    TaskSet set =
        fixedPriority(
            Task.builder("pausing", table(10, 1 - 1e-8, 1e9, 1e-8), table(5, 1)).deadline(10),
            task(10, 5).deadline(6));
    Result result = simulate(set, JOBS).get(1);
    assertThat(0.5).isBetween(result.low(), result.high());
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("too short"));
  }

  /** The rare delay shifts the server against the lower task, for millions of periods. */
  @Test
  void aRareValueThatShiftsABusyServerLeavesNothingKnown() {
    TaskSet set =
        fixedPriority(
            task(4, 2).deadline(2),
            task(6, 3).jitter(table(0, 1 - 1e-7, 2, 1e-7)).reservation(new Reservation(1, 4)));
    Result result = simulate(set, JOBS).get(0);
    assertThat(result.high() - result.low()).isOne();
  }

  /** The first overrun delays every later job, since the task fills a core. */
  @Test
  void aRareOverrunOfATaskThatFillsOneOfTwoCoresLeavesNothingKnown() {
    TaskSet alone =
        fixedPriority(
            task(12, table(8, 0.8, 12, 0.2)).deadline(15).onMiss(OnMiss.CONTINUE),
            task(6, table(6, 1 - 1e-8, 8, 1e-8)).onMiss(OnMiss.CONTINUE));
    TaskSet set = TaskSet.builder(new FixedPriority(), alone.tasks()).cores(2).build();
    assertThat(simulate(set, JOBS).get(1).high()).isOne();
  }

  /** Each odd gap moves the lower task on by one of ten phases, and it misses in three of them. */
  @Test
  void aRareGapLeadsToPhasesThatTheRunNeverSees() {
    TaskSet set =
        fixedPriority(
            task(10, 3),
            Task.builder("shifting", table(10, 1 - 1e-8, 9, 1e-8), table(1, 1)).deadline(1));
    Result result = simulate(set, JOBS).get(1);
    assertThat(0.3).isBetween(result.low(), result.high());
  }

  @Test
  void aRareValueInAnOverloadedLevelWithoutPreemptionLeavesNothingKnown() {
    TaskSet set =
        fixedPriority(
            task(6, 4).offset(2), task(6, table(3, 1 - 1e-8, 12, 1e-8)).preemptible(false));
    Result result = simulate(set, JOBS).get(0);
    assertThat(result.high() - result.low()).isOne();
  }

  /** Each overrun of x ticks takes a core for x / 100 periods, in which one task too many comes. */
  @ParameterizedTest
  @CsvSource({"1e5, 4e-6", "1e8, 9e-10"})
  void aRareOverrunKeepsItsCoreHoweverManyAreIdle(double overrun, double probability) {
    int cores = 64;
    var tasks = new Task.Builder[cores + 1];
    Arrays.setAll(tasks, i -> task(100, 1).deadline(1));
    tasks[0] =
        task(100, table(1, 1 - probability, overrun, probability))
            .offset(50)
            .onMiss(OnMiss.CONTINUE);
    TaskSet set = under(new FixedPriority(), tasks).cores(cores).build();
    assertThat(simulate(set, "jobs=3e6").get(cores).high())
        .isGreaterThan(-Math.expm1(-probability * overrun / 100));
  }

  /**
   * The aborts leave exactly half of the core, so each overrun adds a tick to the backlog for good.
   */
  @Test
  void rareOverrunsAddUpWhereAbortsLeaveNoRoom() {
    TaskSet set =
        fixedPriority(
            task(10, 10).deadline(5),
            task(10, table(5, 1 - 1e-8, 6, 1e-8)).deadline(100).onMiss(OnMiss.CONTINUE));
    assertThat(simulate(set, JOBS).get(1).high()).isOne();
  }

  /** The same, with the overruns spread over many values. */
  @Test
  void soDoRareOverrunsOfManyLengths() {
    double[] pairs = new double[2 * 101];
    for (int i = 0; i <= 100; i++) {
      pairs[2 * i] = 5 + i;
      pairs[2 * i + 1] = i == 0 ? 1 - 1e-11 : 1e-13;
    }
    TaskSet set =
        fixedPriority(
            task(10, 10).deadline(5), task(10, table(pairs)).deadline(100).onMiss(OnMiss.CONTINUE));
    assertThat(simulate(set, JOBS).get(1).high()).isOne();
  }

  /** The aborts leave one tick a period, so each overrun of 1e4 ticks makes as many jobs late. */
  @Test
  void aRareOverrunLastsForAsLongAsAbortsLeaveLittleRoom() {
    TaskSet set =
        fixedPriority(
            task(1000, 1000).deadline(500),
            task(1000, table(499, 1 - 1e-6, 10_499, 1e-6)).onMiss(OnMiss.CONTINUE));
    assertThat(simulate(set, JOBS).get(1).high()).isGreaterThan(1e-6 * 1e4);
  }

  /**
   * One job of each cycle is long, and the lower task comes once a cycle. It misses for good if the
   * chain starts in the one state that makes them meet. The third task overloads the core or not.
   */
  @ParameterizedTest
  @CsvSource({"2, 9", "3, 9", "40, 1"})
  void aPeriodicChainKeepsItsStepWithOtherTasks(int states, double filler) {
    double[][] cycle = new double[states][states];
    List<Distribution> times = new ArrayList<>();
    for (int i = 0; i < states; i++) {
      cycle[i][(i + 1) % states] = 1;
      times.add(table(i == 0 ? 5 : 1, 1));
    }
    TaskSet set =
        fixedPriority(
            task(10, Markov.of(MarkovChain.of(cycle), times)),
            task(10L * states, 1).deadline(3),
            task(10, table(filler, 1)).onMiss(OnMiss.CONTINUE));
    var simulation = new Simulation();
    for (long seed = 1; seed <= 6; seed++) {
      Result found =
          Sets.results(simulation, Sets.request(simulation, set, "jobs=2e4").seed(seed).build())
              .get(1);
      assertThat(1.0 / states).isBetween(found.low(), found.high());
    }
  }

  /** Returns a usual time, which gives way to runs of 100 odd ones with some chance. */
  private static Distribution inRareRuns(double usual, double odd, double chance) {
    return Markov.of(
        MarkovChain.of(new double[] {1 - chance, chance}, new double[] {0.01, 0.99}),
        List.of(table(usual, 1), table(odd, 1)));
  }

  /** A run of n short gaps leaves n jobs, of which one is worked off in 1000 periods. */
  @Test
  void aRareRunOfShortGapsCountsWithItsWholeAftermath() {
    TaskSet set =
        fixedPriority(
            Task.builder("bursty", inRareRuns(1000, 1, 1e-8), table(999, 1))
                .deadline(1000)
                .onMiss(OnMiss.CONTINUE));
    assertThat(simulate(set, "jobs=2e7").get(0).high()).isGreaterThan(9e-4);
  }

  /** The n jobs of a run of long delays come on top of later ones, with the same effect. */
  @Test
  void aRareRunOfLongDelaysCountsWithItsWholeAftermath() {
    TaskSet set =
        fixedPriority(task(1000, 999).jitter(inRareRuns(0, 1e6, 1e-6)).onMiss(OnMiss.CONTINUE));
    assertThat(simulate(set, JOBS).get(0).high()).isGreaterThan(0.09);
  }

  /** Each overrun of x ticks holds back x / 1000 jobs, and one is worked off in 1000 periods. */
  @ParameterizedTest
  @CsvSource({"1e5, 1e-7", "1e7, 9e-10"})
  void aRareOverrunOfASourceBunchesTheJobsThatItTriggers(double overrun, double probability) {
    Task source =
        Task.builder("source", table(1000, 1), table(1, 1 - probability, overrun, probability))
            .core("a")
            .onMiss(OnMiss.CONTINUE)
            .build();
    Task target =
        task(1000, 999).core("b").trigger("source").deadline(1000).onMiss(OnMiss.CONTINUE).build();
    TaskSet set =
        TaskSet.builder(new FixedPriority(), List.of(target))
            .joined(List.of(source, target))
            .build();
    assertThat(simulate(set, "jobs=3e6").get(0).high()).isGreaterThan(0.9 * probability * overrun);
  }
}
