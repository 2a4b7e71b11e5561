package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Why tasks miss, who held a lock, and which way late data took. */
class ExplanationsTest {
  /**
   * Low holds m from 1 to 6, but for the tick that top takes at 2. Mid is released at 3 and runs
   * from 6 to 8, so what it writes is read at 20, and not at 0, by low's second job, which ends at
   * 29.
   */
  private static final String LOCKED =
      """
      tasks:
        - {name: top, period: 20, offset: 2, execution: 1}
        - {name: mid, period: 20, offset: 3, execution: 2, critical: [{lock: m, start: 0, length: 1}]}
        - {name: low, period: 20, execution: 6, critical: [{lock: m, start: 1, length: 4}]}
      chains:
        - {name: c, path: [mid, low], deadline: 25, max-miss: 0}
      """;

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {name: h, period: 10, execution: {1: 0.5, 7: 0.5}} | execution: 4 | spend 7 under h, against 1 for
          {name: h, period: 10, execution: 1} | execution: {2: 0.5, 12: 0.5} | spend 12 in their own work, against 2 for
          {name: h, period: 10, execution: 1} | execution: 4, jitter: {1: 0.5, 8: 0.5} | spend 8 in release jitter, against 1 for
          {name: h, period: 10, execution: 1} | execution: 12 | the most time in their own work: 12 (
          {name: h, period: 10, execution: {2: 0.5, 9: 0.5}, preemptible: false, priority: 2} | execution: 1, offset: 1, deadline: 5, priority: 1 | spend 5 blocked by h, against 1 for
          {name: h, period: 10, execution: 1} | execution: {1: 0.5, 3: 0.5}, deadline: 5, reservation: {budget: 2, period: 10} | out of budget
          {name: h, period: 10, offset: 9, execution: 0} | execution: 11, on-miss: continue | the most time behind their own backlog
          """)
  void aBrokenLimitGetsItsCause(String other, String own, String cause) {
    Path file =
        Run.write(
            folder,
            "set.yaml",
            "tasks: [" + other + ", {name: t, period: 10, max-miss: 0.01, " + own + "}]");
    Run run = Run.of("analyze", file, "--effort quick");
    assertThat(run.out().replaceAll("\\s+", " ")).contains("t: the jobs that miss", cause);
  }

  /** Both cores are taken for 7 ticks, so each of the two tasks answers for half of that wait. */
  @Test
  void onSharedCoresAWaitIsSplitAmongThoseThatRun() {
    Path file =
        Run.write(
            folder,
            "set.yaml",
            """
            cores: 2
            tasks:
              - {name: g, period: 10, execution: 7}
              - {name: h, period: 10, execution: 7}
              - {name: t, period: 10, execution: 3.2, max-miss: 0.01}
            """);
    assertThat(Run.of("analyze", file, "--effort quick").out().replaceAll("\\s+", " "))
        .contains("the most time under g: 3.5 (");
  }

  @Test
  void theTraceShowsTheHolderAndTheLateData() {
    JsonNode trace =
        Run.of("simulate", Run.write(folder, "set.yaml", LOCKED), "--until 40 --format trace")
            .json();
    assertThat(
            events(trace, "lock")
                .map(
                    event ->
                        event.get("name").asText()
                            + " "
                            + event.get("ts").asInt()
                            + "+"
                            + event.get("dur").asInt()))
        .containsExactly("low #0 1+5", "mid #0 6+1", "low #1 21+5", "mid #1 26+1");
    assertThat(
            events(trace, "chain")
                .map(event -> event.get("ph").asText() + " " + event.get("ts").asInt()))
        .containsExactly("i 29", "s 7", "f 21");
  }

  private static Stream<JsonNode> events(JsonNode trace, String category) {
    return StreamSupport.stream(trace.get("traceEvents").spliterator(), false)
        .filter(event -> event.path("cat").asText().equals(category));
  }

  @Test
  void thePageShowsThemToo() throws IOException {
    Path page = folder.resolve("page.html");
    Run run =
        Run.of("analyze", Run.write(folder, "set.yaml", LOCKED), "--effort quick --html", page);
    assertThat(run.out()).containsPattern("chain c +25 +1 exact +26 +26 .*violated");
    assertThat(Files.readString(page))
        .contains(
            "A limit is violated: 1 chain violated.",
            "Probability of exceeding a latency",
            "<title>holds m</title>",
            "takes 26 from 3, through job 0 of mid, job 1 of low.");
  }

  @Test
  void theCsvGainsItsColumnsOnlyWithAnObjective() {
    List<String> rows =
        Run.of(
                "analyze",
                Run.write(folder, "set.yaml", LOCKED),
                "--analyzer state-space --format csv")
            .out()
            .lines()
            .toList();
    assertThat(rows.get(0)).endsWith(",skipped,chain,burst");
    assertThat(rows.get(4))
        .startsWith(",fixed-priority,,,,violated,state-space,long-run,exact,1,1,1,26,")
        .endsWith(",c,");
    assertThat(
            Run.of("analyze", Run.PAPER, "--analyzer deterministic --format csv")
                .out()
                .lines()
                .findFirst()
                .orElseThrow())
        .endsWith(",skipped");
  }
}
