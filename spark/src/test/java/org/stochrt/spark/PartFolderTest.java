package org.stochrt.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.cli.console.Console;
import org.stochrt.cli.output.SweepTally;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.Shard;
import org.stochrt.report.data.SweepCsv;

/** What needs no cluster. */
class PartFolderTest {
  private static final String SWEEP = "--utilization 0.7,0.9 --tasks 2,3 --sets 3";
  private static final Stochrt ENGINE = Stochrt.create();

  @TempDir Path folder;

  private PartFolder claimed(String sweep, Path output) throws IOException {
    ClusterOptions options = ClusterOptions.parse(LocalSweep.words(sweep, "--output", output));
    var parts =
        new PartFolder(
            new HadoopFolder(new org.apache.hadoop.fs.Path(output.toUri()), new Configuration()),
            options.sweep(ENGINE, 1),
            options.sweep.shard());
    parts.claim(options.localArguments());
    return parts;
  }

  @ParameterizedTest
  @CsvSource({"1/1, 1", "1/1, 5", "2/3, 3", "20/20, 1"})
  void theRowsAreThoseOfTheLocalSweep(String shard, long size) throws IOException {
    String sweep = SWEEP + " --shard " + shard;
    PartFolder parts = claimed(sweep, folder);
    for (SweepPart part : parts.gaps().get(0).split(Shard.parse(shard), size)) {
      // A second attempt at a part must not double it.
      parts.write(part, ENGINE, () -> false);
      parts.write(part, ENGINE, () -> false);
      parts.read(part, new SweepTally(1e-6));
    }
    assertThat(parts.gaps()).isEmpty();
    assertThat(LocalSweep.rowsOfParts(folder)).isEqualTo(LocalSweep.rows(LocalSweep.words(sweep)));
  }

  @Test
  void talliesOfPartsAddUpToThatOfTheWhole() throws IOException {
    PartFolder parts =
        claimed(
            "--utilization 0.95 --tasks 2 --sets 6 --periods harmonic --max-period 20ms"
                + " --analyzer heavy-traffic --analyzer diaz-kim",
            folder);
    var whole = new SweepTally(1e-3);
    var merged = new SweepTally(1e-3);
    for (SweepPart part : List.of(new SweepPart(2, 6), new SweepPart(0, 2))) {
      parts.write(part, ENGINE, () -> false);
      parts.read(part, whole);
      var one = new SweepTally(1e-3);
      parts.read(part, one);
      merged.addAll(one);
    }
    assertThat(SweepCsv.summary(merged.summary()))
        .isEqualTo(SweepCsv.summary(whole.summary()))
        .containsPattern("heavy-traffic,0.95,0.001,6,[\\d.]+,0,[1-9]");
  }

  @Test
  void aPartThatWasCutShortStaysMissing() throws IOException {
    PartFolder parts = claimed(SWEEP, folder);
    assertThatThrownBy(() -> parts.write(new SweepPart(0, 4), ENGINE, () -> true))
        .isInstanceOf(CancellationException.class);
    assertThat(claimed(SWEEP, folder).gaps()).containsExactly(new SweepPart(0, 12));
  }

  @Test
  void aDamagedPartIsNamed() throws IOException {
    PartFolder parts = claimed(SWEEP, folder);
    var part = new SweepPart(0, 3);
    parts.write(part, ENGINE, () -> false);
    Path file = folder.resolve(part.name());
    String whole = Files.readString(file);
    for (String text :
        List.of(
            "",
            whole.substring(0, whole.indexOf("\n2,") + 1),
            whole.substring(0, whole.length() - 9),
            whole.replaceAll("(?m)^1,.*\n", ""),
            whole + whole.substring(whole.indexOf('\n') + 1),
            whole.replaceAll(",r[0-9a-f]{8}-", ",r00000000-"))) {
      Files.writeString(file, text);
      assertThatThrownBy(() -> parts.read(part, new SweepTally(1e-6)))
          .hasMessageContainingAll(part.name(), "delete it");
    }
  }

  @Test
  void anotherFolderIsLeftAlone() throws IOException {
    Path taken = folder.resolve("taken");
    claimed(SWEEP, taken);
    Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
    for (String other : List.of(" --seed 2", " --shard 1/2")) {
      assertThatThrownBy(() -> claimed(SWEEP + other, taken)).hasMessageContaining("left as it is");
    }
    for (Path other : List.of(folder, notes)) {
      assertThatThrownBy(() -> claimed(SWEEP, other)).hasMessageContaining("left as it is");
    }
    assertThat(notes).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource({
    "--analyzer carry-on, did you mean 'carry-in'",
    "--policy edf:quantum=1, quantum",
    "--part-size 0, give 1 or more",
    "--sets 1e6 --part-size 10, give 100 or more",
    "--max-miss 2, from 0 to 1",
    "--shard 3/2, not a shard",
    "--set 3, did you mean '--sets'"
  })
  void aBadOptionStartsNoClusterAndLeavesNoOutput(String options, String message) {
    var err = new StringWriter();
    assertThat(
            SparkSweep.run(
                LocalSweep.words("sweep " + options, "--output", folder),
                new Console(Writer.nullWriter(), err, false, false)))
        .isEqualTo(2);
    assertThat(err.toString()).contains(message);
    assertThat(folder).isEmptyDirectory();
  }
}
