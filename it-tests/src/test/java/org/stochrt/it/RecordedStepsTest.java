package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.formats.TaskSetFiles;

/** Simulated jobs that wait, signal, join and skip are read back from a trace as the same jobs. */
class RecordedStepsTest {
  private static final List<String> NAMES =
      List.of("tick", "sense", "fuse", "plan", "left", "right");
  private static final String SET =
      """
      unit: us
      resolution: 1
      on-miss: continue
      tasks:
        - {name: tick, core: a, period: 2500, execution: {uniform: [100, 300]}}
        - {name: sense, core: a, period: 10000, offset: 700, steps: [{run: {uniform: [200, 400]}},
            {wait: {uniform: [500, 2500]}}, {run: {uniform: [200, 400]}}, {signal: fuse}, {run: 9}]}
        - {name: fuse, core: OTHER, execution: {uniform: [300, 900]}}
        - {name: plan, core: a, period: 20000, offset: 5300, max-pending: 1, steps: [{run: {uniform: [300, 600]}},
            {signal: left}, {signal: right}, {run: 7}, {join: left}, {join: right}, {run: {501: 0.95, 19001: 0.05}}]}
        - {name: left, core: OTHER, execution: {uniform: [800, 1500]}}
        - {name: right, core: a, execution: {uniform: [400, 2500]}}
      """;

  @TempDir Path folder;

  private KernelText simulate(String set) {
    var schedule = new KernelText(NAMES, 6_000_000);
    Stochrt.create()
        .simulate(
            TaskSetFiles.read(Run.write(folder, "set.yaml", set)),
            Settings.DEFAULT,
            core -> schedule);
    return schedule;
  }

  private Path trace(String name, String set) {
    return Run.write(
        folder,
        name,
        simulate(set.replace("OTHER", "a")).write(KernelText.Tool.FTRACE, "sched_waking", true, 0));
  }

  @ParameterizedTest
  @CsvSource({
    "a, FTRACE, sched_wakeup, true",
    "a, FTRACE, sched_waking, false",
    "a, PERF, sched_wakeup, false",
    "b, FTRACE, sched_waking, true",
    "b, FTRACE, sched_wakeup, true",
    "b, FTRACE, sched_wakeup, false",
    "b, TRACE_CMD, sched_wakeup, true"
  })
  void theSameJobsAreFound(String other, KernelText.Tool tool, String wakeUp, boolean calls) {
    KernelText schedule = simulate(SET.replace("OTHER", other));
    Path trace = Run.write(folder, "trace.txt", schedule.write(tool, wakeUp, calls, 0));
    JsonNode tasks = Run.of("explain", trace, "--format json").json().get("tasks");
    assertThat(tasks.findValuesAsText("after"))
        .containsExactly("null", "null", "sense", "null", "plan", "plan");
    assertThat(tasks.findValuesAsText("period"))
        .containsExactly("2500", "10000", "null", "20000", "null", "null");
    for (JsonNode task : tasks) {
      List<KernelText.Truth> truth = schedule.of(task.get("name").asText());
      assertThat(task.get("jobs").asInt()).isBetween(truth.size() * 97 / 100, truth.size());
      double mean =
          truth.stream()
              .filter(job -> !job.dropped && job.finish < Long.MAX_VALUE)
              .skip(1)
              .limit(task.get("jobs").asInt() - task.get("dropped").asInt())
              .mapToLong(job -> job.finish - job.nominal)
              .average()
              .orElseThrow();
      assertThat(task.at("/responseTime/mean").asDouble())
          .as(task.get("name").asText())
          .isCloseTo(mean, withinPercentage(0.5));
      task.get("misses")
          .forEach(
              miss ->
                  assertThat(
                          StreamSupport.stream(miss.get("parts").spliterator(), false)
                              .mapToDouble(JsonNode::asDouble)
                              .sum())
                      .isCloseTo(miss.get("responseTime").asDouble(), within(1e-6)));
    }
    long drops = schedule.of("plan").stream().filter(job -> job.dropped).count();
    assertThat(tasks.at("/3/missed").asLong())
        .isBetween(2 * drops - 2, 2 * drops)
        .isGreaterThan(10);
    assertThat(Run.of("convert", trace).out().replaceAll("\\{samples: [^}]*}|\\s", ""))
        .contains("{join:left},{join:right}", "{signal:fuse}", "{wait:");
  }

  @Test
  void aFewMissingSwitchesHoldNoVerdictBack() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(trace("whole.txt", SET)));
    var random = new SplittableRandom(1);
    lines.removeIf(line -> line.contains("sched_switch") && random.nextInt(1500) == 0);
    Run run =
        Run.of(
            "analyze",
            Files.write(folder.resolve("trace.txt"), lines),
            "--max-miss 0.6 --effort quick");
    assertThat(run.status()).as(run.out()).isZero();
    assertThat((run.out() + run.err()).lines().filter(line -> !line.isBlank()).count())
        .isLessThanOrEqualTo(14 + NAMES.size());
  }

  /** Only once its rare long job has shrunk does plan always end within its period. */
  @Test
  void aWhatIfIsReplayedAndSurvivesConversion() {
    Path trace = trace("trace.txt", SET);
    String options = "--format json --jobs 5000 --set *.scale=0.4";
    JsonNode changed = Run.of("explain", trace, options).json();
    assertThat(changed.get("recorded").asBoolean()).isFalse();
    assertThat(changed.at("/tasks/3/missed").asInt()).isZero();
    assertThat(changed.at("/tasks/0/execution/mean").asDouble()).isCloseTo(80, withinPercentage(3));
    Path model = folder.resolve("model.yaml");
    assertThat(Run.of("convert", trace, "-o", model).status()).isZero();
    assertThat(Run.of("explain", model, options).json().get("tasks"))
        .isEqualTo(changed.get("tasks"));
  }

  @Test
  void diffFailsOnlyForTheTaskThatGrew() {
    Path old = trace("old.txt", SET);
    Path grown = trace("new.txt", SET.replace("[300, 900]", "[500, 1100]"));
    assertThat(Run.of("diff", old, trace("same.txt", SET.replace("2500]", "2501]"))).status())
        .isZero();
    Run run = Run.of("diff", old, grown, "--format json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json().findValuesAsText("regressed"))
        .containsExactly("false", "false", "true", "false", "false", "false");
    assertThat(Run.of("diff", old, grown, "--tolerance 50%").status()).isZero();
  }

  @Test
  void optionsChangeAModelAsItsFileWould() {
    Path set =
        Run.write(
            folder,
            "set.yaml",
            "tasks: [{name: a.b, period: 10, execution: {2: 0.75, 6: 0.25}}, {name: c, period: 10,"
                + " execution: 1}]");
    JsonNode found =
        Run.of("analyze", set, "--period a.b=5 --set c.deadline=9 --chain a.b,c=20 --format json")
            .json();
    assertThat(found.at("/tasks/0/results/0/miss").asDouble()).isEqualTo(0.25);
    assertThat(found.at("/chains/0/name").asText()).isEqualTo("a.b-c");
    assertThat(Run.of("analyze", set, "--set d.scale=2").err()).contains("--set", "unknown task");
    assertThat(Run.of("analyze", set, "--set c.scael=2").err()).contains("--set", "scale");
  }
}
