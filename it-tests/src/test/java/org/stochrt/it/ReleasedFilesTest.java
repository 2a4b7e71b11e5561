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
import org.stochrt.engine.Stochrt;

/** Files that release 1.0.0 wrote. They are never written again. */
class ReleasedFilesTest {
  private static final Path FILES = Run.ROOT.resolve("it-tests/src/test/resources/release-1.0.0");
  private static final Path TASKS = FILES.resolve("tasks.yaml");
  private static final String SWEEP = "sweep --utilization 0.6:0.8:0.2 --tasks 2 --sets 3";

  @TempDir Path folder;

  @Test
  void theTaskSetOpensWhole() throws IOException {
    assertThat(Run.of("convert", TASKS).out().lines())
        .containsExactlyElementsOf(Files.readAllLines(TASKS));
    // Task slow misses when it takes 3 and fast takes 2.
    assertThat(
            Run.of("analyze", TASKS, "--analyzer state-space --format json")
                .json()
                .at("/tasks/1/results/0/miss")
                .asDouble())
        .isCloseTo(1.0 / 3 / 2, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "analyze, --analyzer state-space",
    "assign, --analyzer deterministic",
    "headroom, --task slow"
  })
  void jsonKeepsItsKeysAndTheirTypes(String command, String options) throws IOException {
    JsonNode released = new ObjectMapper().readTree(FILES.resolve(command + ".json").toFile());
    JsonNode current = Run.of(command, TASKS, options, "--format json").json();
    assertThat(current.get("format")).isEqualTo(released.get("format"));
    assertThat(shape("", current).toList())
        .containsAll(shape("", released).filter(key -> !key.startsWith("/warnings/")).toList());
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

  @Test
  void csvKeepsItsColumns() throws IOException {
    assertThat(Run.of("analyze", TASKS, "--analyzer state-space --format csv").out())
        .startsWith(Files.readAllLines(FILES.resolve("analyze.csv")).get(0));
  }

  @Test
  void aHalfDoneSweepResumesAndSaysWhichReleaseGaveWhat() throws IOException {
    String released = Files.readString(FILES.resolve("sweep.csv"));
    String whole = Run.of(SWEEP).out();
    Path file = Run.write(folder, "sweep.csv", released);
    Path page = folder.resolve("sweep.html");
    // The second run finds the file complete, and must still say that it is mixed.
    for (int round = 0; round < 2; round++) {
      Run run = Run.of(SWEEP, "--output", file, "--html", page);
      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.err()).contains("3 sets from stochrt 1.0.0");
      assertThat(page).content(UTF_8).contains("3 sets from stochrt 1.0.0");
      assertThat(file)
          .content(UTF_8)
          .isEqualTo(
              released.substring(0, released.indexOf("\n3,"))
                  + whole.substring(whole.indexOf("\n3,")));
    }
    assertThat(whole.lines().skip(1))
        .allMatch(row -> row.contains(",rd9a6ed66-" + Stochrt.version() + ","));
    assertThat(Run.of(SWEEP, "--output", Run.write(folder, "own.csv", whole)).err())
        .doesNotContain("warning");
  }

  /** An index must stand for the same task set, or a resumed sweep would be two experiments. */
  @Test
  void aSweepStillDrawsTheSameSets() throws IOException {
    assertThat(approximations(Run.of(SWEEP).out().lines()))
        .containsAll(approximations(Files.readAllLines(FILES.resolve("sweep.csv")).stream()));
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
