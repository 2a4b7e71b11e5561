package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Extensions;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.TaskSetFiles;
import org.stochrt.it.KernelText.Tool;
import org.stochrt.it.KernelText.Truth;

/** A schedule of our own simulator is read back from a trace as the same tasks and jobs. */
class TracedScheduleTest {
  private static final List<String> NAMES = List.of("a b:1 [2]", "io/9-x", "plan");
  private static final List<String> PERIODS = List.of("2500", "16667", "10000");
  private static final String SET =
      """
      unit: us
      resolution: 1
      on-miss: continue
      tasks:
        - {name: "a b:1 [2]", period: 2500, execution: {uniform: [200, 600]}}
        - {name: io/9-x, period: 16667, offset: 333, execution: {uniform: [900, 1500]}}
        - {name: plan, period: 10000, execution: {2011: 0.95, 8513: 0.05}}
      """;

  @TempDir Path folder;

  private KernelText simulate(String set) {
    var schedule = new KernelText(NAMES, 3_000_000);
    Stochrt.create(Extensions.installed())
        .simulate(
            TaskSetFiles.read(Run.write(folder, "set.yaml", set)),
            Settings.DEFAULT,
            core -> schedule);
    return schedule;
  }

  private TaskSetSpec read(String trace) {
    TaskSetSpec set = TaskSetFiles.read(Run.write(folder, "trace.txt", trace));
    assertThat(set.tasks()).extracting(TaskSpec::name).isEqualTo(NAMES);
    return set;
  }

  private static double[] values(DistributionSpec samples) {
    Trace trace = ((DistributionSpec.Samples) samples).trace();
    return IntStream.range(0, trace.length()).mapToDouble(trace::at).toArray();
  }

  /** The first job is the thread's set-up. */
  private static double[] truth(List<Truth> jobs, int count, ToLongFunction<Truth> time) {
    assertThat(count).isBetween(jobs.size() - 24, jobs.size() - 1);
    return jobs.stream().skip(1).limit(count).mapToLong(time).asDoubleStream().toArray();
  }

  private static void assertSame(TaskSetSpec set, KernelText schedule, double error) {
    for (int i = 0; i < NAMES.size(); i++) {
      TaskSpec task = set.tasks().get(i);
      List<Truth> jobs = schedule.of(task.name());
      double[] work = values(task.execution());
      assertThat(((DistributionSpec.Constant) task.period()).time()).hasToString(PERIODS.get(i));
      assertThat(task.priority()).hasValue(89 - i);
      assertThat(task.core()).contains("1");
      assertThat(task.unmodelled()).isEmpty();
      assertThat(work)
          .containsExactly(truth(jobs, work.length, job -> job.execution), within(error));
      assertThat(values(task.observed().orElseThrow()))
          .containsExactly(
              truth(jobs, work.length, job -> job.finish - job.nominal), within(error));
    }
  }

  @ParameterizedTest
  @EnumSource(Tool.class)
  void everyToolGivesTheSameJobs(Tool tool) {
    KernelText schedule = simulate(SET);
    TaskSetSpec set = read(schedule.write(tool, "sched_wakeup", true, 0));
    assertSame(set, schedule, 0);
    assertThat(set.assumptions()).isEmpty();
    assertThat(set.tasks()).allMatch(task -> task.jitter().isEmpty() && task.isSequential());
    assertThat(set.tasks().get(1).offset()).contains(Time.parse("14500"));
  }

  @ParameterizedTest
  @CsvSource({"sched_waking, 0, 0", "'', 0, 0", "sched_wakeup, 5e-5, 5", "sched_wakeup, -2e-4, 6"})
  void driftAndMissingWakeUpsChangeNothing(String wakeUp, double drift, double error) {
    KernelText schedule = simulate(SET);
    assertSame(read(schedule.write(Tool.FTRACE, wakeUp, true, drift)), schedule, error);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sched_wakeup", ""})
  void withoutCallsLateJobsAreFoundFromTheGrid(String wakeUp) {
    KernelText schedule = simulate(SET);
    Path trace = Run.write(folder, "trace.txt", schedule.write(Tool.FTRACE, wakeUp, false, 0));
    TaskSetSpec set =
        TaskSetFiles.read(trace, ReadOptions.DEFAULT.withChange("plan", "max-pending", "null"));
    double[] responses = values(set.tasks().get(2).observed().orElseThrow());
    double[] expected = truth(schedule.of("plan"), responses.length, j -> j.finish - j.nominal);
    assertThat(Arrays.stream(expected).filter(time -> time > 10_000).count()).isGreaterThan(5);
    assertThat(Arrays.stream(responses).mapToObj(time -> time > 10_000).toList())
        .isEqualTo(Arrays.stream(expected).mapToObj(time -> time > 10_000).toList());
    assertThat(TaskSetFiles.read(trace).doubts())
        .anyMatch(doubt -> doubt.remedy().contains("max-pending=1"));
  }

  @Test
  void aLateStartIsJitter() {
    KernelText schedule =
        simulate(
            SET.replace("period: 2500,", "period: 2500, jitter: {0: 0.3, 90: 0.3, 400: 0.4},"));
    TaskSetSpec set = read(schedule.write(Tool.FTRACE, "sched_wakeup", true, 0));
    assertSame(set, schedule, 0);
    double[] delays = values(set.tasks().get(0).jitter().orElseThrow());
    assertThat(delays)
        .containsExactly(
            truth(schedule.of(NAMES.get(0)), delays.length, job -> job.release - job.nominal));
    assertThat(set.tasks().get(2).jitter()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"[16000, 17500]", "[12000, 21000]", "[5000, 40000]"})
  void otherWakeUpsAreAMeasuredPeriod(String range) {
    KernelText schedule = simulate(SET.replace("16667", "{uniform: " + range + "}"));
    double[] gaps =
        values(read(schedule.write(Tool.PERF, "sched_wakeup", false, 0)).tasks().get(1).period());
    List<Truth> jobs = schedule.of(NAMES.get(1));
    assertThat(gaps)
        .containsExactly(
            truth(jobs, gaps.length, job -> jobs.get(jobs.indexOf(job) + 1).release - job.release));
  }

  @Test
  void aConvertedTraceGivesTheSameAnswer() {
    Path trace = Run.ROOT.resolve("examples/linux/robot.txt.gz");
    Path file = folder.resolve("robot.yaml");
    assertThat(Run.of("convert", trace, "--output", file).status()).isZero();
    assertThat(folder.resolve("robot-plan-execution.csv")).exists();
    String options = "--analyzer simulation:samples=replay --effort quick --format json";
    assertThat(Run.of("analyze", file, options).json().get("tasks"))
        .isEqualTo(Run.of("analyze", trace, options).json().get("tasks"));
  }
}
