package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.simulator.Sets.fixedPriority;
import static org.stochrt.simulator.Sets.policy;
import static org.stochrt.simulator.Sets.simulate;
import static org.stochrt.simulator.Sets.table;
import static org.stochrt.simulator.Sets.task;
import static org.stochrt.simulator.Sets.under;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;

/** Sequential tasks, whose jobs queue behind each other although their level has room. */
class SequentialQueueTest {
  private static final String JOBS = "jobs=3e5";

  private static Task.Builder loop(Distribution execution) {
    return task(10, execution).sequential(true).onMiss(OnMiss.CONTINUE);
  }

  /** Returns the result of a task on two cores, which two others both take for some ticks in 10. */
  private static Result below(long taken, Task.Builder task) {
    TaskSet set =
        under(policy("fixed-priority"), task(10, taken), task(10, taken), task).cores(2).build();
    return simulate(set, JOBS).get(2);
  }

  /**
   * The task gets 10 − taken ticks a period, and each overrun adds one to its backlog for good. In
   * the end every job misses, or every overrun is aborted.
   */
  @ParameterizedTest
  @CsvSource({"0, CONTINUE, 1", "3, CONTINUE, 1", "0, ABORT, 1e-3", "3, ABORT, 1e-3"})
  void aBacklogThatCreepsTowardsTheDeadlineIsNotTakenForSafe(
      long taken, OnMiss onMiss, double miss) {
    Task.Builder task = loop(table(10.0 - taken, 1 - 1e-3, 11.0 - taken, 1e-3));
    Result result = below(taken, task.deadline(100_000).onMiss(onMiss));
    assertThat(miss).isBetween(result.low(), result.high());
  }

  @Test
  void aTaskThatFallsBehindAtOnceHasNoMeanResponseTime() {
    Result result = below(3, loop(table(8, 1)));
    assertThat(result.low()).isGreaterThan(0.99);
    assertThat(result.responseTime().orElseThrow().mean()).isEmpty();
  }

  /** The backlog falls by 1 or rises by 1, so it is above 0 with probability 0.25 / 0.75. */
  @Test
  void aTaskThatKeepsUpHasANarrowInterval() {
    Result result = below(1, loop(table(8, 0.75, 10, 0.25)));
    assertThat(1.0 / 3).isBetween(result.low(), result.high());
    assertThat(result.high() - result.low()).isLessThan(0.03);
  }

  /** A delay of x ticks holds back x / 10 jobs, and as many are late while those are worked off. */
  @ParameterizedTest
  @CsvSource({"1e5, 1e-8", "1e9, 1e-11"})
  void aRareDelayCountsWithAllTheJobsThatItHoldsBack(double delay, double probability) {
    TaskSet set =
        fixedPriority(loop(table(5, 1)).jitter(table(0, 1 - probability, delay, probability)));
    assertThat(simulate(set, "jobs=3e6").get(0).high()).isGreaterThan(probability * delay / 5);
  }

  /** The task gets 7 ticks a period, so each overrun adds one to its backlog for good. */
  @Test
  void overrunsThatNoRunDrawsAddUpToo() {
    assertThat(below(3, loop(table(7, 1 - 1e-9, 8, 1e-9))).high()).isOne();
  }

  /** The others leave one tick a period, so each overrun of 1e4 ticks makes as many jobs late. */
  @Test
  void aRareOverrunIsWorkedOffInTheTimeThatTheOthersLeave() {
    Task.Builder task =
        task(1000, table(699, 1 - 1e-6, 10_699, 1e-6)).sequential(true).onMiss(OnMiss.CONTINUE);
    TaskSet set =
        under(policy("fixed-priority"), task(1000, 300), task(1000, 300), task).cores(2).build();
    assertThat(simulate(set, JOBS).get(2).high()).isGreaterThan(1e-6 * 1e4);
  }
}
