package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.simulator.Sets.fixedPriority;
import static org.stochrt.simulator.Sets.request;
import static org.stochrt.simulator.Sets.results;
import static org.stochrt.simulator.Sets.table;
import static org.stochrt.simulator.Sets.task;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.model.Interval;

class CoverageTest {
  /**
   * One task of period 2 whose jobs take 1 or 3 has a backlog that walks by ±1. With ρ the odds of
   * a step up, a response time exceeds D ≥ 2 with probability ρ^(D−1).
   */
  @ParameterizedTest
  @CsvSource({
    // Utilization, deadline, jobs, seeds, and the most for the median width.
    "0.75, 2, 5e3, 200, 0.08",
    "0.75, 8, 1e4, 200, 0.01",
    "0.95, 20, 5e4, 100, 0.06",
    "0.99, 30, 3e5, 60, 0.3",
    "0.99, 30, 1e4, 200, 1"
  })
  void theIntervalCoversTheTruth(
      double utilization, int deadline, String jobs, int seeds, double width) {
    double up = utilization - 0.5;
    double truth = Math.pow(up / (1 - up), deadline - 1);
    var set =
        fixedPriority(task(2, table(1, 1 - up, 3, up)).deadline(deadline).onMiss(OnMiss.CONTINUE));
    var simulation = new Simulation();
    var request = request(simulation, set, "jobs=" + jobs).purpose(Request.Purpose.MISS);
    List<Result> results =
        IntStream.range(0, seeds)
            .mapToObj(seed -> results(simulation, request.seed(seed).build()).get(0))
            .toList();
    long failures = results.stream().filter(r -> truth < r.low() || truth > r.high()).count();
    // The 99th percentile of the failures of a true 99% interval.
    assertThat((double) failures).isLessThan(0.01 * seeds + 2.6 * Math.sqrt(0.01 * seeds) + 1);
    double[] widths = results.stream().mapToDouble(r -> r.high() - r.low()).sorted().toArray();
    assertThat(widths[seeds / 2]).isLessThanOrEqualTo(width);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1000",
    "1, 1000",
    "3, 10",
    "5, 1e9",
    "500, 1000",
    "999, 1000",
    "1000, 1000",
    "0.5, 2.5"
  })
  void theLimitsAreCloseToClopperPearsonOrWider(double hits, double trials) {
    Interval interval = Interval.of(hits / trials, trials);
    double low =
        hits == 0
            ? 0
            : BetaDistribution.of(hits, trials - hits + 1).inverseCumulativeProbability(0.005);
    double high =
        hits == trials
            ? 1
            : BetaDistribution.of(hits + 1, trials - hits).inverseSurvivalProbability(0.005);
    assertThat(interval.low()).isBetween(low - 0.05 * (high - low), low * 1.002);
    assertThat(interval.high()).isBetween(high * 0.998, high + 0.05 * (high - low));
  }
}
