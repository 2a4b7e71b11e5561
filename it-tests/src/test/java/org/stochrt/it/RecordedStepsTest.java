package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSpec;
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
    var schedule = new KernelText(NAMES.stream().filter(set::contains).toList(), 6_000_000);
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

  @Test
  void aBlockedJobStaysOneJob() {
    KernelText schedule =
        simulate(
            """
            unit: us
            resolution: 1
            on-miss: continue
            locking: inheritance
            tasks:
              - {name: tick, period: 2500, steps: [{run: 50}, {lock: m}, {run: 60}, {unlock: m}, {run: 9}]}
              - {name: sense, period: 7300, offset: 700, steps: [{run: {uniform: [200, 900]}},
                  {lock: m}, {run: {uniform: [300, 800]}}, {unlock: m}, {run: 9}]}
            """);
    String text = schedule.write(KernelText.Tool.FTRACE, "sched_waking", true, 0);
    JsonNode tick =
        Run.of("explain", Run.write(folder, "trace.txt", text), "--format json")
            .json()
            .at("/tasks/0");

    List<Long> truth =
        schedule.of("tick").stream()
            .skip(1)
            .limit(tick.get("jobs").asInt())
            .map(job -> job.finish - job.nominal)
            .toList();
    assertThat(text).contains("sched_pi_setprio");
    assertThat(truth).hasSizeGreaterThan(2380);
    assertThat(tick.at("/responseTime/max").asLong()).isEqualTo(Collections.max(truth));
    assertThat(tick.at("/responseTime/mean").asDouble())
        .isCloseTo(
            truth.stream().mapToLong(time -> time).average().orElseThrow(), withinPercentage(0.5));
  }

  /** In the second run alone, a sixth of the jobs of fuse need more than 1000. */
  @Test
  void furtherRunsWidenThePrediction() {
    Path first = trace("first.txt", SET);
    Path second =
        trace(
            "second.txt",
            SET.replace("[300, 900]", "[500, 1100]").replace("0.95, 19001: 0.05", "1"));
    Path model = folder.resolve("model.yaml");
    assertThat(Run.of("convert", first, "--run", second, "-o", model).status()).isZero();
    TaskSpec fuse = TaskSetFiles.read(model).tasks().get(2);
    assertThat(
            ((DistributionSpec.Samples) fuse.execution())
                .trace().runs().stream()
                    .map(
                        run ->
                            Math.round(
                                    IntStream.range(0, run.length())
                                            .mapToDouble(run::at)
                                            .average()
                                            .orElseThrow()
                                        / 50)
                                * 50))
        .containsExactly(600L, 800L);
    assertThat(
            TaskSetFiles.read(model)
                .tasks()
                .get(3)
                .steps()
                .orElseThrow()
                .order()
                .orElseThrow()
                .runs())
        .hasSize(2);

    String options = "--task fuse --deadline fuse=1000us --effort quick --format json";
    JsonNode both = Run.of("analyze", first, "--run", second, options).json().at("/tasks/0");
    assertThat(both.at("/observed/miss").asDouble()).isGreaterThan(1.0 / 12 - 0.02);
    assertThat(both.at("/results/0/high").asDouble()).isGreaterThan(1.0 / 6);
    assertThat(Run.of("explain", first, "--run", second).err()).contains("--run", "one run");
    assertThat(
            Run.of(
                    "analyze",
                    first,
                    "--run",
                    trace("third.txt", SET.replace("period: 2500", "period: 2000")))
                .err())
        .contains("period of tick");
  }
}
