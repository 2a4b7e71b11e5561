package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Examples from other people's papers and tools. */
class PublishedExamplesTest {
  @TempDir Path folder;

  private JsonNode result(String analyzer, String task, String file) {
    return Run.of(
            "analyze",
            Run.write(folder, "set.yaml", file),
            "--format json --task",
            task,
            "--analyzer",
            analyzer)
        .json()
        .at("/tasks/0/results/0");
  }

  /**
   * Palopoli et al., "An analytical solution for probabilistic guarantees of reservation based soft
   * real-time systems": beta(2, 7) execution times.
   */
  @ParameterizedTest
  @CsvSource({"17.5, 0.227", "20, 0.122", "22.5, 0.071", "25, 0.035", "30, 0.008"})
  void aReservedTaskMissesAsInPalopolisExample(String budget, double miss) {
    String file =
        """
        unit: ms
        on-miss: continue
        tasks:
          - period: 100
            reservation: {budget: BUDGET, period: 50}
            execution: {beta: {mean: 22.11111, sd: 13.08111, min: 0, max: 99.5}}
        """;
    assertThat(result("diaz-kim", "t1", file.replace("BUDGET", budget)).get("miss").asDouble())
        .isCloseTo(miss, within(0.007));
  }

  /** Three locks, after an example that comes with MAST. */
  @ParameterizedTest
  @CsvSource({
    "ceiling, t2, 52, 53",
    "ceiling, t3, 72, 73",
    "inheritance, t2, 61, 69",
    "inheritance, t3, 83, 91",
    "inheritance, t4, 181, 182",
    "inheritance, t6, 300, 300"
  })
  void blockingIsBoundedInMastsExample(String locking, String task, long least, long most) {
    String tasks =
        """
        tasks:
          - {period: 40, execution: 2}
          - period: 100
            execution: 31
            critical:
              - {lock: a, start: 1, length: 7}
              - {lock: b, start: 10, length: 6}
              - {lock: c, start: 18, length: 5}
          - {period: 150, execution: 20}
          - period: 350
            execution: 54
            critical:
              - {lock: a, start: 1, length: 3}
              - {lock: b, start: 6, length: 4}
              - {lock: c, start: 12, length: 18}
          - {period: 480, execution: 34}
          - period: 500
            execution: 63
            critical:
              - {lock: a, start: 1, length: 10}
              - {lock: b, start: 13, length: 9}
              - {lock: c, start: 24, length: 16}
        """;
    assertThat(
            result("deterministic", task, tasks + "locking: " + locking)
                .at("/details/responseTime")
                .asLong())
        .isBetween(least, most);
  }
}
