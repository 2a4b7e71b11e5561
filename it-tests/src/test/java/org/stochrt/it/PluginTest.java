package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Analyzer;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.Format;

class PluginTest {
  private static final Path EXAMPLE = Run.ROOT.resolve("examples/plugin");
  private static final String ANALYZER =
      """
      public Offer offer(Request request, Task task) { return Offer.of(Guarantee.EXACT, 1, Question.LONG_RUN); }
      public Answers analyze(Request request) {
        var answers = Answers.builder();
        request.tasks().forEach(task -> { %s });
        return answers.build();
      }
      """;

  @TempDir static Path example;
  @TempDir Path folder;

  @BeforeAll
  static void buildTheExample() throws IOException {
    Javac.jar(
        example.resolve("jars/example.jar"),
        Javac.compile(EXAMPLE.resolve("src/main/java"), example.resolve("classes")),
        EXAMPLE.resolve("src/main/resources"));
  }

  private Path plugin(Class<?> service, String name, String body) throws IOException {
    Path sources = Files.createDirectories(folder.resolve("src"));
    Run.write(
        sources,
        "Mine.java",
        """
        import org.stochrt.api.*;
        import org.stochrt.api.spec.*;
        public class Mine implements %s {
          public String name() { return "%s"; }
          public String description() { return "mine"; }
          %s
        }
        """
            .formatted(service.getSimpleName(), name, body));
    Path classes = Javac.compile(sources, folder.resolve("classes"));
    Run.write(
        Files.createDirectories(classes.resolve("META-INF/services")), service.getName(), "Mine");
    Javac.jar(folder.resolve("jars/mine.jar"), classes);
    return folder.resolve("jars");
  }

  /** Equal digits from the simulator show that it took the built-in policy's own fast path. */
  @Test
  void aPerTaskPolicyGetsEveryAnalyzerThatABuiltInOneGets() {
    String options = "--effort quick --format json --plugins";
    JsonNode mine =
        Run.of("compare", EXAMPLE.resolve("tasks.yaml"), options, example.resolve("jars")).json();
    assertThat(mine.at("/tasks/0/results").findValuesAsText("analyzer"))
        .contains(
            "heavy-traffic",
            "diaz-kim",
            "carry-in",
            "inflation",
            "cantelli",
            "busy-window",
            "deterministic",
            "simulation",
            "hyperbolic");
    assertThat(mine.at("/tasks/0/meanExecution").asDouble()).isCloseTo(4, within(1e-3));
    Function<String, List<JsonNode>> simulated =
        policy ->
            Run.of(
                    "analyze",
                    EXAMPLE.resolve("tasks.yaml"),
                    "--analyzer simulation:jobs=200000 --policy " + policy + " " + options,
                    example.resolve("jars"))
                .json()
                .findValues("responseTime");
    assertThat(simulated.apply("shortest-task-first"))
        .isNotEmpty()
        .isEqualTo(simulated.apply("rate-monotonic"));
  }

  @Test
  void headroomBisectsUnderAPolicyThatIgnoresExecutionTimes() throws IOException {
    Path jars =
        plugin(
            Scheduler.class,
            "mine",
            "public Ranking ranking(Context context) { return Ranking.perTask(task ->"
                + " task.priority()); }");
    Path set = Run.write(folder, "set.yaml", "tasks: [{period: 10, execution: 4, max-miss: 0}]");
    JsonNode found = Run.of("headroom", set, "--policy mine --format json --plugins", jars).json();
    assertThat(found.get("factor").asDouble()).isEqualTo(2.5);
    assertThat(found.get("scan").isNull()).isTrue();
  }

