package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chains and bursts from the file to the verdict, and in the searches. */
class ObjectivesTest {
  /**
   * The latency is a's time plus 2, so it is late with probability 0.25. Each job of a misses with
   * that probability too, independently of the others.
   */
  private static final String PIPE =
      """
      on-miss: continue
      tasks:
        - {name: a, core: x, period: 10, execution: {1: 0.75, 3: 0.25}, deadline: 2%s}
        - {name: b, core: y, after: a, execution: 2%s}
      chains:
        - {name: pipe, path: [a, b], deadline: 4%s}
      """;

  @TempDir private Path folder;

  private Run run(String command, String text) {
    return Run.of(command, Run.write(folder, "set.yaml", text), "--effort quick --format json");
  }

  private Run analyze(String options, String first, String second, String chain) {
    return run(("analyze " + options).strip(), PIPE.formatted(first, second, chain));
  }

  @ParameterizedTest
  @CsvSource({"0.25, met, 0", "0.24, violated, 1"})
  void aChainsVerdictSetsTheStatus(String limit, String verdict, int status) {
    Run run = analyze("", "", "", ", max-miss: " + limit);
    JsonNode json = run.json();
    assertThat(json.at("/chains/0/results/0/miss").asDouble()).isCloseTo(0.25, within(1e-9));
    assertThat(json.at("/chains/0/verdict").asText()).isEqualTo(verdict);
    assertThat(json.at("/tasks/1/verdict").asText()).isEqualTo("no-limit");
    assertThat(json.at("/tasks/1/meanPeriod").isNull()).isTrue();
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void theStateSpaceFollowsATriggeredTasksBurstsUnderTurns() {
    Run run =
        run(
            "analyze --analyzer state-space",
            """
            policy: round-robin:quantum=1
            tasks:
              - {name: a, period: 6, execution: {0: 0.7, 2: 0.3}, deadline: 8}
              - {name: b, after: a, execution: 4, deadline: 7, bursts: [{misses: 1, within: 2}]}
            """);
    // The two jobs of a period need 6 ticks at most.
    assertThat(run.json().at("/tasks/1/bursts/0/results").toString())
        .contains("state-space", "\"high\":0,");
  }

  @Test
  void aTaskKeepsTheChainsThatEndAtIt() {
    assertThat(analyze("--task a", "", "", ", max-miss: 0").json().get("chains")).isEmpty();
    assertThat(analyze("--task b", "", "", ", max-miss: 0").status()).isEqualTo(1);
  }

  @Test
  void anAnalyzerWithoutChainsIsSkippedAndMeetsNoLimit() {
    Run run = analyze("--analyzer diaz-kim", "", "", ", max-miss: 1");
    assertThat(run.json().at("/chains/0/skipped/0/reason").asText()).contains("chains");
    assertThat(run.json().at("/chains/0/verdict").asText()).isEqualTo("unknown");
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void aBurstCountsTowardItsTask() {
    JsonNode task =
        analyze(
                "",
                ", max-miss: 0.5, bursts: [{misses: 1, within: 2}, {misses: 2, within: 2, max:"
                    + " 0.06}]",
                "",
                "")
            .json()
            .at("/tasks/0");
    assertThat(task.at("/bursts/0/results/0/miss").asDouble())
        .isCloseTo(1 - 0.75 * 0.75, within(1e-9));
    assertThat(task.at("/bursts/1/results/0/miss").asDouble()).isCloseTo(0.25 * 0.25, within(1e-9));
    assertThat(task.get("verdict").asText()).isEqualTo("violated");
    assertThat(task.get("verdictReason").asText()).contains("2 misses in 2 jobs");
  }

  @ParameterizedTest
  @CsvSource({"2, 3, 0.375, met", "2, 3, 0.37, unknown", "1, 3, 0.24, violated"})
  void theMissRatioBoundsABurst(int misses, int jobs, double limit, String verdict) {
    JsonNode burst =
        analyze(
                "--analyzer diaz-kim",
                ", bursts: [{misses: %d, within: %d, max: %s}]".formatted(misses, jobs, limit),
                "",
                "")
            .json()
            .at("/tasks/0/bursts/0");
    assertThat(burst.at("/results/0/high").asDouble())
        .isCloseTo(0.25 * jobs / misses, within(1e-9));
    assertThat(burst.get("verdict").asText()).isEqualTo(verdict);
  }

  @Test
  void aDoubtReachesTheTasksThatItsTaskTriggers() {
    Run run = analyze("--task b", ", unmodelled: [a cache]", ", max-miss: 0.5", ", max-miss: 0.5");
    assertThat(run.json().at("/tasks/0/verdict").asText()).isEqualTo("unknown");
    assertThat(run.json().at("/chains/0/verdict").asText()).isEqualTo("unknown");
    assertThat(run.err()).contains("a: may hide misses: a cache");
    assertThat(
            analyze("", ", overstated: [a guess]", "", ", max-miss: 0")
                .json()
                .at("/chains/0/verdict")
                .asText())
        .isEqualTo("unknown");
  }

  @Test
  void aChainsOwnDoubtHoldsBackOnlyTheChain() {
    Run run = analyze("", "", ", max-miss: 0.5", ", max-miss: 0.5, unmodelled: [a bus]");
    assertThat(run.json().at("/tasks/1/verdict").asText()).isEqualTo("met");
    assertThat(run.json().at("/chains/0/verdict").asText()).isEqualTo("unknown");
    assertThat(run.err()).contains("chain pipe: may hide misses: a bus");
  }

  @Test
  void aMeasurementReachesTheTasksThatItsTaskTriggers() {
    String text =
        PIPE.formatted("", ", max-miss: 0.5", ", max-miss: 0.9")
            .replace("{1: 0.75, 3: 0.25}", "{samples: [1, 3, 1, 1, 1, 3, 1, 1, 3, 1, 1, 1]}");
    JsonNode json = run("analyze", text).json();
    assertThat(json.at("/tasks/1/samples").asInt()).isEqualTo(12);
    assertThat(json.at("/tasks/1/verdict").asText()).isNotEqualTo("met");
    assertThat(json.at("/chains/0/verdict").asText()).isNotEqualTo("met");
  }

  /** Rounded up to 2, the first job lets the reader see the new data; at 1.5 it comes too early. */
  @Test
  void roundingAnExecutionTimeUpCannotVouchForAChain() {
    String text =
        """
        tasks:
          - {name: high, core: x, period: 10, execution: 1.5}
          - {name: reader, core: x, period: 10, execution: 1}
          - {name: writer, core: y, period: 10, execution: 2}
        chains:
          - {name: c, path: [writer, reader], deadline: 5, max-miss: 0}
        """;
    assertThat(run("analyze", text).json().at("/chains/0/verdict").asText()).isEqualTo("violated");
    assertThat(run("analyze --resolution 1", text).json().at("/chains/0/verdict").asText())
        .isEqualTo("unknown");
  }

  /** The latency is 2 only if both tasks of the chain lead their cores, and else 3 or more. */
  @ParameterizedTest
  @CsvSource({"2, found", "1, none-exists"})
  void assignOrdersJoinedCoresTogether(int deadline, String outcome) {
    JsonNode json =
        run(
                "assign",
                """
                tasks:
                  - {name: p, core: x, period: 10, execution: 1}
                  - {name: a, core: x, period: 10, execution: 1}
                  - {name: q, core: y, period: 10, execution: 3}
                  - {name: b, core: y, after: a, execution: 1}
                chains:
                  - {name: pipe, path: [a, b], deadline: %d, max-miss: 0}
                """
                    .formatted(deadline))
            .json();
    assertThat(json.get("outcome").asText()).isEqualTo(outcome);
    if (deadline == 2) {
      assertThat(json.get("order"))
          .extracting(JsonNode::asText)
          .containsExactly("a", "p", "b", "q");
    } else {
      assertThat(json.get("blockedBy").asText()).isEqualTo("pipe");
    }
  }

  @Test
  void assignKeepsABurstsLimit() {
    JsonNode json =
        run(
                "assign",
                """
                tasks:
                  - {name: p, period: 10, execution: {1: 0.5, 6: 0.5}}
                  - {name: a, period: 10, execution: 5, bursts: [{misses: 2, within: 2, max: 0.1}]}
                """)
            .json();
    assertThat(json.get("order")).extracting(JsonNode::asText).containsExactly("a", "p");
  }

  /** The latency is 2f + 2g for factors f and g, and may be 6. */
  @Test
  void headroomScansForAChainAcrossCores() {
    JsonNode json =
        run(
                "headroom --analyzer state-space",
                """
                tasks:
                  - {name: a, core: x, period: 10, execution: 2}
                  - {name: b, core: y, after: a, execution: 2}
                chains:
                  - {name: pipe, path: [a, b], deadline: 6, max-miss: 0}
                """)
            .json();
    assertThat(json.get("factor").asDouble()).isBetween(1.485, 1.5);
    assertThat(json.get("limitedBy").asText()).isEqualTo("pipe");
    assertThat(json.at("/tasks/0/factor").asDouble()).isBetween(1.98, 2.0);
    assertThat(json.at("/tasks/0/scan").isObject()).isTrue();
  }

  /** The section lasts 2f from 0, so the top task ends at 2f + 1, and is due at 4. */
  @Test
  void headroomScalesSections() {
    JsonNode json =
        run(
                "headroom --task low --analyzer state-space",
                """
                tasks:
                  - {name: top, period: 20, offset: 1, deadline: 3, execution: 1, max-miss: 0, critical: [{lock: m, start: 0, length: 1}]}
                  - {name: low, period: 20, execution: 4, critical: [{lock: m, start: 0, length: 2}]}
                """)
            .json();
    assertThat(json.at("/tasks/0/factor").asDouble()).isBetween(1.485, 1.5);
  }

  @Test
  void aReservedTaskLosesStabilityAtItsBandwidth() {
    assertThat(
            run(
                    "analyze",
                    "tasks: [{name: a, period: 10, execution: 4, reservation: {budget: 3, period:"
                        + " 10}}]")
                .json()
                .at("/tasks/0/stable")
                .asBoolean(true))
        .isFalse();
    JsonNode json =
        run(
                "headroom",
                "tasks: [{name: a, period: 10, execution: 2, reservation: {budget: 3, period:"
                    + " 10}}]")
            .json();
    assertThat(json.get("factor").asDouble()).isBetween(1.485, 1.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          after: nobody | | 3 | nobody
          after: b | | 3 | cycle
          period: 9 | chains: [{name: c, path: [a, nobody]}] | 4 | nobody
          period: 9, bursts: [{misses: 3, within: 2}] | | 3 | within
          period: 9, critical: [{lock: m, start: 0, length: 2}, {lock: n, start: 1, length: 2}] | | 3 | overlap
          """)
  void badInputNamesItsLine(String keys, @Nullable String rest, int line, String word) {
    Run run =
        run(
            "analyze",
            "tasks:\n  - {name: a, period: 9, execution: 1}\n  - {name: b, execution: 3, "
                + keys
                + "}\n"
                + (rest == null ? "" : rest));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("set.yaml:" + line, word);
  }

  @Test
  void aLockOfOneTaskDrawsAWarning() {
    Run run = analyze("", ", critical: [{lock: buss, start: 0, length: 1}]", "", "");
    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("only a uses the lock 'buss'");
  }
}
