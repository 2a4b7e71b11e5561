package org.stochrt.analysis.fp.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.analysis.fp.Sets.task;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.stochrt.analysis.fp.Sets;
import org.stochrt.api.Answers;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Locking;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.policy.FixedPriority;

class DeterministicTest {
  private static final Burst BURST = new Burst(2, 5, OptionalDouble.empty());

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
        .hasValue(25 + 3 * 3);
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

  private static Task.Builder locking(Task.Builder task, CriticalSection... sections) {
    return task.sections(List.of(sections));
  }

  private static double topResponse(Locking locking, Task.Builder... tasks) {
    TaskSet set =
        TaskSet.builder(new FixedPriority(), Sets.of(tasks).tasks()).locking(locking).build();
    return Sets.result(new Deterministic(), "", set, 1, Question.WORST_CASE)
        .details()
        .number("responseTime")
        .orElseThrow();
  }

  @Test
  void aNestedLockBlocksThroughAnotherOnlyUnderInheritance() {
    Task.Builder[] tasks = {
      locking(task(100, 2, 1), new CriticalSection("a", 0, 1)),
      locking(task(200, 9, 1), new CriticalSection("a", 1, 5), new CriticalSection("b", 2, 1)),
      locking(task(300, 20, 1), new CriticalSection("b", 3, 40))
    };
    assertThat(topResponse(Locking.CEILING, tasks)).isEqualTo(2 + 5);
    assertThat(topResponse(Locking.INHERITANCE, tasks)).isEqualTo(2 + 5 + 17);
  }

  @Test
  void inheritanceBlocksOnceForEachLockAndOnceForEachTask() {
    var a = new CriticalSection("a", 0, 3);
    var b = new CriticalSection("b", 3, 4);
    Task.Builder top = locking(task(100, 7, 1), a, b);
    assertThat(topResponse(Locking.INHERITANCE, top, locking(task(200, 9, 1), a, b)))
        .isEqualTo(7 + 4);
    assertThat(
            topResponse(
                Locking.INHERITANCE, top, locking(task(200, 9, 1), a), locking(task(300, 9, 1), a)))
        .isEqualTo(7 + 3);
  }

  @Test
  void aJobThatCannotBePreemptedLendsTheCoreToAHolder() {
    var a = new CriticalSection("a", 1, 6);
    Task.Builder[] tasks = {
      task(100, 1, 1), locking(task(200, 4, 1), a).preemptible(false), locking(task(300, 9, 1), a)
    };
    assertThat(topResponse(Locking.CEILING, tasks)).isEqualTo(1 + 4);
    assertThat(topResponse(Locking.INHERITANCE, tasks)).isEqualTo(1 + 4 + 6);
  }

  @Test
  void aSequentialTaskIsNeverOvertakenByItself() {
    assertThat(
            responseTime(1, task(10, 3, 1).jitter(Discrete.of(25)).deadline(50).sequential(true)))
        .hasValue(25 + 3);
  }

  @Test
  void markovTimesCountAtTheLongestOfAnyState() {
    var chain = MarkovChain.of(new double[] {.9, .1}, new double[] {1, 0});
    assertThat(
            responseTime(
                1,
                task(10, 1, 1)
                    .execution(Markov.of(chain, List.of(Discrete.of(1), Discrete.of(7))))))
        .hasValue(7);
  }

  /** A sensor of 1 to 8 ticks on one core triggers a filter, above a logger on another. */
  private static TaskSet pipeline(long sensorDeadline, Chain... chains) {
    List<Task> second =
        List.of(
            Task.builder("filter", Discrete.of(10), Discrete.of(2))
                .trigger("sensor")
                .core("b")
                .build(),
            Task.builder("logger", Discrete.of(20), Discrete.of(3))
                .priority(1)
                .core("b")
                .bursts(List.of(BURST))
                .build());
    Task sensor =
        Task.builder("sensor", Discrete.of(10), Sets.table(1, .5, 8, .5))
            .deadline(sensorDeadline)
            .core("a")
            .build();
    return TaskSet.builder(new FixedPriority(), second)
        .joined(List.of(sensor, second.get(0), second.get(1)))
        .chains(List.of(chains))
        .build();
  }

  private static Answers answers(TaskSet set) {
    return new Deterministic().analyze(Request.builder(set).build());
  }

  @Test
  void aTriggeredTaskInheritsTheSpreadOfTheJobsThatFinish() {
    // A spread of 7 brings a second filter job into the logger's response. One of 5 does not.
    for (long[] expected : new long[][] {{10, 7}, {6, 5}}) {
      TaskSet set = pipeline(expected[0]);
      Task logger = set.tasks().get(1);
      assertThat(answers(set).results(logger).get(0).details().number("responseTime"))
          .hasValue((double) expected[1]);
      assertThat(answers(set).objective(logger, BURST).orElseThrow().high()).isZero();
    }
  }

  @Test
  void aBoundThatRestsOnShortJobsOrOnAbortsDoesNotSurviveRounding() {
    TaskSet set = pipeline(6);
    Task logger = set.tasks().get(1).toBuilder().deadline(5).build();
    Result tight =
        answers(set.withTasks(List.of(set.tasks().get(0), logger))).results(logger).get(0);
    assertThat(tight.high()).isZero();
    assertThat(tight.isSustainable(TimeKind.EXECUTION)).isFalse();
    assertThat(answers(set).results(set.tasks().get(1)).get(0).isSustainable(TimeKind.EXECUTION))
        .isTrue();
  }

  private static OptionalDouble latency(
      long sensorDeadline, Chain.Start from, Chain.Communication communication) {
    var chain =
        new Chain(
            "c",
            List.of("sensor", "filter", "logger"),
            from,
            communication,
            40,
            OptionalDouble.empty());
    TaskSet set = pipeline(sensorDeadline, chain);
    Result result = answers(set).objective(set.tasks().get(1), chain).orElseThrow();
    OptionalDouble latency = result.details().number("responseTime");
    assertThat(result.high()).isEqualTo(latency.orElse(41) <= 40 ? 0 : 1);
    return latency;
  }

  @Test
  void aChainWaitsForEachReleaseAndEachWrite() {
    assertThat(latency(10, Chain.Start.RELEASE, Chain.Communication.IMPLICIT))
        .hasValue(8 + 2 + (20 + 7));
    assertThat(latency(10, Chain.Start.EVENT, Chain.Communication.IMPLICIT))
        .hasValue((10 + 8) + 2 + (20 + 7));
    assertThat(latency(10, Chain.Start.RELEASE, Chain.Communication.LET))
        .hasValue(10 + (17 + 10) + (20 + 20));
    assertThat(latency(6, Chain.Start.RELEASE, Chain.Communication.IMPLICIT))
        .as("the sensor can be aborted")
        .isEmpty();
  }

  @Test
  void anEndlessBusyPeriodRepeatsItself() {
    assertThat(responseTime(2, task(2, 1, 1).jitter(Discrete.of(1)), task(4, 2, 1).deadline(1000)))
        .as("2 + ⌈(5 + 1) / 2⌉")
        .hasValue(5);
  }
}