  @Test
  void aSweepResumesOnlyWithTheSameBuildOfItsPlugIn() throws IOException {
    String policy =
        "public Ranking ranking(Context context) { return Ranking.perTask(task -> %s"
            + " task.priority()); }";
    String sweep = "sweep --utilization 0.6 --tasks 2 --sets 2 --policy mine --plugins";
    Path rows = folder.resolve("rows.csv");
    Path jars = plugin(Scheduler.class, "mine", policy.formatted("+"));
    assertThat(Run.of(sweep, jars, "-o", rows).status()).isZero();
    String written = Files.readString(rows);
    assertThat(
            Run.of(sweep, plugin(Scheduler.class, "mine", policy.formatted("+")), "-o", rows).err())
        .contains("Resuming");
    Run other = Run.of(sweep, plugin(Scheduler.class, "mine", policy.formatted("-")), "-o", rows);
    assertThat(other.status()).isEqualTo(2);
    assertThat(other.err()).contains("plug-ins");
    assertThat(rows).content().isEqualTo(written);
    assertThat(Run.of(sweep, jars, "--html", jars.resolve("mine.jar")).err())
        .contains("would overwrite");
  }

  @Test
  void aSweepThatRelease11BeganWithAPlugInStillResumes() throws IOException {
    Path rows =
        Files.copy(
            Run.ROOT.resolve("it-tests/src/test/resources/release-1.1.0/sweep.csv"),
            folder.resolve("rows.csv"));
    Run run =
        Run.of(
            "sweep --utilization 0.6:0.8:0.2 --tasks 2 --sets 3 --plugins",
            example.resolve("jars"),
            "-o",
            rows);
    assertThat(run.status()).as(run.err()).isZero();
  }

  @Test
  void listShowsThemWithTheirOptions() {
    assertThat(Run.of("list --plugins", example.resolve("jars")).out())
        .contains("shortest-task-first", "hyperbolic", "triangular", "mode=TIME");
  }

  @Test
  void aFormatReadsItsOwnFiles() throws IOException {
    Path jars =
        plugin(
            Format.class,
            "mine",
            """
            public Match recognise(Source source) { return source.text().startsWith("EVERY ") ? Match.CERTAIN : Match.NO; }
            public TaskSetSpec read(Source source) {
              return TaskSetSpec.of(TaskSpec.periodic("only", source.text().substring(6), java.util.Map.of(1, 1.0)).build());
            }
            """);
    assertThat(Run.of("convert", Run.write(folder, "a.txt", "EVERY 8"), "--plugins", jars).out())
        .contains("only", "period: 8");
  }

  /** It uses nothing that release 1.1.0 lacks, and claims the features that steps resemble. */
  @Test
  void anAnalyzerThatKnowsNoStepsIsSkipped() throws IOException {
    Path jars =
        plugin(
            Analyzer.class,
            "old",
            ANALYZER.formatted("answers.add(task, Result.exact(Question.LONG_RUN, 0).build());")
                + "public java.util.Set<Feature> understands() { return"
                + " java.util.Set.of(Feature.LOCKS, Feature.TRIGGERS, Feature.SEQUENTIAL); }");
    Run run =
        Run.of(
            "compare",
            Run.ROOT.resolve("examples/steps.yaml"),
            "--effort quick --format json --plugins",
            jars);
    assertThat(run.status()).isZero();
    assertThat(run.json().at("/tasks/0/results").findValuesAsText("analyzer"))
        .doesNotContain("old");
    assertThat(run.json().at("/tasks/0/skipped").toString()).containsPattern("\"old\"[^}]*steps");
  }

