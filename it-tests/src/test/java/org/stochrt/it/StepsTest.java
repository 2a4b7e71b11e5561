package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Question;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Stochrt;

/** Jobs with steps, on sets whose answers are worked out by hand or by a separate program. */
class StepsTest {
  private static final String OFFLOAD =
      """
      tasks:
        - {name: detect, core: cpu, period: 10, deadline: 8, steps: [{run: 1}, {signal: net}, {run: 1}, {join: net}, {run: 1}]}
        - {name: track, core: cpu, period: 15, deadline: 11, steps: [{run: {1: 0.5, 3: 0.5}}, {signal: flow}, {join: flow}, {run: 2}]}
        - {name: net, core: gpu, deadline: 30, preemptible: false, execution: {2: 0.6, 4: 0.4}}
        - {name: flow, core: gpu, deadline: 30, preemptible: false, execution: {3: 0.7, 5: 0.3}}
      """;

  /** The last job is late. So would be one that took both long samples, but none does. */
  private static final String TABLE =
      """
      tasks:
        - name: a
          period: 10
          deadline: 7
          jobs:
            shapes:
              - [{run: {samples: [1, 5, 1], measured: false}}, {wait: {samples: [5, 1, 5], measured: false}}]
              - [{run: 8}, {signal: b}]
            order: {samples: [1 x 3, 2]}
          on-miss: continue
        - {name: b, execution: 1, keep-last: 2}
      """;

  @TempDir Path folder;

  private Run run(String command, String set, String options) {
    return Run.of(command, Run.write(folder, "set.yaml", set), options);
  }

  private JsonNode analyze(String set, String options) {
    return run("analyze", set, ("--effort quick --format json " + options).strip()).json();
  }

  static Stream<Arguments> known() {
    return Stream.of(
        Arguments.of(OFFLOAD, "/tasks/1", 0.21),
        Arguments.of(TABLE, "/tasks/0", 0.25),
        // Each overrun is one late job and one dropped release.
        Arguments.of(
            "tasks: [{period: 10, on-miss: continue, max-pending: 1, execution: {1: 0.9, 11:"
                + " 0.1}}]",
            "/tasks/0",
            0.2 / 1.1),
        // The joined job is aborted 3 times in 10, and takes its caller with it.
        Arguments.of(
            "tasks: [{period: 10, steps: [{signal: b}, {run: 1}, {join: b}]}, {name: b, deadline:"
                + " 4, execution: {1: 0.7, 5: 0.3}}]",
            "/tasks/0",
            0.3),
        // An empty section waits until the low job frees the lock at 5.
        Arguments.of(
            "tasks: [{period: 10, offset: 1, deadline: 3, steps: [{lock: m}, {unlock: m}]},"
                + " {period: 10, steps: [{lock: m}, {run: {2: 0.6, 5: 0.4}}, {unlock: m}]}]",
            "/tasks/0",
            0.4),
        // A job that an unlock lets pass goes on at the instant at which the holder's next wait is
        // drawn.
        Arguments.of(
            "locking: inheritance\n"
                + "tasks: [{period: 10, offset: 1, deadline: 3, steps: [{lock: m}, {unlock: m}]},"
                + " {period: 10, steps: [{lock: m}, {run: {2: 0.6, 5: 0.4}}, {unlock: m}, {wait:"
                + " {1: 0.5, 2: 0.5}}]}]",
            "/tasks/0",
            0.4),
        // The top job wants both locks at 2. The lowest job took its own first, and so runs first,
        // until 6.
        Arguments.of(
            """
            locking: inheritance
            tasks:
              - {period: 20, offset: 2, execution: 1, critical: [{lock: b, length: 1}, {lock: a, length: 1}]}
              - {period: 20, offset: 1, deadline: 7, execution: 4, critical: [{lock: b, length: 4}]}
              - {period: 20, execution: 5, critical: [{lock: a, length: 5}]}
            """,
            "/tasks/1",
            1.0),
        // The middle job waits for the lock at 3, and so lets the top one run, though it cannot be
        // preempted.
        Arguments.of(
            """
            locking: inheritance
            tasks:
              - {period: 20, offset: 2, deadline: 2, execution: {1: 0.75, 2: 0.25}}
              - {period: 20, offset: 1, preemptible: false, execution: 3, critical: [{lock: m, start: 2, length: 1}]}
              - {period: 20, execution: 6, critical: [{lock: m, length: 6}]}
            """,
            "/tasks/0",
            0.25),
        // The first of two messages is 6 old when it is handled, and the second 3. With the newest
        // data, that would be 2.
        Arguments.of(
            """
            tasks:
              - {name: a, core: x, period: 4, execution: 1}
              - {name: h, core: y, period: 8, execution: 5, deadline: 8}
              - {name: b, core: y, after: a, keep-last: 2, deadline: 20, execution: 1}
            chains: [{path: [a, b], deadline: 2}]
            """,
            "/chains/0",
            1.0));
  }

