package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recordings of ROS 2 whose every time is known. */
class RosRecordingTest {
  private static final String CHAIN = "--chain camera:timer,detect:/image=4ms";

  @TempDir Path folder;

  /**
   * A timer of 10 ms publishes after 1 ms, and a subscriber works for 2 ms from 0.2 ms later. For
   * one message in 50 it takes 25 ms, and its queue of one then loses the next.
   */
  private static RosTrace pipeline(boolean stamps, int work) {
    var trace =
        new RosTrace()
            .node(10, "camera", "/image")
            .timer(10, 5, 10_000)
            .node(20, "detect", "/out")
            .subscription(20, 5, "/image", 1);
    long free = 0;
    for (int job = 0; job < 500; job++) {
      long slot = 10_000L * (job + 1);
      trace
          .call(10, 5, slot, slot + 1500)
          .add(slot + 1000, 10, "ros2:rcl_publish", "publisher_handle", 2)
          .add(slot + 1010, 10, "ros2:rmw_publish", "timestamp", stamps ? slot : 0);
      if (job % 50 != 11) {
        long start = Math.max(free, slot + 1200);
        free = start + (job % 50 == 10 ? 25_000 : work);
        trace
            .add(start, 20, "ros2:rmw_take", "source_timestamp", slot, "taken", 1)
            .call(20, 5, start, free);
      }
    }
    return trace;
  }

  private Path file(RosTrace trace) {
    return Run.write(folder, "trace.txt", trace.text());
  }