  @Test
  void aWrongAnalyzerMakesCompareExitWithOne() throws IOException {
    Path jars =
        plugin(
            Analyzer.class,
            "wrong",
            ANALYZER.formatted("answers.add(task, Result.exact(Question.LONG_RUN, 0.1).build());"));
    Run run =
        Run.of("compare", Run.PAPER, "--task t3 --effort quick --format json --plugins", jars);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json().get("contradictions").findValuesAsText("analyzer"))
        .contains("wrong", "state-space");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "throw new IllegalStateException();",
        "",
        "answers.add(task, Result.exact(Question.LONG_RUN, 2).build());"
      })
  void aFaultyAnalyzerIsNamedAndTheOtherResultsAreShown(String fault) throws IOException {
    Run run =
        Run.of(
            "analyze",
            Run.PAPER,
            "--task t3 --plugins",
            plugin(Analyzer.class, "faulty", ANALYZER.formatted(fault)));
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("analyzer faulty (mine.jar)").doesNotContain("\tat ");
    assertThat(run.out()).contains("0.1042 exact");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Ranking.perTask(task -> Double.NaN)",
        "Ranking.perJob((task, release, deadline) -> 1 / (release - release))",
        "null",
        "new Ranking.Dynamic() { public long rank(Job job) { return job.executed(); } public"
            + " java.util.Set<Job.History> reads() { return java.util.Set.of(); } }",
        "new Ranking.Dynamic() { public long rank(Job job) { return 0; } public long"
            + " decideAfter(Job job) { return 0; } }"
      })
  void aFaultyPolicyIsNamed(String ranking) throws IOException {
    Run run =
        Run.of(
            "analyze",
            Run.PAPER,
            "--policy faulty --effort quick --plugins",
            plugin(
                Scheduler.class,
                "faulty",
                "public Ranking ranking(Context context) { return " + ranking + "; }"));
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err().lines().filter(line -> line.startsWith("error")))
        .singleElement()
        .asString()
        .contains("the policy faulty (mine.jar)");
  }

  @Test
  void aTakenNameOrABadJarFailsAtStart() throws IOException {
    Path jars =
        plugin(Scheduler.class, "edf", "public Ranking ranking(Context context) { return null; }");
    assertThat(Run.of("list --plugins", jars))
        .matches(
            run ->
                run.status() == 2
                    && run.err().contains("mine.jar: the name 'edf' is already taken"));
    Files.copy(jars.resolve("mine.jar"), jars.resolve("twin.jar"));
    assertThat(Run.of("list --plugins", jars).err()).contains("twin.jar", "duplicate");
    Run.write(jars, "a.jar", "not a jar");
    assertThat(Run.of("list --plugins", jars))
        .matches(
            run -> run.status() == 2 && run.err().contains("a.jar: the plug-in will not load"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"analyze", "compare", "assign", "headroom", "sweep"})
  void aContradictionFailsEveryCommand(String command) throws IOException {
    Path jars =
        plugin(
            Analyzer.class,
            "wrong",
            ANALYZER.formatted("answers.add(task, Result.exact(Question.LONG_RUN, 0.1).build());"));
    Path set =
        Run.write(folder, "set.yaml", "tasks: [{name: a, period: 4, execution: 1, max-miss: 0.5}]");
    String options = "--analyzer wrong --analyzer deterministic --plugins";
    Run run =
        command.equals("sweep")
            ? Run.of("sweep --tasks 2 --sets 1 --utilization 0.2", options, jars)
            : Run.of(command, set, "--format json", options, jars);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("results contradict each other", "wrong puts the long-run");
    if (!command.equals("sweep")) {
      assertThat(run.json().get("contradictions")).isNotEmpty();
      assertThat(run.json().findValuesAsText("verdict")).allMatch("unknown"::equals);
    }
  }

  private Path twoPoint(String draw) throws IOException {
    return plugin(
        DistributionType.class,
        "two",
        """
        public Distribution create(Options options, java.util.function.ToDoubleFunction<Time> ticks) {
          double low = ticks.applyAsDouble(Time.parse("2")), high = ticks.applyAsDouble(Time.parse("100"));
          return new Distribution() {
            public double mean() { return 0.999 * low + 0.001 * high; }
            public double variance() { return 0.999 * 0.001 * (high - low) * (high - low); }
            public double min() { return low; }
            public double max() { return high; }
            public double survival(double x) { return x < low ? 1 : x < high ? 0.001 : 0; }
            public java.util.function.DoubleSupplier sampler(java.util.random.RandomGenerator random) {
              double[] last = {low};
              return () -> last[0] = %s;
            }
          };
        }
        """
            .formatted(draw));
  }

  @Test
  void atomsStayWhereTheyAreWhateverIsDiscreteSays() throws IOException {
    Path jars = twoPoint("random.nextDouble() < 0.001 ? high : low");
    Path set =
        Run.write(
            folder,
            "set.yaml",
            "tasks: [{name: a, period: 200, deadline: 2, execution: {two: {}}}]");
    JsonNode task =
        Run.of("analyze", set, "--analyzer state-space --format json --plugins", jars)
            .json()
            .at("/tasks/0");
    assertThat(task.at("/results/0/miss").asDouble()).isCloseTo(0.001, within(1e-12));
    assertThat(task.get("meanExecution").asDouble()).isCloseTo(2.098, within(1e-12));
    Path gaps =
        Run.write(folder, "gaps.yaml", "tasks: [{name: a, period: {two: {}}, execution: 100}]");
    assertThat(
            Run.of("analyze", gaps, "--analyzer state-space --format json --plugins", jars)
                .json()
                .at("/tasks/0/results/0/miss")
                .asDouble())
        .isCloseTo(0.999, within(1e-12));
  }

  @Test
  void aSamplerWithMemoryIsRefused() throws IOException {
    Path jars =
        twoPoint("random.nextDouble() < 0.5 ? last[0] : random.nextDouble() < 0.001 ? high : low");
    Run run =
        Run.of(
            "analyze",
            Run.write(folder, "set.yaml", "tasks: [{name: a, period: 200, execution: {two: {}}}]"),
            "--plugins",
            jars);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("distribution two", "has memory");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Ranking.perTask(task -> luck.nextInt(20) / 19)",
        "(Ranking.Dynamic) job -> luck.nextInt(100)",
        "(Ranking.Dynamic) job -> calls[0]++ / 10",
        "new Ranking.Dynamic() { public long rank(Job job) { return job.executed(); } public long"
            + " decideAfter(Job job) { return 1 + luck.nextInt(2); } }",
        "(Ranking.Stateful) (state, jobs) -> jobs.forEach(job -> job.rank(luck.nextInt(100)))",
        "(Ranking.Stateful) (state, jobs) -> { if (++calls[0] % 3 == 0 && !jobs.isEmpty())"
            + " jobs.get(0).drop(); }"
      })
  void aLotteryOrAHiddenMemoryIsRefused(String ranking) throws IOException {
    Path jars =
        plugin(
            Scheduler.class,
            "mine",
            "public Ranking ranking(Context context) { var luck = new java.util.Random(1); int[]"
                + " calls = {0}; return "
                + ranking
                + "; }");
    Run run = Run.of("analyze", Run.PAPER, "--policy mine --analyzer state-space --plugins", jars);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("policy mine", "draw no random numbers");
  }

  @ParameterizedTest
  @CsvSource({
    "Scheduler, demo.Mine, give the class's full name",
    "Analyzer, Mine, after the interface that the class implements",
    "Scheduler, Mine$Hidden, make the class public"
  })
  void aSlipInTheServiceFileGetsItsOwnRemedy(String service, String line, String remedy)
      throws IOException {
    Path jar =
        plugin(
                Scheduler.class,
                "mine",
                "public Ranking ranking(Context context) { return null; } static class Hidden"
                    + " extends Mine {}")
            .resolve("mine.jar");
    Path services = folder.resolve("classes/META-INF/services");
    Files.delete(services.resolve(Scheduler.class.getName()));
    Run.write(services, "org.stochrt.api." + service, line);
    Files.delete(jar);
    Javac.jar(jar, folder.resolve("classes"));
    Run run = Run.of("list --plugins", jar);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("mine.jar", remedy);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "deadline * (1 + task.priority())",
        "deadline / 5",
        "Math.min(deadline, 1_000_000_000)"
      })
  void aRankThatMovesWithTheClockIsRefused(String rank) throws IOException {
    Path jars =
        plugin(
            Scheduler.class,
            "mine",
            "public Ranking ranking(Context context) { return Ranking.perJob((task, release,"
                + " deadline) -> "
                + rank
                + "); }");
    Run run = Run.of("analyze", Run.PAPER, "--policy mine --plugins", jars);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("policy mine", "all times move");
  }
}
