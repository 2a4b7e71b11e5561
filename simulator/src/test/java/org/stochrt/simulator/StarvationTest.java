package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.simulator.Sets.simulate;
import static org.stochrt.simulator.Sets.table;
import static org.stochrt.simulator.Sets.task;
import static org.stochrt.simulator.Sets.under;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Result;
import org.stochrt.api.Task;

class StarvationTest {
  @ParameterizedTest
  @ValueSource(strings = {"round-robin", "least-laxity"})
  void inALargeOverloadedSetOnlyEmptyJobsAreInTime(String policy) {
    Task.Builder[] tasks =
        IntStream.range(1, 301)
            .mapToObj(i -> task(3000L * i, table(0, .25, 16 * i, .75)).onMiss(OnMiss.CONTINUE))
            .toArray(Task.Builder[]::new);
    assertThat(simulate(under(policy, tasks), ""))
        .allSatisfy(result -> assertThat(result.low()).isEqualTo(0.75).isEqualTo(result.high()));
  }

  @Test
  void shortJobsPassTheBacklogUnderShortestRemaining() {
    var set =
        under(
            "shortest-remaining",
            task(10, 1).onMiss(OnMiss.CONTINUE),
            task(10, 12).onMiss(OnMiss.CONTINUE));
    assertThat(simulate(set, "jobs=1e4").get(0).miss()).isZero();
  }

  /** The backlog falls by 1 twice as often as it rises by 1, so only 1/8 of the jobs miss. */
  @Test
  void aLoadWithinRoundOffOfOneNeedNotStarveIfTheTimesHardlyVary() {
    var times = table(999_999, 2e-8, 1e6, 1 - 3e-8, 1_000_001, 1e-8);
    var set =
        under("fixed-priority", task(1_000_000, times).deadline(1_000_002).onMiss(OnMiss.CONTINUE));
    Result result = simulate(set, "jobs=1e4").get(0);
    assertThat(0.125).isBetween(result.low(), result.high());
  }
}
