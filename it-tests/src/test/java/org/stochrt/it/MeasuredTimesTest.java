package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands make of measured times. */
class MeasuredTimesTest {
  private static final String QUICK = "--effort quick --format json";
  private static final double[] BURSTY = Generated.CHAIN.trace(1500, 1);

  @TempDir Path folder;

  private Path trace(String name, double... times) {
    return Run.write(
        folder,
        name,
        Arrays.stream(times)
            .mapToObj(time -> String.format(Locale.ROOT, "%.1f%n", time))
            .collect(Collectors.joining()));
  }

  private Path set(String... tasks) {
    return Run.write(
        folder,
        "set.yaml",
        Arrays.stream(tasks)
            .map(task -> "  - {" + task + "}\n")
            .collect(Collectors.joining("", "on-miss: continue\ntasks:\n", "")));
  }

  private static JsonNode first(Path file, String options) {
    return Run.of("analyze", file, options).json().at("/tasks/0");
  }

  private static double[] calm() {
    return new SplittableRandom(1).doubles(1000, 50, 90).toArray();
  }

  @Test
  void aDependentTraceIsPredictedAndNamedAnalyzersKeepTheirNumbers() {
    trace("t.csv", BURSTY);
    Path file = set("period: 100, deadline: 200, execution: {samples: t.csv}, max-miss: 1e-3");
    JsonNode task = first(file, QUICK);
    assertThat(task.at("/results/0/model").asText()).isEqualTo("markov");
    assertThat(task.at("/results/0/miss").asDouble())
        .isGreaterThanOrEqualTo(0.9 * Generated.misses(BURSTY, 100, 200));
    assertThat(task.at("/results/1/model").asText()).isEqualTo("independent");
    assertThat(task.at("/verdict").asText()).isEqualTo("likely-violated");

    JsonNode named = first(file, QUICK + " --analyzer simulation");
    assertThat(named.at("/results/0/high").asDouble()).isLessThan(1e-3);
    assertThat(named.at("/verdict").asText()).isEqualTo("unknown");
    JsonNode fitted = first(file, QUICK + " --analyzer simulation --dependence markov");
    assertThat(fitted.at("/results/0/model").asText()).isEqualTo("markov");
    assertThat(fitted.at("/verdict").asText()).isEqualTo("likely-violated");
    assertThat(first(file, QUICK + " --dependence none").at("/results/0/model").asText())
        .isEqualTo("independent");
    assertThat(Run.of("compare", file, QUICK).json().at("/contradictions")).isEmpty();
    assertThat(Run.of("analyze", file, "--effort quick --verbose").out().replaceAll("\\s+", " "))
        .contains("predicted from 1500 samples by a Markov model", "independent times would give");
  }

  @Test
  void theUnseenShareCountsAtTheMax() {
    trace("t.csv", calm());
    JsonNode open = first(set("period: 100, execution: {samples: t.csv}, max-miss: 1e-6"), QUICK);
    assertThat(open.at("/results/0/miss").asDouble()).isZero();
    assertThat(open.at("/results/0/high").asDouble()).isBetween(4.6e-3, 7e-3);
    assertThat(open.at("/verdictReason").asText())
        .contains("open", "samples would settle it", "'max'");
    assertThat(
            first(set("period: 100, execution: {samples: t.csv, max: 99}, max-miss: 1e-6"), QUICK)
                .at("/verdict")
                .asText())
        .isEqualTo("likely-met");
    Run refused = Run.of("analyze", set("period: 100, execution: {samples: t.csv, max: 80}"));
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("set.yaml:3", "above the stated max of 80");
  }

