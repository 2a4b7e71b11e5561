package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The policies with parameters, on the sets of their page, whose answers follow by hand. */
class PoliciesTest {
  @TempDir Path folder;

  private Run run(String policy, String tasks, String options) {
    return Run.of(
        "analyze",
        Run.write(folder, "set.yaml", "unit: ms\npolicy: " + policy + "\ntasks: " + tasks),
        "--format json " + options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dual-priority | [{period: 10, execution: 3, parameters: {promotion: 7}}, {period: 10, execution: {2: 0.5, 9: 0.5}}] | 0 | 0.5
          dual-priority | [{period: 10, execution: 3, parameters: {promotion: 7500us}}, {period: 10, execution: {2: 0.5, 9: 0.5}}] | 0.5 | 0.5
          preemption-threshold | [{period: 10, offset: 1, deadline: 2, execution: 1}, {period: 10, execution: {1: 0.75, 5: 0.25}, parameters: {threshold: 1}}] | 0.25 | 0
          edf-vd | [{period: 10, execution: {2: 0.99, 8: 0.01}, parameters: {budget: 2}}, {period: 10, execution: 5}] | 0 | 0.01
          """)
  void theStateSpaceIsExactAndSimulationAgrees(
      String policy, String tasks, double first, double second) {
    var json = run(policy, tasks, "--analyzer state-space --analyzer simulation:jobs=1e5").json();
    for (int task = 0; task < 2; task++) {
      double truth = task == 0 ? first : second;
      var results = json.at("/tasks/" + task + "/results");
      assertThat(results.get(0).get("guarantee").asText()).isEqualTo("exact");
      assertThat(results.get(0).get("miss").asDouble()).isCloseTo(truth, within(1e-12));
      assertThat(truth)
          .isBetween(results.get(1).get("low").asDouble(), results.get(1).get("high").asDouble());
    }
  }

  @Test
  void aThresholdFollowsTheDirectionOfThePriorities() {
    String tasks =
        "[{period: 10, offset: 1, deadline: 2, execution: 1, priority: 9}, {period: 10, execution:"
            + " 5, priority: 1, parameters: {threshold: 9}}]";
    assertThat(
            run(
                    "preemption-threshold",
                    tasks,
                    "--highest-priority highest-number --analyzer state-space")
                .json()
                .at("/tasks/0/results/0/miss")
                .asDouble())
        .isOne();
  }

  @Test
  void aMisspeltParameterIsAnErrorAndAnUnusedOneAWarning() {
    Run misspelt =
        run(
            "dual-priority",
            "[{period: 10, execution: 3, parameters: {promoton: 7}}]",
            "--effort quick");
    assertThat(misspelt.status()).isEqualTo(2);
    assertThat(misspelt.err()).contains("set.yaml:3", "did you mean 'promotion'");
    assertThat(
            run("edf", "[{period: 10, execution: 3, parameters: {promotion: 7}}]", "--effort quick")
                .err())
        .contains("edf makes no use");
  }

  /** An analyzer that claims no feature is skipped only for the tasks that one can affect. */
  @Test
  void anAnalyzerIsSkippedForTheFeaturesThatItDoesNotClaim() {
    String bus = "critical: [{lock: bus, length: 1}]";
    var json =
        run(
                "fixed-priority",
                "[{period: 10, execution: 1}, {period: 10, execution: 2, "
                    + bus
                    + "}, {period: 10, execution: 2, "
                    + bus
                    + "}]",
                "--analyzer carry-in")
            .json();
    assertThat(json.at("/tasks/0/results")).hasSize(1);
    assertThat(json.at("/tasks/1/skipped/0/reason").asText()).contains("does not model locks");
    Run converted = Run.of("convert", folder.resolve("set.yaml"), "--to simso");
    assertThat(converted.status()).isEqualTo(2);
    assertThat(converted.err()).contains("cannot hold locks");
  }
}
