package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sets whose verdict turns on a few microseconds, a rate, or what a run or a trace did not see. */
class ExactTimeTest {
  @TempDir Path folder;

  private JsonNode analyze(String set, String options) {
    Path file = Run.write(folder, "set.yaml", "unit: ms\n" + set);
    return Run.of("analyze", file, ("--effort quick --format json " + options).strip()).json();
  }

  private String verdict(String set, String path) {
    return analyze(set, "").at(path + "/verdict").asText();
  }

  /** The low job is late if the high one comes before 12, which is 0.01 of its 3.01 of jitter. */
  @Test
  void aJitterThatIsSeldomEarlyIsNotRoundedAway() {
    JsonNode result =
        analyze(
                """
                tasks:
                  - {name: hi, period: 100, jitter: {uniform: [11.99, 15]}, execution: 10}
                  - {name: lo, period: 100, execution: 12, deadline: 20}
                """,
                "--analyzer simulation:jobs=2000000")
            .at("/tasks/1/results/0");
    assertThat(0.01 / 3.01).isBetween(result.get("low").asDouble(), result.get("high").asDouble());
  }

  /** The middle job ends 5 µs before the high one comes, so the low one starts and blocks it. */
  @Test
  void aJobThatEndsJustInTimeLetsAnotherBlock() {
    assertThat(
            verdict(
                """
                tasks:
                  - {name: hi, period: 100, offset: 12, execution: 10, deadline: 15, max-miss: 1e-6}
                  - {name: mid, period: 100, execution: {normal: {mean: 11.995, sd: 0.001}}}
                  - {name: lo, period: 100, execution: 30, preemptible: false}
                """,
                "/tasks/0"))
        .isEqualTo("likely-violated");
  }

  /** One rate is four times the other, so the two never meet. */
  @Test
  void ratesKeepTheirPhase() {
    assertThat(
            verdict(
                """
                tasks:
                  - {name: video, period: 29.97Hz, execution: 2}
                  - {name: imu, period: 119.88Hz, offset: 3, execution: 1, deadline: 2, max-miss: 1e-3}
                """,
                "/tasks/1"))
        .isEqualTo("met");
  }

  /** Each of these misses more than its limit, at a phasing that a run may never reach. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{period: 1000, execution: 3}, {period: {1000: 0.5, 2000: 0.499999999, 999: 1e-9}, offset:"
            + " 500, execution: 1, deadline: 1, max-miss: 1e-4}",
        "{period: 604800s, offset: 302400s, execution: {uniform: [1000, 3000]}}, {period: 1,"
            + " jitter: 0.01, execution: {uniform: [0.1, 0.3]}, max-miss: 1e-6}"
      })
  void whatARunDidNotReachIsNotMet(String tasks) {
    assertThat(verdict("tasks: [" + tasks + "]", "/tasks/1")).doesNotEndWith("met");
  }

  /** Of 200 gaps, the next is shorter or longer than all about one time in 200. */
  @Test
  void furtherGapsMayBeShorterOrLongerThanAnyMeasured() {
    String gaps = "{samples: " + Collections.nCopies(200, 10) + "}";
    assertThat(verdict("tasks: [{period: " + gaps + ", execution: 9, max-miss: 1e-3}]", "/tasks/0"))
        .isEqualTo("unknown");
    List<Double> varied =
        new SplittableRandom(1).ints(200, 1000, 1500).mapToObj(n -> n / 100.0).toList();
    assertThat(
            verdict(
                "tasks: [{name: a, period: {samples: "
                    + varied
                    + "}, execution: 0.5, deadline: 5}]\n"
                    + "chains: [{name: c, path: [a], from: event, deadline: 15.6, max-miss: 1e-6}]",
                "/chains/0"))
        .doesNotEndWith("met");
  }

  /** The low job has 20 ms less the sum of 20 high ones, which is normal(18, √20 × 0.01). */
  @ParameterizedTest
  @ValueSource(strings = {"", " --resolution 1ns"})
  void rareEventsAreFoundOnAFineTick(String resolution) {
    double sigma = Math.sqrt(Math.log1p(1.0 / 81));
    var work = LogNormalDistribution.of(Math.log(9) - sigma * sigma / 2, sigma);
    var room = NormalDistribution.of(18, Math.sqrt(20) * 0.01);
    double truth =
        IntStream.range(0, 1000)
            .mapToDouble(i -> 17.5 + i * 1e-3)
            .map(x -> 1e-3 * room.density(x) * work.survivalProbability(x))
            .sum();
    JsonNode result =
        analyze(
                """
                tasks:
                  - {name: hi, period: 1, execution: {normal: {mean: 0.1, sd: 0.01}}}
                  - {name: lo, period: 20, execution: {lognormal: {mean: 9, sd: 1}}}
                """,
                "--task lo --analyzer rare-event" + resolution)
            .at("/tasks/0/results/0");
    assertThat(result.get("low").asDouble()).isBetween(0.7 * truth, truth);
    assertThat(result.get("high").asDouble()).isBetween(truth, 1.3 * truth);
  }
}