  private static void assertPipeline(JsonNode found) {
    assertThat(found.at("/tasks/0/name").asText()).isEqualTo("camera:timer");
    assertThat(found.at("/tasks/0/period").asDouble()).isEqualTo(10_000);
    assertThat(found.at("/tasks/1/after").asText()).isEqualTo("camera:timer");
    assertThat(List.of("jobs", "dropped", "missed"))
        .map(key -> found.at("/tasks/1/" + key).asInt())
        .containsExactly(500, 10, 20);
    assertThat(found.at("/chains/0/latency/p50").asDouble()).isEqualTo(3200);
    assertThat(found.at("/chains/0/stages/0/inJob/p50").asDouble()).isEqualTo(1000);
    assertThat(found.at("/chains/0/stages/1/wait/p50").asDouble()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void messagesAreFollowedByTheirStampsOrElseByOrder(boolean stamps) {
    JsonNode found = Run.of("explain", file(pipeline(stamps, 2000)), "--format json").json();
    assertPipeline(found);
    assertThat(found.get("warnings").toString()).contains("wall time");
    assertThat(found.get("warnings").toString().contains("by topic and order"))
        .isNotEqualTo(stamps);
  }

  @Test
  void aFolderIsReadThroughBabeltrace() throws IOException {
    Run run =
        Run.of(
            "explain",
            pipeline(true, 2000).ctf(folder.resolve("trace/ust")).getParent(),
            "--format json");
    assumeTrue(
        !run.err().contains("the package babeltrace2") || Boolean.getBoolean("babeltrace.required"),
        "babeltrace2 is not installed");
    assertPipeline(run.json());
  }

  /**
   * Each long job makes its own latency and the next two late. On the timer's executor it also
   * holds that up.
   */
  @Test
  void aChainIsPredictedAndACallbackCanMove() {
    Path trace = file(pipeline(true, 2000));
    String options = CHAIN + " --analyzer simulation:samples=replay,jobs=20000 --format json";
    JsonNode found = Run.of("analyze", trace, options).json();
    assertThat(found.get("chains")).hasSize(1);
    assertThat(found.at("/chains/0/results/0/miss").asDouble()).isCloseTo(0.06, within(0.002));
    assertThat(found.at("/tasks/0/results/0/miss").asDouble()).isZero();
    assertThat(
            Run.of("analyze", trace, options, "--set detect:/image.core=p1")
                .json()
                .at("/tasks/0/results/0/miss")
                .asDouble())
        .isGreaterThan(0.015);
    assertThat(
            Run.of("analyze", trace, options, "--set camera:timer.period=40ms")
                .json()
                .at("/chains/0/results/0/miss")
                .asDouble())
        .isBetween(0.015, 0.045);
  }

  @Test
  void diffAndConvertTakeIt() {
    Path before = Run.write(folder, "before.txt", pipeline(true, 2000).text());
    assertThat(
            Run.of("diff", before, file(pipeline(true, 6000)), "--format json")
                .json()
                .at("/tasks/1/regressed")
                .asBoolean())
        .isTrue();
    Path set = folder.resolve("set.yaml");
    assertThat(Run.of("convert", before, "--output", set).status()).isZero();
    assertThat(set)
        .content(UTF_8)
        .contains("policy: ros2", "keep-last: 1", "{signal: \"detect:/image\"}");
  }

  @Test
  void theKernelsEventsTellWorkFromPreemption() {
    var trace = new RosTrace().node(10, "n", "/x").timer(10, 5, 10_000);
    for (long slot = 10_000; slot < 300_000; slot += 10_000) {
      long back = slot + (slot == 200_000 ? 9900 : 600);
      trace
          .call(10, 5, slot, back + (slot == 200_000 ? 90 : 500))
          .add(
              slot + 500,
              10,
              "sched_switch",
              "prev_tid",
              10,
              "prev_state",
              256,
              "next_comm",
              "<hog>",
              "next_tid",
              77)
          .add(
              back,
              77,
              "sched_switch",
              "prev_tid",
              77,
              "prev_state",
              1,
              "next_comm",
              "p1",
              "next_tid",
              10);
    }
    JsonNode task =
        Run.of("explain", file(trace), "--deadline n:timer=5ms --format json")
            .json()
            .at("/tasks/0");
    assertThat(task.at("/execution/p50").asDouble()).isEqualTo(1000);
    assertThat(task.at("/misses/0/parts").toString()).contains("<hog>\":9400");
  }

  static Stream<Arguments> doubtful() {
    var pooled = new RosTrace().node(10, "n", "/x").timer(10, 5, 10_000);
    var late = new RosTrace();
    var hung =
        new RosTrace()
            .node(10, "n", "/x")
            .timer(10, 5, 10_000)
            .node(20, "m", "/y")
            .timer(20, 5, 10_000);
    var unheard = new RosTrace().node(10, "n", "/x").subscription(10, 5, "/python", 1);
    for (int job = 1; job < 300; job++) {
      long slot = 10_000L * job;
      pooled.call(10 + job % 2, 5, slot, slot + 100);
      late.call(10, 5, slot, slot + 100);
      unheard.call(10, 5, slot, slot + 100);
      hung.call(job < 200 ? 10 : 20, 5, slot, slot + 100);
    }
    return Stream.of(
        Arguments.of(pooled.text(), "multi-threaded"),
        Arguments.of(late.text(), "before the recording began"),
        Arguments.of(unheard.text(), "what releases n:/python is not in the recording"),
        Arguments.of(
            hung.add(2_000_000, 10, "ros2:callback_start", "callback", 5).text(), "never ends"),
        Arguments.of(
            pipeline(true, 2000).text()
                + "WARNING: Tracer discarded 7 events between [1] and [2]\n",
            "lost events"));
  }

  @ParameterizedTest
  @MethodSource("doubtful")
  void whatIsInDoubtIsNeverMet(String trace, String doubt) {
    JsonNode found =
        Run.of(
                "analyze",
                Run.write(folder, "trace.txt", trace),
                "--max-miss 0.5 --effort quick --format json")
            .json();
    assertThat(found.get("doubts").toString()).contains(doubt);
    assertThat(found.at("/tasks/0/verdict").asText()).doesNotContain("met");
  }
}