  @ParameterizedTest
  @MethodSource("known")
  void theStateSpaceIsExactAndTheSimulatorAgrees(String set, String subject, double miss) {
    assertThat(analyze(set, "--analyzer state-space").at(subject + "/results/0/miss").asDouble())
        .isCloseTo(miss, within(1e-9));
    JsonNode estimate =
        analyze(set, "--analyzer simulation:jobs=200000").at(subject + "/results/0");
    assertThat(estimate.get("low").asDouble()).isBetween(miss - 0.02, miss + 1e-3);
    assertThat(estimate.get("high").asDouble()).isBetween(miss - 1e-3, miss + 0.02);
  }

  @ParameterizedTest
  @MethodSource("known")
  void convertKeepsAllThatASetSays(String set, String subject, double miss) {
    String converted = Run.of("convert", Run.write(folder, "first.yaml", set)).out();
    assertThat(
            analyze(converted, "--analyzer state-space").at(subject + "/results/0/miss").asDouble())
        .isCloseTo(miss, within(1e-9));
  }

  /** The first jitter fixes the server's phase for good, but its own backlog grows at any phase. */
  @Test
  void oneRunSpeaksForARunawayTaskButNotForThoseThatFeelItsPhase() {
    String set =
        """
        on-miss: continue
        tasks:
          - {period: 10, jitter: {0: 0.5, 1: 0.5}, execution: 9, reservation: {budget: 2, period: 5}}
          - {period: 5, deadline: 1, execution: 1}
        """;
    JsonNode found = analyze(set, "--analyzer simulation --max-miss 0.1");
    assertThat(found.at("/tasks/0/verdict").asText()).isEqualTo("likely-violated");
    assertThat(found.at("/tasks/1/verdict").asText()).isEqualTo("unknown");
    assertThat(found.get("warnings").toString()).contains("keeps the phase");
  }

  @Test
  void aWideIntervalIsNoWarningBesideAProvenLimit() {
    String set = "tasks: [{period: 10, steps: [{run: {1: 0.999, 12: 0.001}}, {wait: 1}]}]";
    String options = "--analyzer busy-window --analyzer simulation:jobs=40 --max-miss ";
    assertThat(analyze(set, options + "1e-4").get("warnings")).isNotEmpty();
    assertThat(analyze(set, options + "0.1").get("warnings")).isEmpty();
  }

  /** Two long jobs in a row would make the second late, and this order has none. */
  @Test
  void theVerdictOnATableRestsOnItsOrder() {
    JsonNode task =
        analyze(
                "tasks: [{period: 4, deadline: 5, on-miss: continue, max-miss: 0.01, jobs: {shapes:"
                    + " [[{run: 1}], [{run: 4}, {wait: 1}]], order: {samples: [1, 2]}}}]",
                "")
            .at("/tasks/0");
    assertThat(task.get("verdict").asText()).isEqualTo("likely-met");
  }

  /** The longest of 200 waits fits, and one a quarter longer does not. */
  @Test
  void aMeasuredWaitMayBeLongerThanAnySeen() {
    List<Integer> waits = new SplittableRandom(1).ints(200, 700, 900).boxed().toList();
    String set =
        "tasks: [{period: 1000, max-miss: LIMIT, steps: [{run: 50}, {wait: {samples: "
            + waits
            + "}}]}]";
    assertThat(analyze(set.replace("LIMIT", "1e-4"), "").at("/tasks/0/verdict").asText())
        .isEqualTo("unknown");
    assertThat(analyze(set.replace("LIMIT", "0.1"), "").at("/tasks/0/verdict").asText())
        .isEqualTo("likely-met");
  }

