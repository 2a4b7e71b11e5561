package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.simulator.Sets.fixedPriority;
import static org.stochrt.simulator.Sets.request;
import static org.stochrt.simulator.Sets.results;
import static org.stochrt.simulator.Sets.table;
import static org.stochrt.simulator.Sets.task;
import static org.stochrt.simulator.Sets.under;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.simulator.rare.RareEvent;

/** Sets at the edge of what rare-event samples: long delays, and times far apart or huge. */
class RareEventLimitsTest {
  private static final long SECOND = 1_000_000_000;

  private static void assertCovered(double miss, Task.Builder... tasks) {
    assertCovered(miss, fixedPriority(tasks), tasks.length - 1);
  }

  private static void assertCovered(double miss, TaskSet set, int task) {
    var analyzer = new RareEvent();
    Result result =
        results(analyzer, request(analyzer, set, "samples=2000").budget(1e8).build()).get(task);
    assertThat(miss).isBetween(result.low(), result.high());
  }

  /** A job that is 97 late misses if the higher task releases at 96, one time in 50, and at 98. */
  @Test
  void aCommonDelayLeavesNoRoomForARareShortGap() {
    assertCovered(
        0.5 / 50 * 1e-7,
        Task.builder("high", table(100, 1 - 1e-7, 2, 1e-7), table(2, 1)).deadline(100),
        task(100, 1).jitter(table(0, 0.5, 97, 0.5)));
  }

  @Test
  void aDelayBeyondTheDeadlineIsAMissWithNoOverflow() {
    assertCovered(1e-19, task(100, 1).jitter(table(0, 1, 200, 1e-19)));
  }

  /** The backlog is a walk that rises with odds of 2 to 3, and a miss takes 39 steps up. */
  @Test
  void hugeTimesGiveTheSameRatioAsSmallOnes() {
    var analyzer = new RareEvent();
    TaskSet set =
        fixedPriority(
            task((long) 2e14, table(1e14, 0.6, 3e14, 0.4))
                .deadline((long) 40e14)
                .onMiss(OnMiss.CONTINUE));
    Result result = results(analyzer, request(analyzer, set, "samples=4000").build()).get(0);
    assertThat(Math.pow(2.0 / 3, 39)).isBetween(result.low(), result.high());
    assertThat(result.low()).isPositive();
  }

  @Test
  void aSampleOfBillionsOfJobsIsDeclined() {
    var analyzer = new RareEvent();
    TaskSet set = fixedPriority(task(10, 1), task((long) 1e11, 1));
    assertThat(analyzer.offer(request(analyzer, set, "").build(), set.tasks().get(1)).refusal())
        .hasValueSatisfying(reason -> assertThat(reason).contains("too many jobs"));
  }

  /** Of a billion phases, the 991 up to the job's own release leave it no tick in its ten. */
  @Test
  void aRivalReleasedJustBeforeTheJobIsFound() {
    assertCovered(991e-9, task(SECOND + 7, 1000), task(SECOND, 1).deadline(10));
  }

  /** The job's own rare overrun is seen under any phasing, and must not pass for all its misses. */
  @ParameterizedTest
  @ValueSource(strings = {"fixed-priority", "edf"})
  void aBlockerReleasedJustBeforeTheJobIsFound(String policy) {
    Task.Builder job = task(SECOND + 7, table(1, 1 - 1e-15, 200, 1e-15)).deadline(100);
    assertCovered(900e-9, under(policy, job, task(SECOND, 1000).preemptible(false)), 0);
  }

  /** The other job is in the way if it came 1 to 199 ticks earlier, and so is due sooner. */
  @Test
  void aRivalDueJustBeforeTheJobIsFound() {
    Task.Builder job = task(SECOND + 7, table(600, 1 - 1e-15, 2000, 1e-15)).deadline(1000);
    assertCovered(199e-9, under("edf", job, task(SECOND, 600).deadline(1000)), 0);
  }

  /** The same 991 phases as with no jitter, but far from where the longest delays meet. */
  @Test
  void aRivalThatMeetsTheJobAfterItsUsualDelayIsFound() {
    assertCovered(
        991e-9,
        task(SECOND + 7, 1000).jitter(table(0, 0.9, 1e8, 0.1)),
        task(SECOND, table(1, 1 - 1e-15, 20, 1e-15)).jitter(table(2e8, 1)).deadline(200_000_010));
  }

  /** Ten of the higher task's 400,000 delays put it in the way. */
  @Test
  void aMeetingThatAWideJitterMakesRareIsAllowedFor() {
    double[] delays = new double[2 * 400_000];
    Arrays.setAll(delays, i -> i % 2 == 0 ? i / 2.0 : 1.0 / 400_000);
    assertCovered(
        10.0 / 400_000,
        task(SECOND, 10).jitter(table(delays)),
        task(SECOND, table(1, 1 - 1e-15, 2, 1e-15)).offset(200_000).deadline(1));
  }
}
