package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.engine.Stochrt;

/** Files that the releases wrote. They are never written again. */
class ReleasedFilesTest {
  private static final String SWEEP = "sweep --utilization 0.6:0.8:0.2 --tasks 2 --sets 3";

  @TempDir Path folder;

  private static Path file(String release, String name) {
    return Run.ROOT.resolve("it-tests/src/test/resources/release-" + release).resolve(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.0.0", "1.1.0"})
  void theTaskSetOpensWhole(String release) throws IOException {
    Path tasks = file(release, "tasks.yaml");
    String converted = Run.of("convert", tasks).out();
    assertThat(converted.replaceAll("\"?[^ ]*/(\\w+\\.csv)\"?", "$1").lines())
        .containsExactlyElementsOf(Files.readAllLines(tasks));
    // Task slow misses when it takes 3 and fast takes 2.
    assertThat(
            Run.of("analyze", tasks, "--analyzer state-space --task slow --format json")
                .json()
                .at("/tasks/0/results/0/miss")
                .asDouble())
        .isCloseTo(1.0 / 3 / 2, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "1.0.0, analyze, tasks.yaml, --analyzer state-space",
    "1.0.0, assign, tasks.yaml, --analyzer deterministic",
    "1.0.0, headroom, tasks.yaml, --task slow",
    "1.1.0, analyze, tasks.yaml, --effort quick",
    "1.1.0, assign, tasks.yaml, --analyzer deterministic",
    "1.1.0, headroom, tasks.yaml, --task slow --effort quick",
    "1.1.0, budget, tasks.yaml, --effort quick",
    "1.1.0, fit, decode.csv, --column time_us"
  })
  void jsonKeepsItsKeysAndTheirTypes(String release, String command, String input, String options)
      throws IOException {
    JsonNode released = new ObjectMapper().readTree(file(release, command + ".json").toFile());
    JsonNode current = Run.of(command, file(release, input), options, "--format json").json();
    assertThat(current.get("format")).isEqualTo(released.get("format"));
    // Which analyzers the automatic choice runs may change, but each keeps its details.
    Stream<String> details =
        command.equals("analyze")
            ? shape("", Run.of("compare", file(release, input), options, "--format json").json())
                .filter(key -> key.contains("/details/"))
            : Stream.empty();
    assertThat(Stream.concat(shape("", current), details).toList())
        .containsAll(
            shape("", released)
                .filter(key -> !key.startsWith("/warnings/"))
                // An analyzer that has come to apply leaves this list empty.
                .filter(key -> command.equals("analyze") || !key.contains("/skipped/"))
                .toList());
  }

  /** Returns the path and type of each value. The items of a list share one path. */
  private static Stream<String> shape(String path, JsonNode node) {
    Stream<String> inner =
        node.isArray()
            ? IntStream.range(0, node.size()).boxed().flatMap(i -> shape(path + "/*", node.get(i)))
            : node.properties().stream()
                .flatMap(field -> shape(path + "/" + field.getKey(), field.getValue()));
    return Stream.concat(Stream.of(path + ":" + node.getNodeType()), inner);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.0.0", "1.1.0"})
  void csvKeepsItsColumns(String release) throws IOException {
    assertThat(
            Run.of("analyze", file(release, "tasks.yaml"), "--analyzer state-space --format csv")
                .out())
        .startsWith(Files.readAllLines(file(release, "analyze.csv")).get(0));
  }

  /** A CI keeps each test's history under its name. */
  @Test
  void junitKeepsItsTestsAndTheirOutcomes() throws IOException {
    Run run = Run.of("analyze", file("1.1.0", "tasks.yaml"), "--effort quick --format junit");
    assertThat(run.out().lines().filter(line -> line.contains("<test")))
        .containsExactlyElementsOf(
            Files.readAllLines(file("1.1.0", "analyze.xml")).stream()
                .filter(line -> line.contains("<test"))
                .toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.0.0", "1.1.0"})
  void aHalfDoneSweepResumesAndSaysWhichReleaseGaveWhat(String release) throws IOException {
    String released = Files.readString(file(release, "sweep.csv"));
    String whole = Run.of(SWEEP).out();
    Path file = Run.write(folder, "sweep.csv", released);
    Path page = folder.resolve("sweep.html");
    // The second run finds the file complete, and must still say that it is mixed.
    for (int round = 0; round < 2; round++) {
      Run run = Run.of(SWEEP, "--output", file, "--html", page);
      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.err()).contains("3 sets from stochrt " + release);
      assertThat(page).content(UTF_8).contains("3 sets from stochrt " + release);
      assertThat(file)
          .content(UTF_8)
          .isEqualTo(
              released.substring(0, released.indexOf("\n3,"))
                  + whole.substring(whole.indexOf("\n3,")));
    }
    assertThat(whole.lines().skip(1))
        .allMatch(row -> row.contains(",rfc9e3db7-" + Stochrt.version() + ","));
    assertThat(Run.of(SWEEP, "--output", Run.write(folder, "own.csv", whole)).err())
        .doesNotContain("warning");
  }

  /** An index must stand for the same task set, or a resumed sweep would be two experiments. */
  @ParameterizedTest
  @ValueSource(strings = {"1.0.0", "1.1.0"})
  void aSweepStillDrawsTheSameSets(String release) throws IOException {
    assertThat(approximations(Run.of(SWEEP).out().lines()))
        .containsAll(approximations(Files.readAllLines(file(release, "sweep.csv")).stream()));
  }

  private static List<String> approximations(Stream<String> rows) {
    return rows.filter(row -> row.contains("heavy-traffic,long-run"))
        .map(row -> row.split(",", -1))
        .map(
            cells ->
                String.format(
                    Locale.ROOT,
                    "%s %s %s %.4g",
                    cells[0],
                    cells[2],
                    cells[6],
                    Double.parseDouble(cells[10])))
        .toList();
  }
}