  /**
   * The middle task misses a third of its jobs, until a rare value moves the set into another
   * pattern for good.
   */
  @Test
  void twinRunsFindWhatARareValueLeadsTo() {
    JsonNode results =
        analyze(
                """
                policy: preemption-threshold
                tasks:
                  - {name: a, priority: 1, period: 6, offset: 1, deadline: 2, execution: 1}
                  - {name: b, priority: 2, period: 4, offset: 3, deadline: 3, steps: [{wait: 1}, {run: 1}]}
                  - {name: c, priority: 2, after: [a, b], keep-last: 2, deadline: 8, on-miss: continue, execution: {3: 0.99999999, 5: 1e-8}}
                """,
                "--analyzer state-space --analyzer simulation:jobs=200000")
            .at("/tasks/1/results");
    assertThat(results.at("/0/miss").asDouble()).isLessThan(1e-6);
    assertThat(results.at("/1/miss").asDouble()).isGreaterThan(0.3);
    assertThat(results.at("/1/low").asDouble()).isZero();
  }

  /** As work, the waits leave no room. As jitter, R − C of the higher tasks is 5 and 9. */
  @Test
  void aJobIsAbortedBeforeAnEmptyOneThatItJoinsIsReleased() {
    String set =
        "tasks: [{period: 9, deadline: 1, steps: [{run: 1}, {signal: b}, {join: b}]}, {name: b,"
            + " execution: 0}]";
    assertThat(List.of("state-space", "deterministic", "busy-window"))
        .allMatch(
            name ->
                analyze(set, "--analyzer " + name).at("/tasks/0/results/0/high").asDouble() == 1);
  }

  @Test
  void theBoundsTakeTheBetterOfWorkAndJitter() {
    String set =
        """
        tasks:
          - {period: 10, steps: [{run: 2}, {wait: 5}, {run: 2}]}
          - {period: 19, steps: [{run: 3}, {wait: 1}, {run: 3}]}
          - {period: 50, execution: 4}
        """;
    assertThat(
            analyze(set, "--analyzer deterministic")
                .at("/tasks/2/results/0/details/responseTime")
                .asInt())
        .isEqualTo(42);
    // It counts a whole response time as jitter: 4 + 4⌈(56 + 9)/10⌉ + 6⌈(56 + 15)/19⌉ = 56.
    assertThat(
            analyze(set.replace("50", "56"), "--analyzer busy-window")
                .at("/tasks/2/results/0/high")
                .asDouble())
        .isZero();
  }