  @Test
  void aLimitRarerThanTheTraceIsNeverProvenAndItsAssumptionIsNamed() {
    trace("t.csv", calm());
    // 1,000 samples show shares down to 4.6e-3.
    String task = "period: 200, execution: {samples: t.csv%s}, max-miss: %s";
    String named = QUICK + " --analyzer deterministic";
    assertThat(first(set(task.formatted("", "5e-3")), named).at("/verdict").asText())
        .isEqualTo("met");
    JsonNode rare = first(set(task.formatted("", "4e-3")), named);
    assertThat(rare.at("/verdict").asText()).isEqualTo("likely-met");
    assertThat(rare.at("/verdictReason").asText())
        .contains("no time is longer than those measured");

    assertThat(first(set(task.formatted("", "1e-9")), QUICK).at("/verdictReason").asText())
        .contains("1.25 times the longest");
    assertThat(
            first(set(task.formatted(", max: 150", "1e-9")), QUICK).at("/verdictReason").asText())
        .contains("1000 measured samples")
        .doesNotContain("1.25");
  }

  @Test
  void anOpenVerdictNamesTheTraceThatMattersAndNotTheShortest() {
    trace("t.csv", calm());
    trace("tick.csv", new double[] {0.1, 0.2});
    Path file =
        set(
            "name: tick, period: 10000, execution: {samples: tick.csv}",
            "name: main, period: 100, execution: {samples: t.csv}, max-miss: 1e-6");
    assertThat(Run.of("analyze", file, QUICK).json().at("/tasks/1/verdictReason").asText())
        .contains("execution times of main", "traces of 2 to 1000 measured samples")
        .doesNotContain("of tick");
  }

  @Test
  void anIntervalThatTellsNothingIsNotPrinted() {
    trace("t.csv", new double[] {90, 95});
    Path file = set("period: 100, execution: {samples: t.csv}, max-miss: 1e-3");
    String out = Run.of("analyze", file, "--effort quick").out();
    assertThat(out)
        .contains("inconclusive")
        .doesNotContainPattern("under (1|0\\.[5-9])|0 (to|and) 1\\b|share of 1\\b");
    assertThat(Run.of("analyze", file, "--analyzer simulation:samples=replay,jobs=1000").out())
        .contains("none in replay");
  }

  @Test
  void gapsAndJitterGetTheSameCare() {
    trace("t.csv", calm());
    // Gaps from 50 on may be as short as 40, and jitter up to 90 may reach 112.5.
    for (String task :
        List.of(
            "period: {samples: t.csv}, execution: 45",
            "period: 200, deadline: 110, execution: 10, jitter: {samples: t.csv}")) {
      JsonNode found = first(set(task + ", max-miss: 1e-6"), QUICK);
      assertThat(found.at("/results/0/miss").asDouble()).as(task).isZero();
      assertThat(found.at("/results/0/high").asDouble()).as(task).isBetween(4.6e-3, 1e-2);
      assertThat(found.at("/verdict").asText()).isEqualTo("unknown");
    }
  }

  @Test
  void aHistogramOfCountsIsAMeasurementAndOneOfProbabilitiesIsNot() {
    Path file = set("period: 100, execution: {histogram: h.csv}, max-miss: 1e-6");
    Run.write(folder, "h.csv", "10,900\n20,100\n");
    assertThat(first(file, QUICK).at("/verdict").asText()).isEqualTo("likely-met");
    Run.write(folder, "h.csv", "10,0.9\n20,0.1\n");
    assertThat(first(file, QUICK).at("/results/0/model").asText()).isEqualTo("stated");
  }

  @Test
  void runsAreNeverJoined() {
    // Only the end of one run followed by the start of the other would be late.
    trace("a.csv", IntStream.range(0, 100).mapToDouble(i -> i < 99 ? 10 : 150).toArray());
    trace("b.csv", IntStream.range(0, 100).mapToDouble(i -> i > 0 ? 10 : 150).toArray());
    Path file = set("period: 100, deadline: 160, execution: {samples: [a.csv, b.csv]}");
    JsonNode task = first(file, QUICK + " --analyzer simulation:samples=replay");
    assertThat(task.at("/samples").asInt()).isEqualTo(200);
    assertThat(task.at("/results/0/miss").asDouble()).isZero();
  }

