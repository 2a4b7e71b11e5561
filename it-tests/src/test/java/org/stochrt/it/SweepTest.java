package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  private static final String SWEEP =
      "sweep --utilization 0.6:0.8:0.2 --tasks 2,3 --sets 2 --policy fixed-priority --policy edf";

  @TempDir Path folder;

  @Test
  void everySetHasItsRowsAndADeclinedOneSaysSo() {
    List<String> rows = Run.of(SWEEP).out().lines().skip(1).toList();
    // Twenty tasks: three results under fixed priority, two refusals under EDF, and the automatic
    // choice under both.
    assertThat(rows).hasSize(20 * 7).doesNotHaveDuplicates();
    assertThat(rows)
        .filteredOn(row -> row.contains(",edf,") && !row.contains(",automatic,"))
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
        List.of(
            Run.of(SWEEP, "--seed 2").out(),
            Run.of(SWEEP.replace("--sets 2", "--sets 3")).out(),
            "my notes")) {
      Path file = Run.write(folder, "sweep.csv", other);
      assertThat(Run.of(SWEEP, "--output", file).status()).isEqualTo(2);
      assertThat(file).content(UTF_8).isEqualTo(other);
    }
  }

  @Test
  void shardsJoinInAnyOrderAndALargerSweepGoesOn() throws IOException {
    String larger = SWEEP.replace("--sets 2", "--sets 3");
    Path file =
        Run.write(
            folder,
            "all.csv",
            Run.of(SWEEP, "--shard 2/2").out() + Run.of(SWEEP, "--shard 1/2").out());
    Run run = Run.of(larger, "-o", file);
    assertThat(run.err()).contains("Resuming after 7 sets");
    assertThat(Files.readAllLines(file).stream().filter(line -> !line.startsWith("set,")))
        .containsExactlyInAnyOrderElementsOf(Run.of(larger).out().lines().skip(1).toList());
    assertThat(folder.resolve("all.csv.run.json"))
        .content()
        .contains("\"--sets\",\"3\"", "\"effort\": \"normal\"");
  }

  @Test
  void aShardThatWasCutShortIsNotJoined() {
    String first = Run.of(SWEEP, "--shard 1/2").out();
    Path file =
        Run.write(
            folder,
            "all.csv",
            first.substring(0, first.lastIndexOf('\n', first.length() - 2) + 1)
                + Run.of(SWEEP, "--shard 2/2").out());
    assertThat(Run.of(SWEEP, "-o", file).err()).contains("cut short");
  }

  /** The task of each set misses with the chance of its long time, or may do so. */
  @Test
  void ownSetsKeepTheirLimitsAndDoubtsAndABadOneStopsNothing() throws IOException {
    Path sets = Files.createDirectory(folder.resolve("sets"));
    String task = "tasks: [{name: a, period: 10, execution: {5: 0.99, 11: 0.01}, %s}]";
    Run.write(sets, "1.yaml", task.formatted("max-miss: 0.02"));
    Run.write(sets, "2.yaml", "tasks: [{name: a}]");
    Run.write(sets, "3.yaml", task.formatted("max-miss: 0.02, unmodelled: [interrupts]"));
    Run.write(sets, "4.yaml", task.formatted("offset: 0"));
    Run run = Run.of("sweep --details --sets-from", sets, "--figures", folder.resolve("figures"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("2.yaml:1").doesNotContain("1.yaml");
    assertThat(run.out().lines().skip(1))
        .satisfiesExactly(
            row -> assertThat(row).contains("1.yaml", ",0.02,met,5,5,"),
            row -> assertThat(row).contains("2.yaml"),
            row -> assertThat(row).contains(",unknown,"),
            row -> assertThat(row).contains(",violated,"));
    assertThat(folder.resolve("figures/all-sets-acceptance-ratio.csv"))
        .content()
        .contains("automatic,0.5,0.333", "with the unknown sets\",0.5,0.666");
    Run each =
        Run.of(
            "analyze --format json",
            sets.resolve("1.yaml"),
            sets.resolve("2.yaml"),
            sets.resolve("4.yaml"));
    assertThat(each.status()).isEqualTo(2);
    assertThat(
            each.out()
                .lines()
                .map(line -> new Run(0, line, "").json().at("/tasks/0/verdict").asText()))
        .containsExactly("met", "no-limit");
  }

  @Test
  void whatIsNotApplicableIsNotDrawn() {
    assertThat(Run.of(SWEEP, "--figures", folder).status()).isZero();
    assertThat(folder.resolve("2-tasks-acceptance-ratio.csv"))
        .content()
        .contains("edf: automatic,0.6,", "fixed-priority: heavy-traffic (approximation)")
        .doesNotContain("edf: carry-in", "edf: heavy-traffic");
  }

  @Test
  void aPolicysParametersAreDrawnOrMissed() {
    String sweep =
        "sweep --utilization 0.9 --tasks 2 --sets 1 --policy edf-vd --analyzer simulation";
    assertThat(Run.of(sweep).err()).contains("--parameter");
    assertThat(Run.of(sweep, "--parameter budget=median@0.5").err()).isEmpty();
    assertThat(
            Run.of(
                    "generate --tasks 1 --min-period 10 --max-period 10 --parameter"
                        + " promotion=0.25*deadline")
                .out())
        .contains("promotion: 2500");
  }

  @Test
  void policiesWithOneScheduleGetOneEstimate() {
    JsonNode policies =
        Run.of(
                "compare",
                Run.PAPER,
                "--policy fixed-priority --policy dual-priority --analyzer simulation --effort"
                    + " quick --format json")
            .json()
            .get("policies");
    for (int task = 0; task < 5; task++) {
      String miss = "/tasks/" + task + "/results/0/miss";
      assertThat(policies.get(1).at(miss).asDouble(-1))
          .isEqualTo(policies.get(0).at(miss).asDouble(-2));
    }
  }

  @Test
  void theManualLeadsFromAPlugInToAFigure() throws Exception {
    List<Manual.Block> blocks = Manual.blocks(Run.ROOT.resolve("docs/experiments.md"));
    Path sources = Files.createDirectory(folder.resolve("src"));
    Manual.writeJava(blocks, sources, false);
    Path classes = Javac.compile(sources, folder.resolve("classes"));
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Run.write(services, "org.stochrt.api.Scheduler", "demo.Urgent");
    Run.write(services, "org.stochrt.api.spec.Generator", "demo.EqualShares");
    Javac.jar(folder.resolve("urgent.jar"), classes);
    String command =
        blocks.stream()
            .map(Manual.Block::text)
            .filter(text -> text.startsWith("bin/stochrt"))
            .findFirst()
            .orElseThrow();
    Run run =
        Run.of(
            Arrays.stream(command.split("[\\s\\\\]+", -1))
                .skip(1)
                .filter(word -> !word.isEmpty())
                .map(word -> word.matches("figures|\\w+\\.(jar|csv)") ? folder.resolve(word) : word)
                .toArray());
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("figures/3-tasks-acceptance-ratio.svg").toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("urgent: automatic", "edf: automatic", "share of sets accepted");
    assertThat(folder.resolve("figures/run.json"))
        .content()
        .contains(
            HexFormat.of()
                .formatHex(
                    MessageDigest.getInstance("SHA-256")
                        .digest(Files.readAllBytes(folder.resolve("urgent.jar")))));
    assertThat(
            Run.of(
                    "sweep --generator equal-shares --utilization 0.5 --tasks 2 --sets 1 --plugins",
                    folder.resolve("urgent.jar"))
                .out())
        .contains(",t0,automatic,", ",met,");
  }

  @Test
  void namesStayTextInAFigure() throws Exception {
    String name = "<a>&amp;\"</text>";
    Path set =
        Run.write(
            folder,
            "set.yaml",
            "tasks: [{name: '" + name + "', period: 2, execution: {1: 0.5, 3: 0.5}}]");
    Run.of("analyze", set, "--figures", folder);
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("a-simulated-schedule-schedule.svg").toFile())
                .getElementsByTagName("text")
                .item(0)
                .getTextContent())
        .isEqualTo(name);
  }
}
