package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Rare misses behind triggers, waits, reservations and chains, against the state space. */
class RareSystemsTest {
  private static final String RARE = "{1: 0.999, 4: 0.001}";

  @TempDir Path folder;

  static Stream<Arguments> sets() {
    return Stream.of(
        Arguments.of(
            "/tasks/2",
            """
            on-miss: continue
            tasks:
              - {name: a, period: 10, execution: @}
              - {name: b, period: 20, execution: @}
              - {name: c, after: a, deadline: 7, execution: @}
            """),
        Arguments.of(
            "/tasks/1",
            """
            tasks:
              - {name: a, core: x, period: 12, deadline: 11, steps: [{run: @}, {signal: b}, {wait: @}, {signal: b}, {join: b}]}
              - {name: b, core: y, deadline: 6, execution: @}
            """),
        Arguments.of(
            "/tasks/1",
            """
            tasks:
              - {name: a, period: 12, steps: [{run: @}, {wait: @}, {run: 1}]}
              - {name: b, period: 12, deadline: 9, steps: [{run: @}, {wait: @}]}
            """),
        Arguments.of(
            "/tasks/0",
            """
            tasks: [{name: a, period: 20, deadline: 19, execution: {sum: [@, @, @]}, reservation: {budget: 1, period: 2}}]
            """),
        Arguments.of(
            "/chains/0",
            """
            on-miss: continue
            tasks:
              - {name: h, core: x, period: 10, execution: @}
              - {name: a, core: x, period: 10, execution: @}
              - {name: b, core: y, period: 10, offset: 6, execution: @}
              - {name: c, core: y, after: b, execution: @}
            chains: [{path: [a, b, c], deadline: 19}]
            """),
        Arguments.of(
            "/chains/0",
            """
            tasks:
              - {name: a, core: x, period: 10, execution: @}
              - {name: b, core: y, period: 5, offset: 2, execution: @}
            chains: [{path: [a, b], from: event, deadline: 18}]
            """));
  }

  @ParameterizedTest
  @MethodSource("sets")
  void theIntervalHoldsTheExactRatio(String subject, String set) {
    Path file = Run.write(folder, "set.yaml", set.replace("@", RARE));
    double exact =
        Run.of("analyze", file, "--analyzer state-space --format json")
            .json()
            .at(subject + "/results/0/miss")
            .asDouble();
    JsonNode found =
        Run.of("analyze", file, "--analyzer rare-event:samples=20000 --format json")
            .json()
            .at(subject);
    assertThat(exact).isBetween(1e-13, 1e-5);
    assertThat(exact)
        .as(found.toString())
        .isBetween(found.at("/results/0/low").asDouble(), found.at("/results/0/high").asDouble());
    assertThat(found.at("/results/0/low").asDouble())
        .as(found.toString())
        .isGreaterThan(exact / 100);
  }
}
