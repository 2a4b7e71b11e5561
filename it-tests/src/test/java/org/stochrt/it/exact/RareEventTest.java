package org.stochrt.it.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Analyzer;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;

/** The intervals of importance sampling against exact values that no plain run could see. */
class RareEventTest {
  private static Task.Builder task(
      String name, long period, long usual, long overrun, double chance) {
    return Task.builder(
            name, Discrete.of(period), Discrete.of(Map.of(usual, 1 - chance, overrun, chance)))
        .priority(period);
  }

  private static Result rare(TaskSet set, Task task, long seed, double budget) {
    Analyzer analyzer = Installed.find(Analyzer.class, "rare-event");
    Request request = Request.builder(set).tasks(List.of(task)).seed(seed).budget(budget).build();
    assertThat(analyzer.offer(request, task).refusal()).isEmpty();
    return analyzer.analyze(request).results(task).get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fixed-priority",
        "rate-monotonic",
        "deadline-monotonic",
        "edf",
        "fifo",
        "least-laxity:quantum=2",
        "round-robin:quantum=2",
        "shortest-remaining",
        "dual-priority",
        "preemption-threshold"
      })
  void theIntervalCoversExactValuesAsOftenAsItClaims(String policy) {
    int intervals = 0;
    int misses = 0;
    int sharp = 0;
    for (double chance : new double[] {1e-2, 1e-4, 1e-7, 1e-10}) {
      TaskSet set =
          RandomSets.under(
                  policy,
                  List.of(
                      task("a", 6, 1, 3, chance).build(),
                      task("b", 8, 1, 3, chance).build(),
                      task("c", 24, 3, 7, chance).build()))
              .build();
      for (Map.Entry<Task, Result> exact : Installed.longRun("state-space", set).entrySet()) {
        double truth = exact.getValue().miss();
        for (int seed = 0; truth > 0 && seed < 2; seed++) {
          Result result =
              rare(set, exact.getKey(), seed, policy.matches("fixed-priority|edf") ? 1e8 : 2e7);
          intervals++;
          misses += truth < result.low() || truth > result.high() ? 1 : 0;
          sharp += result.high() < 3 * result.low() ? 1 : 0;
        }
      }
    }
    assertThat(intervals).isGreaterThanOrEqualTo(4);
    assertThat(misses).isLessThanOrEqualTo(1);
    assertThat(sharp)
        .isGreaterThanOrEqualTo(policy.matches("fixed-priority|edf") ? intervals / 3 : 0);
  }

  /**
   * A backlog that moves by ±1 is geometric, so a response passes D with probability (p / (1 −
   * p))^(D − 1).
   */
  @ParameterizedTest
  @ValueSource(ints = {8, 20, 43})
  void aLateJobThatRunsOnMatchesTheGeometricBacklog(int deadline) {
    Task walk = task("walk", 2, 1, 3, 0.1).deadline(deadline).onMiss(OnMiss.CONTINUE).build();
    Result result = rare(RandomSets.under("fixed-priority", List.of(walk)).build(), walk, 1, 1e8);
    assertThat(Math.pow(1 / 9.0, deadline - 1)).isBetween(result.low(), result.high());
    assertThat(result.high()).isLessThan(5 * result.low());
    assertThat(result.exceedance().orElseThrow().probability(0)).isEqualTo(result.miss());
  }

  /** The job misses only if all four higher jobs are long: π × 0.01³. */
  @Test
  void markovTimesAreTiltedAsAChain() {
    var chain = MarkovChain.of(new double[] {1 - 1e-6, 1e-6}, new double[] {0.99, 0.01});
    Task bursty =
        Task.builder(
                "bursty", Discrete.of(4), Markov.of(chain, List.of(Discrete.of(1), Discrete.of(2))))
            .build();
    Task low = Task.builder("low", Discrete.of(16), Discrete.of(9)).priority(1).build();
    Result result =
        rare(RandomSets.under("fixed-priority", List.of(bursty, low)).build(), low, 1, 1e8);
    assertThat(chain.stationary(1) * 1e-6).isBetween(result.low(), result.high());
  }

  /** With coprime periods, the job misses only in the one phasing in a billion that aligns all. */
  @Test
  void aRareAlignmentIsNotOverlooked() {
    List<Task> tasks =
        new ArrayList<>(
            LongStream.of(1009, 1013, 1019)
                .mapToObj(
                    period ->
                        Task.builder("t" + period, Discrete.of(period), Discrete.of(1)).build())
                .toList());
    Task low =
        Task.builder("low", Discrete.of(1021), Discrete.of(1)).deadline(3).priority(1).build();
    tasks.add(low);
    assertThat(rare(RandomSets.under("fixed-priority", tasks).build(), low, 1, 1e8).high())
        .isGreaterThan(1 / (1009.0 * 1013 * 1019));
  }

  @Test
  void aRareDelayIsNotOverlooked() {
    Task late =
        Task.builder("late", Discrete.of(10), Discrete.of(4))
            .jitter(Discrete.of(Map.of(0L, 1 - 1e-9, 7L, 1e-9)))
            .build();
    Result result = rare(RandomSets.under("fixed-priority", List.of(late)).build(), late, 1, 1e8);
    assertThat(1e-9).isBetween(result.low(), result.high());
  }

  @Test
  void aPolicyThatDropsJobsIsDeclined() {
    TaskSet set = RandomSets.under("edf-vd", List.of(task("a", 6, 1, 3, 0.1).build())).build();
    assertThat(Installed.longRun("rare-event", set)).isEmpty();
  }

  /** The delay pushes a job past the next one, into the time of the lower task. */
  @Test
  void aRareDelayBeyondThePeriodIsNotOverlooked() {
    Task late =
        Task.builder("late", Discrete.of(10), Discrete.of(3))
            .jitter(Discrete.of(Map.of(0L, 1 - 1e-7, 23L, 1e-7)))
            .onMiss(OnMiss.CONTINUE)
            .build();
    Task low =
        Task.builder("low", Discrete.of(10), Discrete.of(2))
            .deadline(5)
            .offset(1)
            .priority(1)
            .build();
    Result result =
        rare(RandomSets.under("fixed-priority", List.of(late, low)).build(), low, 1, 2e7);
    assertThat(1e-7).isBetween(result.low(), result.high());
  }
}
