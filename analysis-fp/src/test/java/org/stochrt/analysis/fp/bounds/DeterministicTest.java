package org.stochrt.analysis.fp.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.analysis.fp.Sets.task;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.stochrt.analysis.fp.Sets;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;

class DeterministicTest {
  private static OptionalDouble responseTime(int number, Task.Builder... tasks) {
    Result result =
        Sets.result(new Deterministic(), "", Sets.of(tasks), number, Question.WORST_CASE);
    OptionalDouble time = result.details().number("responseTime");
    assertThat(result.high()).isEqualTo(time.isPresent() ? 0 : 1);
    return time;
  }

  @Test
  void aJobThatEndsAtItsDeadlineFits() {
    assertThat(responseTime(3, task(2, 1, 1), task(4, 1, 1), task(8, 2, 1))).hasValue(8);
    assertThat(responseTime(3, task(2, 1, 1), task(4, 1, 1), task(8, 2, 1).deadline(7))).isEmpty();
  }

  /** Lehoczky's example: the fifth job of the busy period is the latest. */
  @Test
  void deadlinesBeyondThePeriod() {
    assertThat(responseTime(2, task(70, 26, 1), task(100, 62, 1).deadline(120))).hasValue(118);
    assertThat(responseTime(2, task(70, 26, 1), task(100, 62, 1).deadline(117))).isEmpty();
  }

  @Test
  void jitterBunchesHigherJobsAndDelaysItsOwn() {
    assertThat(
            responseTime(
                2, task(10, 3, 1).jitter(Discrete.of(4)), task(30, 4, 1).jitter(Discrete.of(2))))
        .hasValue(2 + 4 + 2 * 3);
    assertThat(responseTime(1, task(10, 3, 1).jitter(Discrete.of(25)).deadline(50)))
        .hasValue(25 + 4 * 3);
  }

  /** The counterexample of Davis et al. for CAN, in quarters: the second job is the latest. */
  @Test
  void withoutPreemptionALaterJobCanBeTheWorst() {
    Task.Builder[] frames = {
      task(10, 4, 1).preemptible(false),
      task(14, 4, 1).preemptible(false),
      task(14, 4, 1).preemptible(false)
    };
    assertThat(responseTime(1, frames)).hasValue(8);
    assertThat(responseTime(3, frames)).hasValue(14);
  }

  @Test
  void aJobOfLengthZeroWaitsForNothing() {
    assertThat(responseTime(2, task(4, 5, 1), task(5, 0, 1))).hasValue(0);
  }

  @Test
  void anEndlessBusyPeriodIsDeclined() {
    TaskSet set = Sets.of(task(2, 1, 1).jitter(Discrete.of(1)), task(4, 2, 1).deadline(1000));
    assertThat(
            new Deterministic()
                .analyze(Request.builder(set).budget(1e6).build())
                .refusal(set.tasks().get(1))
                .orElseThrow())
        .contains("busy period");
  }
}
