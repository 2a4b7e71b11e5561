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
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.formats.TaskSetFiles;

class CommandsTest {
  private static final String ODD_NAMES =
      """
      tasks:
        - {name: "=1+1", period: 4, execution: 1}
        - {name: "red\\e[31m\\u009b\\u202e\\n", period: 6, execution: {1: 0.5, 9: 0.5}, max-miss: 0.1}
        - {name: "%s", period: 12, execution: 1}
      """
          .formatted("a long name ".repeat(12));

  @TempDir Path folder;

  @Test
  void analyzePicksTheExactAnswerAndExitsByTheLimits() {
    Run run = Run.of("analyze", Run.PAPER, "--max-miss 0.2 --format json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json().findValuesAsText("verdict"))
        .containsExactly("met", "met", "met", "violated", "violated");
    JsonNode best = run.json().at("/tasks/4/results/0");
    assertThat(best.get("guarantee").asText()).isEqualTo("exact");
    assertThat(best.get("miss").asDouble()).isCloseTo(0.678172638281, within(1e-10));
    assertThat(best.at("/responseTime/p99").isNull()).isTrue();
    assertThat(Run.of("analyze", Run.PAPER, "--max-miss 0.2 --task t3").status()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--html", "--output"})
  void aMistypedOutputPathIsRefusedBeforeAnyWork(String option) {
    Run run = Run.of("analyze", Run.PAPER, option, folder.resolve("absent/result"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(option, "does not exist");
  }

  @Test
  void theVerdictStaysOnItsTasksLineHoweverWideTheTable() {
    for (int width : List.of(20, 30, 40)) {
      String name = "x".repeat(width);
      Path file =
          Run.write(
              folder,
              "wide.yaml",
              "tasks: [{name: %s, core: first, period: 10, execution: {1: 0.987654, 11: 0.012346}}]"
                  .formatted(name));
      assertThat(
              Run.of("analyze", file, "--max-miss 1.3%")
                  .out()
                  .lines()
                  .filter(line -> !line.startsWith("-")))
          .anyMatch(line -> line.contains(" met") && line.contains("0.01235 exact"));
    }
  }

  @Test
  void verboseNamesTheAnalyzerOfEachFurtherResult() {
    assertThat(
            Run.of(
                    "analyze",
                    Run.PAPER,
                    "--task t3 --verbose --analyzer state-space --analyzer heavy-traffic")
                .out())
        .containsPattern("(?m)^  heavy-traffic +0\\.\\d+ approx\\.$");
  }

  @Test
  void aFileInThePlaceOfACommandGetsTheCommand() {
    assertThat(Run.of(Run.PAPER).err()).contains("run 'stochrt analyze " + Run.PAPER + "'");
  }

  @Test
  void aSequentialTaskCannotUseASecondCore() {
    Path file =
        Run.write(
            folder,
            "set.yaml",
            "{cores: 2, tasks: [{period: 10, deadline: 30, execution: 11, sequential: true}]}");
    assertThat(
            Run.of("analyze", file, "--effort quick --format json")
                .json()
                .at("/tasks/0/stable")
                .asBoolean())
        .isFalse();
    assertThat(Run.of("analyze", file, "--effort quick").out()).contains("one at a time");
    assertThat(Run.of("headroom", file, "--format json").json().get("factor").asDouble())
        .isCloseTo(10.0 / 11, within(1e-3));
  }

  @Test
  void aLevelThatIsExactlyFullIsNotSaidToGrow() {
    assertThat(
            Run.of(
                    "analyze",
                    Run.write(folder, "a.yaml", "tasks: [{period: 5, execution: 5}]"),
                    "--on-miss continue")
                .out())
        .contains("exactly full")
        .doesNotContain("grow");
  }

  @Test
  void aGapOfZeroIsNotStretchedInSilence() {
    Path file = Run.write(folder, "a.yaml", "tasks: [{period: {0: 0.5, 10: 0.5}, execution: 2}]");
    assertThat(Run.of("analyze", file, "--resolution 1 --effort quick").err())
        .contains("adds 10% to the mean period of t1");
  }

  @Test
  void aProofOfNoMissIsShownInPlaceOfASampleThatSawNone() {
    assertThat(
            Run.of(
                    "analyze",
                    Run.PAPER,
                    "--task t1 --analyzer deterministic --analyzer simulation:jobs=1e4")
                .out())
        .containsPattern("0 proven +0 proven");
  }

  @Test
  void aUnitChangesOnlyHowTimesAreShown() {
    String tasks =
        "unit: %s\n"
            + "tasks: [{period: 4ms, execution: {1ms: 0.5, 2ms: 0.5}}, {period: 6ms, execution:"
            + " {1ms: 0.5, 2ms: 0.5}}]";
    Function<String, JsonNode> result =
        args ->
            Run.of(
                    "analyze",
                    Run.write(folder, "a.yaml", tasks.formatted(args.substring(0, 2))),
                    "--analyzer heavy-traffic --format json" + args.substring(2))
                .json()
                .at("/tasks/1/results/0");
    for (String args : List.of("us", "ms --unit us")) {
      assertThat(result.apply(args).get("miss").asDouble())
          .isCloseTo(0.00097006722635, withinPercentage(1e-5));
      assertThat(result.apply(args).at("/details/meanBacklog").asDouble())
          .isCloseTo(1000 * (0.25 / 4 + 0.25 / 6) / 0.75, withinPercentage(1e-8));
    }
  }

  @Test
  void theSameSeedGivesTheSameOutputOnAnyNumberOfThreads() {
    String options = "--effort quick --format json --task t4 --threads ";
    String one = Run.of("compare", Run.PAPER, options + "1").out();
    assertThat(Run.of("compare", Run.PAPER, options + "3").out())
        .isEqualTo(one)
        .contains("\"contradictions\": []");
    assertThat(Run.of("compare", Run.PAPER, options + "1 --seed 2").json().at("/tasks/0"))
        .isNotEqualTo(new Run(0, one, "").json().at("/tasks/0"));
  }

  @Test
  void oneEngineServesSeveralThreadsAtOnce() {
    Stochrt engine = Stochrt.create();
    TaskSetSpec spec = TaskSetFiles.read(Path.of(Run.PAPER));
    IntFunction<String> run =
        seed ->
            engine
                .compare(spec, Settings.DEFAULT.withWork(1e8).withSeed(seed))
                .task("t3")
                .findings()
                .toString();
    List<CompletableFuture<String>> together =
        IntStream.range(0, 4)
            .mapToObj(
                seed ->
                    CompletableFuture.supplyAsync(
                        () -> run.apply(seed), work -> new Thread(work).start()))
            .toList();
    assertThat(together.stream().map(CompletableFuture::join))
        .containsExactlyElementsOf(IntStream.range(0, 4).mapToObj(run).toList());
  }

  @Test
  void comparedPoliciesShareTheirRandomNumbers() {
    JsonNode policies =
        Run.of(
                "compare",
                Run.PAPER,
                "--policy rate-monotonic --policy deadline-monotonic --policy edf --analyzer"
                    + " simulation:jobs=100000 --format json")
            .json()
            .get("policies");
    assertThat(policies.at("/0/tasks"))
        .isEqualTo(policies.at("/1/tasks"))
        .isNotEqualTo(policies.at("/2/tasks"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "analyze",
        "compare",
        "headroom",
        "assign --format table",
        "compare --policy edf --policy fifo"
      })
  void tablesFitTheTerminalAndCannotControlIt(String command) {
    Run run = Run.of(command, Run.write(folder, "odd.yaml", ODD_NAMES), "--effort quick");
    assertThat(run.out().lines()).isNotEmpty().allMatch(line -> line.length() <= 100);
    assertThat(run.out() + run.err())
        .contains("red\\u001b[31m")
        .doesNotContain("\u001b", "\u009b", "\u202e", "NaN");
  }

  @Test
  void namesStayTextInCsvAndComeBackWholeFromJson() {
    Path file = Run.write(folder, "odd.yaml", ODD_NAMES);
    assertThat(Run.of("analyze", file, "--analyzer deterministic --format csv").out())
        .contains("\n'=1+1,")
        .doesNotContain("\u001b");
    Run json = Run.of("analyze", file, "--analyzer deterministic --format json");
    assertThat(json.out().chars()).allMatch(c -> c == '\n' || (c >= ' ' && c <= '~'));
    assertThat(json.json().at("/tasks/1/name").asText()).isEqualTo("red\u001b[31m\u009b\u202e\n");
  }

  @Test
  void simulateShowsEachJobAndItsEvents() {
    Path file =
        Run.write(
            folder,
            "a.yaml",
            "unit: ms\n"
                + "tasks: [{period: 4, execution: 2}, {period: 8, execution: 3, deadline: 6.5}]");
    assertThat(Run.of("simulate", file, "--until 8").out().lines())
        .containsExactly(
            "task,job,core,release,jitter,deadline,execution,start,finish,response,preemptions,missed,outcome,slept",
            "t1,0,,0,0,4,2,0,2,2,0,false,met,0",
            "t2,0,,0,0,6.5,3,2,,,1,true,aborted,0",
            "t1,1,,4,0,8,2,4,6,2,0,false,met,0");
    List<String> events = new ArrayList<>();
    Run.of("simulate", file, "--until 8 --task t2 --format trace")
        .json()
        .get("traceEvents")
        .forEach(event -> events.add(event.get("name").asText() + "@" + event.path("ts").asText()));
    assertThat(events)
        .contains(
            "thread_name@",
            "release@0",
            "t2 #0@2000",
            "preemption@4000",
            "t2 #0@6000",
            "miss@6500");
  }

  @ParameterizedTest
  @CsvSource({"heavy-traffic, 0.245061986375", "loynes, 0.13413341988"})
  void sampleDrawsFromTheAnalyzerNamed(String analyzer, double miss) {
    Run run =
        Run.of(
            "sample",
            Run.PAPER,
            "--task t3 --on-miss continue --count 20000 --analyzer " + analyzer);
    assertThat(run.out().lines().filter(line -> Double.parseDouble(line) > 8).count() / 2e4)
        .isCloseTo(miss, within(0.012));
  }

  @Test
  void aDependentTraceIsReplayedAndBreaksTheLimit() {
    String runs =
        IntStream.range(0, 4000)
            .mapToObj(i -> i % 200 < 10 ? "15" : "2")
            .collect(Collectors.joining("\n"));
    Run.write(folder, "runs.csv", runs);
    Path file =
        Run.write(
            folder,
            "a.yaml",
            "on-miss: continue\n"
                + "tasks: [{period: 10, deadline: 40, execution: {samples: runs.csv}, max-miss:"
                + " 1e-3}]");
    Run run = Run.of("analyze", file, "--effort quick --format json");
    JsonNode results = run.json().at("/tasks/0/results");
    assertThat(results.get(0).get("miss").asDouble()).isGreaterThan(0.029);
    assertThat(results.get(1).get("high").asDouble()).isLessThan(1e-3);
    // Of each 200 jobs, the last four long ones and the two after them end later than 40.
    assertThat(results.get(results.size() - 1).get("miss").asDouble())
        .isCloseTo(6.0 / 200, within(1e-3));
    assertThat(run.json().at("/tasks/0/verdict").asText()).isEqualTo("likely-violated");
    assertThat(run.err()).contains("independence");
    assertThat(
            Run.of("fit", folder.resolve("runs.csv"), "--format json")
                .json()
                .at("/independence/rejected")
                .asBoolean())
        .isTrue();
  }

  @Test
  void fitReadsTheChosenThreadInTheStatedUnit() {
    Path file = Run.write(folder, "v.txt", " 0:  0:  5\n 1:  0:  3000\n".repeat(20));
    assertThat(Run.of("fit", file).err()).contains("2 threads", "--series");
    JsonNode profile =
        Run.of("fit", file, "--series 1 --trace-unit ns --unit us --format json").json();
    assertThat(profile.get("count").asInt()).isEqualTo(20);
    assertThat(profile.get("mean").asDouble()).isEqualTo(3);
  }

  @Test
  void aConvertedFileFindsItsTraceFromAnyFolder(@TempDir Path elsewhere) {
    Run.write(folder, "times.csv", "3\n5\n");
    Path file =
        Run.write(folder, "a.yaml", "tasks: [{period: 4, execution: {samples: times.csv}}]");
    assertThat(Run.of("convert", file, "--output", elsewhere.resolve("b.yaml")).status()).isZero();
    for (Path copy :
        List.of(
            elsewhere.resolve("b.yaml"),
            Run.write(elsewhere, "c.yaml", Run.of("convert", file).out()))) {
      assertThat(
              Run.of("analyze", copy, "--analyzer state-space --format json")
                  .json()
                  .at("/tasks/0/results/0/miss")
                  .asDouble())
          .isEqualTo(0.5);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "analyse | did you mean 'analyze'",
        "analyze --analyzer heavy-trafic | did you mean 'heavy-traffic'",
        "analyze --analyser loynes | did you mean '--analyzer'",
        "analyze --analyzer simulation:job=5 | did you mean 'jobs'",
        "analyze --analyzer simulation:jobs=-1 | whole number",
        "analyze --task t9 | unknown task 't9'",
        "analyze --policy efd | unknown policy",
        "analyze --policy edf --policy fifo | one policy",
        "analyze --threads 0 | --threads",
        "analyze --seed x | not a number",
        "analyze --resolution 1e-30 | too large for ticks",
        "analyze --resolution 1ms | no unit",
        "analyze --max-miss 2 | from 0 to 1",
        "analyze --format xml | table, json, csv",
        "analyze --plugins nowhere | nowhere",
        "sample | --task",
        "sample --task t5 --on-miss continue --analyzer heavy-traffic | unstable",
        "assign | no task states a limit",
        "convert --to table | only be read"
      })
  void badUsageExitsWithTwoAndSaysWhy(String command, String message) {
    Run run = Run.of(command, Run.PAPER);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(message).doesNotContain("Exception");
  }

  @Test
  void aFailedRunLeavesTheOldOutputWhole() throws IOException {
    Path output = Run.write(folder, "out.txt", "old");
    assertThat(
            Run.of(
                    "sample",
                    Run.PAPER,
                    "--task t5 --on-miss continue --analyzer heavy-traffic --output",
                    output)
                .status())
        .isEqualTo(2);
    assertThat(output).hasContent("old");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(output);
    }
  }

  /** Only four long jobs of the top task in a row leave the lower one too little. */
  @Test
  void simulateShowsAMissOfOneInATrillion() {
    Path file =
        Run.write(
            folder,
            "rare.yaml",
            "tasks: [{period: 4, execution: {1: 0.999, 2: 0.001}}, {period: 16, execution: 9}]");
    Run run = Run.of("simulate", file, "--miss t2 --effort quick");
    assertThat(run.err()).contains("of t2 misses its deadline", "t1, 4 of 4 jobs, up to 2");
    assertThat(run.out().lines().filter(line -> line.startsWith("t2") || line.contains(",t2,")))
        .anyMatch(line -> line.contains("aborted"));
    Path page = folder.resolve("rare.html");
    assertThat(Run.of("analyze", file, "--effort quick --html", page).status()).isZero();
    assertThat(page).content().contains("drawn from weighted samples");
  }
}
