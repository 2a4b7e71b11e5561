package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

class YamlTest extends FormatTestBase {
  private static final String TASK = "tasks:\n  - period: 4\n    execution: 1\n";

  @Test
  void readsEveryKey() {
    TaskSetSpec set = read(fixture("all.yaml"));
    assertThat(set.name()).isEqualTo("flight");
    assertThat(set.unit()).contains(Unit.MS);
    assertThat(set.resolution()).contains(Time.parse("1us"));
    assertThat(set.policy()).hasToString("round-robin:quantum=2ms");
    assertThat(set.policy().place().line()).isEqualTo(5);
    assertThat(set.onMiss()).isEqualTo(OnMiss.CONTINUE);
    assertThat(set.highestPriority()).isEqualTo(HighestPriority.HIGHEST_NUMBER);
    assertThat(set.tasks()).extracting(TaskSpec::name).containsExactly("attitude", "t2", "t3");
    assertThat(set.tasks().get(0).unmodelled()).containsExactly("a lock: not modelled");
    Task task = ticks(set).tasks().get(0);
    assertThat(task.period().mean()).isEqualTo(40_000);
    assertThat(task.execution().mean()).isEqualTo(3000);
    assertThat(task.deadline()).hasValue(25_000);
    assertThat(task.offset()).isEqualTo(1000);
    assertThat(task.jitter().orElseThrow().max()).isEqualTo(200);
    assertThat(task.priority()).isEqualTo(-2);
    assertThat(task.core()).isEqualTo("a");
    assertThat(task.onMiss()).isEqualTo(OnMiss.ABORT);
    assertThat(task.preemptible()).isFalse();
    assertThat(task.limit(Question.LONG_RUN)).hasValue(1e-6);
    assertThat(task.limit(Question.WORST_CASE)).hasValue(1e-3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{uniform: [2, 5], step: 1} | 2 | 3.5 | 5",
        "{step: 1, uniform: [2, 5]} | 2 | 3.5 | 5",
        "{Uniform: {min: 2, max: 5, step: 1}} | 2 | 3.5 | 5",
        "{1: 0.25, 1.0: 0.25, 3: 0.5000001} | 1 | 2 | 3",
        "{sum: [1, {0: 0.5, 2: 0.5}]} | 1 | 2 | 3",
        "{samples: [1 x 3, 5]} | 1 | 2 | 5",
        "{mixture: [{probability: 0.75, time: 1}, {probability: 0.25, time: 5}]} | 1 | 2 | 5"
      })
  void readsEveryDistribution(String text, double min, double mean, double max) {
    assertThat(work(read("tasks: [{period: 9, execution: " + text + "}]"), 0))
        .containsExactly(new double[] {min, mean, max}, within(1e-6));
  }

  @Test
  void jsonAndAnchorsGiveTheSameTasks() {
    List<String> plain = analysed(read(TASK + "  - period: 8\n    execution: 1\n"));
    assertThat(
            analysed(
                read(
                    """
                    {
                    \t"tasks": [{"period": 4, "execution": 1, "deadline": null},
                    \t{"period": 8, "execution": "1"}]}
                    """)))
        .isEqualTo(plain);
    assertThat(analysed(read("tasks:\n- &a {period: 4, execution: 1}\n- {<<: *a, Period: 8}\n")))
        .isEqualTo(plain);
  }

  @Test
  void optionsSettleOnlyWhatTheyMay() {
    ReadOptions options =
        ReadOptions.DEFAULT.withUnit(Unit.US).withHighestPriority(HighestPriority.LOWEST_NUMBER);
    TaskSetSpec stated = TaskSetFiles.read(file("a.yaml", fixture("all.yaml")), options);
    assertThat(stated.unit()).contains(Unit.MS);
    assertThat(stated.highestPriority()).isEqualTo(HighestPriority.LOWEST_NUMBER);
    TaskSetSpec bare = TaskSetFiles.read(file("rover.yaml", TASK), options);
    assertThat(bare.unit()).contains(Unit.US);
    assertThat(bare.name()).isEqualTo("rover");
    assertThatThrownBy(() -> TaskSetFiles.read(file("b", TASK), options.withFormat("simsa")))
        .hasMessageContaining("did you mean 'simso'?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dedline: 3 | did you mean 'deadline'?",
        "deadline: | has no value",
        "deadline: -3 | negative",
        "deadline: 2,5 | not a time",
        "period: 5 | given twice",
        "priority: 1.5 | whole number",
        "max-miss: 2 | probability",
        "max-miss: 1e-399 | probability",
        "on-miss: contine | did you mean 'continue'?",
        "preemptible: maybe | true, false",
        "jitter: {1: 0.5, 2: 0.4} | add up to 0.9",
        "jitter: {1:0.5, 2:0.5} | blank after the colon",
        "jitter: [1, 2] | uniform",
        "jitter: {samples: absent.csv} | absent.csv",
        "jitter: {sample: a.csv} | did you mean 'samples'?",
        "jitter: {normal: {mean: 1}} | 'sd' is missing",
        "jitter: {samples: [1 x 2000000000]} | 25,000,000 samples",
        "jitter: *nowhere | anchor",
        "jitter: a: b | not valid YAML"
      })
  void namesTheLineAndTheCause(String line, String cause) {
    assertRefused(TASK + "    " + line + "\n", "set.txt:4:", cause);
  }

  @Test
  void refusesWholeFilesThatAreWrong() {
    assertRefused("format: 2\nnovelty: 1\n" + TASK, "later version");
    assertRefused(TASK + "  - {name: t1, period: 5, execution: 1}", ":4:", "duplicate");
    assertRefused("tasks:\n  - {period: 5}", ":2:", "no 'execution'");
    assertRefused("tasks: []", "no tasks");
    assertRefused(TASK + "---\n" + TASK, "second YAML document");
    assertRefused(" \n", "empty");
    assertRefused("PK\3\4", "no .xlsx workbook");
    assertThatThrownBy(() -> TaskSetFiles.read(folder.resolve("absent.yaml")))
        .hasMessageContainingAll("absent.yaml", "no such file");
  }

  @Test
  void refusesFilesBeyondTheLimits() {
    var aliases = new StringBuilder("a0: &a0 [1, 1]\n");
    IntStream.range(1, 40)
        .forEach(i -> aliases.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1)));
    assertRefused(aliases + TASK, "alias");
    assertRefused("tasks: " + "[".repeat(5000), "nesting");
    assertRefused("{\"tasks\": " + "[".repeat(5000), "nesting");
    assertRefused(
        "tasks: [&t {period: 1, execution: 0}" + ", *t".repeat(20_000) + "]", "20,000 tasks");
    assertRefused(TASK + "    scale: " + "1".repeat(101), "in a number");
    assertRefused(TASK + " ".repeat(32 << 20), "bytes");
  }
}
