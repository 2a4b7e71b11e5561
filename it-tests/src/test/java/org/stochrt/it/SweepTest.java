package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  private static final String SWEEP =
      "sweep --utilization 0.6:0.8:0.2 --tasks 2,3 --sets 2 --policy fixed-priority --policy edf";

  @TempDir Path folder;

  @Test
  void everySetHasItsRowsAndADeclinedOneSaysSo() {
    List<String> rows = Run.of(SWEEP).out().lines().skip(1).toList();
    // Twenty tasks: three results under fixed priority, and two refusals under EDF.
    assertThat(rows).hasSize(20 * 5).doesNotHaveDuplicates();
    assertThat(rows)
        .filteredOn(row -> row.contains(",edf,"))
        .hasSize(40)
        .allMatch(row -> row.contains("needs a fixed priority"));
  }

  @Test
  void aRowsSeedGeneratesItsSet() {
    String[] row =
        Run.of(SWEEP)
            .out()
            .lines()
            .filter(line -> line.startsWith("3,") && line.contains("t3,heavy-traffic,long-run"))
            .findFirst()
            .orElseThrow()
            .split(",", -1);
    Path set =
        Run.write(
            folder,
            "set.yaml",
            Run.of("generate --tasks 3 --utilization 0.8 --seed " + row[2]).out());
    assertThat(
            Run.of("analyze", set, "--analyzer heavy-traffic --format json")
                .json()
                .at("/tasks/2/results/0/miss")
                .asDouble())
        .isEqualTo(Double.parseDouble(row[10]));
  }

  @Test
  void theShardsTogetherEqualTheWhole() {
    assertThat(
            IntStream.rangeClosed(1, 3)
                .boxed()
                .flatMap(
                    shard ->
                        Run.of(SWEEP, "--threads " + shard + " --shard " + shard + "/3")
                            .out()
                            .lines()
                            .skip(1)))
        .containsExactlyInAnyOrderElementsOf(Run.of(SWEEP).out().lines().skip(1).toList());
  }

  @Test
  void aRunCutAtAnyByteResumesToTheSameFile() {
    String whole = Run.of(SWEEP).out();
    IntStream.concat(
            IntStream.of(0, 7, whole.indexOf('\n') + 1, whole.indexOf("\n4,") + 1, whole.length()),
            new SplittableRandom(1).ints(5, 0, whole.length()))
        .forEach(
            cut -> {
              Path file = Run.write(folder, "sweep.csv", whole.substring(0, cut));
              assertThat(Run.of(SWEEP, "--output", file).status()).isZero();
              assertThat(file).content(UTF_8).isEqualTo(whole);
            });
  }

  @Test
  void anotherFileIsLeftAlone() {
    for (String other :
        List.of(Run.of(SWEEP, "--seed 2").out(), Run.of(SWEEP, "--shard 1/2").out(), "my notes")) {
      Path file = Run.write(folder, "sweep.csv", other);
      assertThat(Run.of(SWEEP, "--output", file).status()).isEqualTo(2);
      assertThat(file).content(UTF_8).isEqualTo(other);
    }
  }
}