  @Test
  void convertKeepsWhatIsSaidOfATrace() {
    trace("a.csv", 1, 2);
    trace("b.csv", 3);
    String text =
        Run.of(
                "convert",
                set(
                    "period: 9, execution: {samples: [a.csv, b.csv], max: 5, dependence: none}",
                    "period: 9, execution: {samples: [[1, 2], [3]]}",
                    "period: 9, execution: {samples: [1, 2], measured: false}"))
            .out();
    assertThat(text)
        .contains("a.csv", "b.csv", "max: 5, dependence: none", "[[1, 2], [3]]", "measured: false");
    assertThat(Run.of("convert", Run.write(folder, "again.yaml", text)).out()).isEqualTo(text);
  }

  @Test
  void aStatedSequenceIsAnsweredByItsReplay() {
    // Shuffled, two long jobs would meet.
    JsonNode task =
        first(
            set(
                "period: 10, deadline: 15, execution: {samples: [14, 2, 2], measured: false},"
                    + " max-miss: 1e-3"),
            QUICK);
    assertThat(task.at("/results/0/model").asText()).isEqualTo("replay");
    assertThat(task.at("/results/0/miss").asDouble()).isZero();
    assertThat(task.at("/verdict").asText()).isEqualTo("likely-met");
  }

  @Test
  void observedMissesCountAndShowWhatTheModelLacks() {
    trace("r.csv", IntStream.range(0, 1000).mapToDouble(i -> i % 50 == 0 ? 101 : 100).toArray());
    Path file = set("period: 100, execution: 50, observed: {samples: r.csv}, max-miss: 1e-3");
    JsonNode all = Run.of("analyze", file, QUICK).json();
    assertThat(all.at("/tasks/0/observed/jobs").asInt()).isEqualTo(1000);
    assertThat(all.at("/tasks/0/observed/miss").asDouble()).isEqualTo(0.02);
    // The Poisson limits of 20 lone misses are 10.35 and 34.67.
    assertThat(all.at("/tasks/0/observed/low").asDouble()).isCloseTo(0.01035, within(3e-4));
    assertThat(all.at("/tasks/0/observed/high").asDouble()).isCloseTo(0.03467, within(6e-4));
    assertThat(all.at("/tasks/0/verdict").asText()).isEqualTo("likely-violated");
    assertThat(all.at("/warnings").toString()).contains("the model lacks something");
    assertThat(first(file, QUICK + " --policy edf").at("/verdict").asText()).isEqualTo("met");
  }

  @Test
  void tracesThatRiseTogetherAreReplayedTogether() {
    var random = new SplittableRandom(3);
    double[] shared = random.doubles(2000).map(u -> u < 0.02 ? 60 : 20).toArray();
    trace("a.csv", shared);
    trace("b.csv", Arrays.stream(shared).map(time -> time + random.nextDouble()).toArray());
    JsonNode all =
        Run.of(
                "analyze",
                set(
                    "period: 100, execution: {samples: a.csv}",
                    "period: 100, execution: {samples: b.csv}"),
                QUICK)
            .json();
    assertThat(all.at("/warnings").toString()).contains("rise together");
    assertThat(all.at("/tasks/1/results/0/miss").asDouble())
        .isCloseTo(Arrays.stream(shared).filter(time -> time > 20).count() / 2000.0, within(1e-3));
    trace("b.csv", random.doubles(2000).map(u -> u < 0.02 ? 60 : 20).toArray());
    assertThat(Run.of("analyze", folder.resolve("set.yaml"), QUICK).err())
        .doesNotContain("together");
  }

  @Test
  void chainsAndBurstsArePredictedToo() {
    trace("t.csv", calm());
    Path file =
        Run.write(
            folder,
            "chain.yaml",
            """
            tasks:
              - {name: a, core: 1, period: 200, execution: {samples: t.csv}, bursts: [{misses: 2, within: 5, max: 0.01}]}
              - {name: b, core: 2, after: a, execution: 10}
            chains:
              - {name: c, path: [a, b], deadline: 105, max-miss: 1e-6}
            """);
    JsonNode all = Run.of("analyze", file, QUICK).json();
    assertThat(all.at("/tasks/0/bursts/0/verdict").asText()).isEqualTo("likely-met");
    assertThat(all.at("/tasks/1/results/0/analyzer").asText()).isEqualTo("prediction");
    assertThat(all.at("/chains/0/results/0/high").asDouble()).isBetween(4.6e-3, 1e-2);
    assertThat(all.at("/chains/0/verdict").asText()).isEqualTo("unknown");
  }