  /** Each first task misses, though a simpler bound would say that it does not. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{period: 20, offset: 1, deadline: 7, steps: [{run: 1}, {wait: 1}, {run: 1}]}, {period: 20,"
            + " execution: 4, preemptible: false}, {period: 20, execution: 4, preemptible: false}",
        "{period: 20, offset: 1, deadline: 5, steps: [{lock: m}, {run: 1}, {unlock: m}]}, {period:"
            + " 20, preemptible: false, steps: [{run: 3}, {lock: m}, {run: 1}, yield, {run: 1},"
            + " {unlock: m}, {run: 3}]}",
        "{priority: 2, period: 20, offset: 9, deadline: 2, execution: 1}, {priority: 1, period: 10,"
            + " steps: [{wait: {0: 0.5, 9: 0.5}}, {run: {1: 0.99, 8: 0.01}}]}",
        "{period: 10, on-miss: continue, max-pending: 1, execution: {1: 0.99, 11: 0.01}}",
        "{period: 10, deadline: 30, on-miss: continue, max-pending: 1, execution: {1: 0.99, 11:"
            + " 0.01}}"
      })
  void noBoundLiesBelowTheTruth(String tasks) {
    JsonNode results =
        analyze(
                "tasks: [" + tasks + "]",
                "--analyzer state-space --analyzer deterministic --analyzer busy-window")
            .at("/tasks/0/results");
    assertThat(results.at("/0/miss").asDouble()).isPositive();
    assertThat(results)
        .hasSizeGreaterThan(1)
        .allMatch(result -> result.get("high").asDouble() >= results.at("/0/miss").asDouble());
  }

  @Test
  void anAnalyzerThatKnowsNoStepsIsSkippedOnlyWhereTheyCanDelay() {
    JsonNode tasks =
        analyze(
                "tasks: [{period: 8, execution: 1}, {name: s, period: 8, steps: [{run: 1}, {wait:"
                    + " 1}]}, {period: 8, execution: 1}]",
                "--analyzer diaz-kim --analyzer heavy-traffic")
            .get("tasks");
    assertThat(tasks.at("/0/skipped")).isEmpty();
    assertThat(tasks.at("/2/skipped").findValuesAsText("reason"))
        .hasSize(2)
        .containsOnly("it does not model jobs with steps, which s brings in");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{run: 1}, {join: b} | execution: 1, period: 5 | step 2, 'join: b', has no signal",
        "{lock: m}, {run: 1} | execution: 1, period: 5 | step 1, 'lock: m', has no unlock",
        "{run: 1}, {unlock: m} | execution: 1, period: 5 | step 2, 'unlock: m', frees a lock",
        "{signal: b} | steps: [{signal: b}] | step 1, 'signal: b', forms a cycle",
        "{lock: m}, {wait: 1}, {unlock: m} | execution: 1, period: 5 | step 2, 'wait', sleeps with"
            + " the lock",
        "{signal: b} | execution: 1, period: 5 | step 1, 'signal: b', names a task that has a"
            + " period",
        "{signal: c} | execution: 1, period: 5 | unknown task 'c'",
        "{run: 1} | execution: 1 | nothing releases it",
        "{run: 1, wait: 1} | execution: 1, period: 5 | has 2 keys",
        "{sleep: 1} | execution: 1, period: 5 | 'sleep'",
        "run | execution: 1, period: 5 | give it a time"
      })
  void anErrorNamesTheStep(String steps, String other, String message) {
    Run run =
        run(
            "analyze",
            "tasks:\n  - {name: a, period: 10, steps: ["
                + steps
                + "]}\n  - {name: b, "
                + other
                + "}",
            "--effort quick");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message).containsPattern("set.yaml:[23]");
  }

  @Test
  void signalsThatMultiplyEndInARefusal() {
    String tasks =
        IntStream.range(1, 9)
            .mapToObj(
                i ->
                    "{name: t"
                        + i
                        + ", steps: "
                        + Collections.nCopies(10, "{signal: t" + (i + 1) + "}")
                        + "}")
            .collect(Collectors.joining(", "));
    String set =
        "tasks: [{name: root, period: PERIOD, steps: [{signal: t1}]}, "
            + tasks
            + ", {name: t9, execution: 1}]";
    assertThat(run("analyze", set.replace("PERIOD", "1000"), "--effort quick").err())
        .contains("more than one of its jobs in each tick");
    JsonNode last = analyze(set.replace("PERIOD", "1e9"), "").at("/tasks/9");
    assertThat(last.get("results")).allMatch(result -> result.get("high").asDouble() == 1);
    assertThat(last.get("skipped")).isNotEmpty();
  }

  @Test
  void aQueueThatGrowsForEverEndsInAnAnswer() {
    JsonNode task =
        analyze(
                "tasks: [{period: 10, on-miss: continue, max-miss: 0.5, steps: [{run: 1}, {wait:"
                    + " {8: 0.5, 14: 0.5}}]}]",
                "")
            .at("/tasks/0");
    assertThat(task.get("stable").asBoolean()).isFalse();
    assertThat(task.get("verdict").asText()).isEqualTo("likely-violated");
  }

  @Test
  void aScheduleTellsSleepingAndDroppingFromPreemption() throws IOException {
    String set =
        "tasks: [{period: 4, on-miss: continue, max-pending: 1, steps: [{run: 1}, {wait: 3}, {run:"
            + " 1}]}]";
    assertThat(run("simulate", set, "--jobs 2").out().lines().skip(1))
        .containsExactly("t1,0,,0,0,4,2,0,5,5,0,true,late,3", "t1,1,,4,0,8,2,,,,0,true,dropped,0");
    assertThat(run("simulate", set, "--jobs 2 --format trace").json().findValuesAsText("cat"))
        .contains("sleep", "drop")
        .doesNotContain("preemption");
    Path page = folder.resolve("page.html");
    assertThat(
            Run.of("analyze", folder.resolve("set.yaml"), "--effort quick --html", page).status())
        .isZero();
    assertThat(Files.readString(page)).contains("<rect class=\"asleep\"", "∅</b>dropped");
  }

  @Test
  void aProgramBuildsTheSameSteps() {
    Steps<DistributionSpec> steps =
        Steps.of(
            List.of(
                Step.named(Step.Kind.SIGNAL, "b"),
                Step.named(Step.Kind.JOIN, "b"),
                Step.timed(Step.Kind.WAIT, DistributionSpec.constant("6"))));
    TaskSetSpec set =
        TaskSetSpec.of(
            TaskSpec.builder("a", steps).period(DistributionSpec.constant("10")).build(),
            TaskSpec.signalled("b", DistributionSpec.table(Map.of(1, 0.75, 5, 0.25))).build());
    assertThat(
            Stochrt.create()
                .analyze(set)
                .task("a")
                .best(Question.LONG_RUN)
                .orElseThrow()
                .result()
                .miss())
        .isCloseTo(0.25, within(1e-9));
  }
}
