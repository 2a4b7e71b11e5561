package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Traces of an RTOS whose every time is known. */
class BtfRecordingTest {
  /**
   * One period of 10 ms, in µs. The low task is preempted by the high one and by an interrupt,
   * waits, polls, and activates a third.
   */
  private static final String PERIOD =
      """
      0,tick,0,T,low,#,activate
      0,Core_0,0,T,low,#,start
      1000,tick,0,T,high,#,activate
      1000,Core_0,0,T,low,#,preempt
      1000,Core_0,0,T,high,#,start
      1500,Core_0,0,T,high,#,terminate
      1500,Core_0,0,T,low,#,resume
      2000,Core_0,0,I,irq,#,start
      2100,Core_0,0,I,irq,#,terminate
      2500,Core_0,0,T,low,#,wait
      3500,Core_0,0,T,low,#,release
      3500,Core_0,0,T,low,#,resume
      3600,Core_0,0,T,low,#,poll
      3800,Core_0,0,T,low,#,run
      3900,low,#,STI,kick,#,trigger
      3900,kick,#,T,far,#,activate
      3900,Core_1,0,T,far,#,start
      4000,Core_0,0,T,low,#,terminate
      4200,Core_1,0,T,far,#,terminate
      """;

  @TempDir Path folder;

  private static String repeated(String period) {
    return "#version 2.2.0\n#TimeScale us\n"
        + IntStream.range(0, 40)
            .boxed()
            .flatMap(
                job ->
                    period
                        .lines()
                        .map(
                            line ->
                                (10_000 * job
                                        + Integer.parseInt(line.substring(0, line.indexOf(','))))
                                    + line.substring(line.indexOf(',')).replace("#", job.toString())
                                    + "\n"))
            .collect(Collectors.joining());
  }

  private Run run(String command, String trace, String options) {
    return Run.of(command, Run.write(folder, "trace.btf", trace), options);
  }

  private static JsonNode task(JsonNode found, String name) {
    return Streams.stream(found.get("tasks"))
        .filter(task -> task.get("name").asText().equals(name))
        .findAny()
        .orElseThrow();
  }

  @Test
  void oneJobWithoutItsReleaseIsNotLeftOutInSilence() {
    String whole = repeated(PERIOD);
    assertThat(run("explain", whole, "--verbose").err()).doesNotContain("lack a release");
    assertThat(
            run("explain", whole.replace("51000,tick,0,T,high,5,activate\n", ""), "--verbose")
                .err())
        .contains("a few jobs of", "high", "lack a release");
  }

  @Test
  void statesBecomeJobsAndAReplayGivesTheirTimesBack() {
    JsonNode found = run("explain", repeated(PERIOD), "--format json").json();
    assertThat(task(found, "low").at("/execution/max").asDouble()).isEqualTo(2400);
    assertThat(task(found, "low").at("/responseTime/max").asDouble()).isEqualTo(4000);
    assertThat(task(found, "high").get("period").asDouble()).isEqualTo(10_000);
    assertThat(task(found, "far").get("after").asText()).isEqualTo("low");
    assertThat(task(found, "irq").at("/execution/max").asDouble()).isEqualTo(100);
    JsonNode model =
        run(
                "analyze",
                repeated(PERIOD),
                "--analyzer simulation:samples=replay,jobs=2000 --format json")
            .json();
    assertThat(task(model, "low").at("/results/0/responseTime/mean").asDouble())
        .isCloseTo(4000, within(5.0));
    assertThat(task(model, "high").at("/results/0/responseTime/mean").asDouble())
        .isCloseTo(500, within(1.0));
  }

  @Test
  void aRefusedActivationIsAMiss() {
    String trace =
        repeated(
            """
            0,tick,0,T,a,#,activate
            0,Core_0,0,T,a,#,start
            5000,tick,0,T,a,#,mtalimitexceeded
            6000,Core_0,0,T,a,#,terminate
            """);
    JsonNode found = run("explain", trace, "--format json").json().at("/tasks/0");
    assertThat(found.get("period").asDouble()).isEqualTo(5000);
    assertThat(found.get("dropped").asInt()).isEqualTo(39);
    assertThat(
            run("analyze", trace, "--max-miss 0.1 --effort quick --format json")
                .json()
                .at("/tasks/0/verdict")
                .asText())
        .contains("violated");
  }

  @Test
  void anUnknownEventIsADoubtAndAMissingUnitAnError() {
    JsonNode found =
        run(
                "analyze",
                repeated(PERIOD.replace(",poll", ",spin")),
                "--max-miss 0.5 --effort quick --format json")
            .json();
    assertThat(found.get("doubts").toString()).contains("'spin', as on line 15");
    assertThat(found.findValuesAsText("verdict")).containsOnly("unknown");
    assertThat(
            run("explain", repeated(PERIOD).replace("#TimeScale us\n", ""), "--format json").err())
        .contains("trace.btf:2", "#timeScale ns");
  }

  @Test
  void theFreeRtosLoggerNeedsAPeriod() {
    String trace =
        repeated(
                """
                10,Core_0,0,T,[0/0002]IDLE,0,preempt,
                14,[0/0002]IDLE,0,T,[0/0003]ctl,0,resume,
                714,Core_0,0,T,[0/0003]ctl,0,preempt,
                718,[0/0003]ctl,0,T,[0/0002]IDLE,0,resume,
                """)
            .replace("us\n", "us\n0,Core_0,0,T,[0/0003]ctl,0,preempt,create pri:3\n");
    assertThat(run("explain", trace, "--format json").err()).contains("--period ctl=");
    JsonNode found = run("explain", trace, "--period ctl=10ms --format json").json().at("/tasks/0");
    assertThat(found.get("jobs").asInt()).isBetween(38, 40);
    assertThat(found.at("/execution/max").asDouble()).isEqualTo(700);
  }
}