  @Test
  void headroomAndAssignGoByThePrediction() {
    trace("t.csv", calm());
    Path file =
        set(
            "name: slow, period: 1000, execution: 20",
            "name: fast, period: 125, execution: {samples: t.csv, max: 110}, max-miss: 1e-6");
    assertThat(Run.of("assign", file, QUICK).json().at("/order/0").asText()).isEqualTo("fast");
    assertThat(
            Run.of(
                    "headroom",
                    set("period: 121, execution: {samples: t.csv, max: 110}, max-miss: 1e-6"),
                    QUICK)
                .json()
                .at("/factor")
                .asDouble())
        .isBetween(1.09, 1.1);
  }

  @Test
  void poorTracesGetAnAnswer() {
    for (double[] times :
        List.of(
            new double[] {7},
            new double[] {0, 0, 0},
            new double[] {5, 9, 7},
            DoubleStream.generate(() -> 7).limit(300).toArray(),
            IntStream.range(0, 300).mapToDouble(i -> i / 30 % 2 * 9).toArray())) {
      Path trace = trace("t.csv", times);
      Run run =
          Run.of(
              "analyze", set("period: 10, execution: {samples: t.csv, dependence: markov}"), QUICK);
      assertThat(run.json().at("/tasks/0/results/0/analyzer").asText()).isEqualTo("prediction");
      assertThat(run.err().contains("tells little")).isEqualTo(times.length < 100);
      assertThat(
              Run.of(
                      "fit",
                      trace,
                      "--dependence markov --html",
                      folder.resolve("fit.html"),
                      "--model",
                      folder.resolve("model.yaml"))
                  .status())
          .isZero();
    }
  }

  @Test
  void fitFindsTheChainAndWritesIt() {
    Path model = folder.resolve("model.yaml");
    JsonNode fit =
        Run.of(
                "fit",
                trace("t.csv", Generated.CHAIN.trace(30_000, 2)),
                "--format json --model",
                model)
            .json()
            .at("/markov");
    assertThat(fit.at("/states")).hasSize(2);
    assertThat(fit.at("/states/0/stay").asDouble()).isCloseTo(50, within(6.0));
    assertThat(fit.at("/states/1/stay").asDouble()).isCloseTo(10, within(1.2));
    // The states' means vary by 355 and the noise by 87, and the chain forgets 12% a step.
    assertThat(fit.at("/autocorrelation/0").asDouble()).isCloseTo(0.88 * 355 / 442, within(0.03));
    assertThat(fit.at("/sums/2/model").asDouble())
        .isCloseTo(fit.at("/sums/2/measured").asDouble(), within(25.0));
    assertThat(fit.at("/notes")).isEmpty();
    assertThat(first(model, QUICK + " --analyzer simulation").at("/meanExecution").asDouble())
        .isCloseTo(59, within(1.5));
  }

  @Test
  void fitNamesAWarmUpAndADrift() {
    double[] calm = calm();
    assertThat(
            Run.of(
                    "fit",
                    trace(
                        "t.csv",
                        IntStream.range(0, 1000)
                            .mapToDouble(i -> calm[i] + (i < 30 ? 100 : 0))
                            .toArray()))
                .out())
        .contains("warm-up of 30 samples")
        .doesNotContain("times drift");
    assertThat(
            Run.of(
                    "fit",
                    trace(
                        "t.csv",
                        IntStream.range(0, 1000).mapToDouble(i -> calm[i] + i / 50.0).toArray()))
                .out())
        .contains("times drift")
        .doesNotContain("warm-up");
  }
}
