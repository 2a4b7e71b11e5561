package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whom a doubt reaches, and what it leaves of a verdict. */
class DoubtsTest {
  /** As stated, only low is late. */
  private static final String SET =
      """
      on-miss: continue
      tasks:
        - {name: top, core: 0, period: 10, execution: 2}
        - {name: mid, core: 0, period: 10, execution: 4, deadline: 5, offset: 5}
        - {name: low, core: 0, period: 10, execution: 1, deadline: 2}
        - {name: far, core: 1, period: 10, execution: 1}
      """;

  @TempDir Path folder;

  private Run run(String command, String text, String options) {
    return Run.of(
        command,
        Run.write(folder, "set", text),
        ("--max-miss 0.01 --effort quick --format json " + options).strip());
  }

  private String verdicts(String text, String options) {
    return Streams.stream(run("analyze", text, options).json().get("tasks"))
        .map(task -> task.get("verdict").asText())
        .collect(Collectors.joining(" "));
  }

  /** Only its offset keeps mid in time, and only the stated phase makes low late. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "effect: understates, tasks: [mid] | met unknown violated met",
        "effect: overstates, tasks: [mid] | met met unknown met",
        "effect: either, tasks: [top] | unknown unknown unknown met",
        "effect: either, tasks: [top], confined: true | unknown met violated met",
        "effect: shape, tasks: [top] | met likely-met likely-violated met",
        "effect: phase | met unknown unknown met",
        "effect: tie | met met violated met",
        "effect: either, only-if: late, tasks: [top, low] | met met unknown met",
        "effect: either, only-if: overrun | met met violated met",
        "effect: unchecked | met met violated met"
      })
  void eachDoubtHoldsBackWhatItCouldFalsifyAlsoOnceConverted(String doubt, String verdicts) {
    String text = SET + "doubts: [{what: x, " + doubt + "}]";
    assertThat(verdicts(text, "")).isEqualTo(verdicts);
    assertThat(verdicts(Run.of("convert", Run.write(folder, "set", text)).out(), ""))
        .isEqualTo(verdicts);
  }

  @Test
  void aDoubtReachesWhomThePolicyLetsItDelay() {
    String text = SET.replace("deadline: 2}", "deadline: 2, unmodelled: [a cache]}");
    assertThat(verdicts(text, "--task top")).isEqualTo("met");
    assertThat(run("analyze", text, "--task top").json().get("doubts")).isEmpty();
    assertThat(verdicts(text, "--task top --policy edf")).isEqualTo("unknown");
    JsonNode doubt = run("analyze", text, "").json().at("/doubts/0");
    assertThat(doubt.get("effect").asText()).isEqualTo("understates");
    assertThat(doubt.get("where").asText()).endsWith("set:5");
  }

  /** With b first, a ends at 2.3. Task c gets the same time in either order. */
  @ParameterizedTest
  @CsvSource({
    "0, 1.8, unknown met violated",
    "1, 1.8, met met violated",
    "0, 1.5, met met violated"
  })
  void tiedTasksThatComeTogetherAreLeftToTheBounds(int offset, double work, String verdicts) {
    String table =
        "name,period,wcet,priority,offset,deadline,on-miss\na,2,0.5,1,0,2,continue\nb,10,%s,1,%s,10,continue\nc,10,1,2,0,1.2,continue"
            .formatted(work, offset);
    assertThat(verdicts(table, "--highest-priority lowest-number")).isEqualTo(verdicts);
  }

  @ParameterizedTest
  @CsvSource({"9, met", "10.05, likely-met", "12, likely-violated"})
  void aRangeIsMetOnlyByABoundForItsLongestTime(double wcet, String verdict) {
    assertThat(verdicts("period,bcet,wcet\n10,1," + wcet, "")).isEqualTo(verdict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "100 | `` | met met",
        "100 | --analyzer simulation | likely-met likely-met",
        "700 | `` | met unknown",
        "1500 | `` | violated unknown"
      })
  void aRelativeTimerMattersOnlyOnceAJobOverruns(int work, String options, String verdicts) {
    String thread =
        "'%s': {'cpus': [0], 'priority': %d, 'run': %d, 'timer': {'ref': 'unique', 'period':"
            + " 1000}}";
    String json =
        "{'global': {'default_policy': 'SCHED_FIFO'}, 'tasks': {"
            + thread.formatted("a", 20, work)
            + ", "
            + thread.formatted("b", 10, 400)
            + "}}";
    // Linux's cap on real-time threads is another doubt.
    String converted =
        Run.of("convert", Run.write(folder, "set", json.replace('\'', '"')))
            .out()
            .replaceAll(" *unmodelled:\n.*\n", "");
    assertThat(verdicts(converted, options)).isEqualTo(verdicts);
  }

  @Test
  void noTimerStartsAgainInReservationsThatHoldTheirJobs() {
    String thread =
        "'%s': {'cpus': [0], 'policy': 'SCHED_DEADLINE', 'dl-runtime': %2$d, 'dl-period': %3$d,"
            + " 'run': %2$d, 'timer': {'ref': 'unique', 'period': %3$d}}";
    String json =
        "{'tasks': {"
            + thread.formatted("a", 4000, 9000)
            + ", "
            + thread.formatted("b", 400, 1000)
            + "}}";
    assertThat(verdicts(json.replace('\'', '"'), "")).isEqualTo("met met");
  }

  @ParameterizedTest
  @ValueSource(strings = {"analyze", "compare", "assign", "headroom"})
  void anUncheckedRequirementFailsTheRun(String command) {
    String text = "tasks: [{period: 10, execution: 1}]\n";
    assertThat(run(command, text, "").status()).isZero();
    Run run = run(command, text + "doubts: [{effect: unchecked, what: the age of data}]", "");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("not checked: the age of data");
  }

  @Test
  void maxMissLimitsEachChainThatHasADeadlineAndNoLimit() {
    String text =
        "tasks: [{period: 10, execution: 2}]\n"
            + "chains: [{name: a, path: [t1], deadline: 1}, {name: b, path: [t1]}, {name: c, path:"
            + " [t1], deadline: 1, max-miss: 1}]";
    assertThat(run("analyze", text, "").json().get("chains").findValuesAsText("verdict"))
        .containsExactly("violated", "no-limit", "met");
  }

  @Test
  void aTaskIsChosenInEitherUnicodeForm() {
    assertThat(
            verdicts(
                "tasks: [{name: Zu\u0308ndung, period: 10, execution: 1}]", "--task Z\u00fcndung"))
        .isEqualTo("met");
  }
}
