package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.cli.Main;

/** No output destroys an input, and a write that fails says why. */
class OutputsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "analyze SET --output SET",
        "analyze SET --html TRACE",
        "analyze SET --output NEW --html NEW",
        "convert SET --output TRACE",
        "assign SET --output SET",
        "fit TRACE --html TRACE",
        "fit TRACE --model NEW --output NEW",
        "sweep --sets 1 --output NEW --html NEW"
      })
  void anOutputIsNeitherAnInputNorAnotherOutput(String command) {
    String yaml = "tasks: [{period: 9, execution: {samples: t.csv}, max-miss: 0.5}]";
    Map<String, Path> files =
        Map.of(
            "SET",
            Run.write(folder, "a.yaml", yaml),
            "TRACE",
            Run.write(folder, "t.csv", "1\n3\n2\n"),
            "NEW",
            folder.resolve("new"));
    Run run =
        Run.of(
            Arrays.stream(command.split(" ", -1))
                .map(word -> files.containsKey(word) ? files.get(word) : word)
                .toArray());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("nothing is written");
    assertThat(files.get("SET")).hasContent(yaml);
    assertThat(files.get("TRACE")).hasContent("1\n3\n2\n");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void aConvertThatFailsLeavesNoSamplesBehind() throws IOException {
    Path trace = Run.ROOT.resolve("examples/linux/robot.txt.gz");
    Path set = folder.resolve("robot.yaml");
    assertThat(Run.of("convert", trace, "-o", set).status()).isZero();
    List<Path> samples = Javac.filesIn(folder).stream().filter(file -> !file.equals(set)).toList();
    for (Path file : samples) {
      Files.writeString(file, "old");
    }
    // The file that is written last cannot be.
    Path last =
        samples.stream()
            .filter(file -> file.toString().contains("observed"))
            .reduce((one, other) -> other)
            .orElseThrow();
    Files.delete(last);
    Files.createDirectory(last);
    assertThat(Run.of("convert", trace, "-o", set).status()).isEqualTo(2);
    assertThat(Javac.filesIn(folder))
        .hasSize(samples.size())
        .filteredOn(file -> !file.equals(set))
        .allSatisfy(file -> assertThat(file).hasContent("old"));
  }

  @ParameterizedTest
  @CsvSource({
    "simulate --jobs 100000, Broken pipe, 0",
    "sample --task t3 --count 100000, Broken pipe, 0",
    "analyze --task t3 --max-miss 0.1 --analyzer state-space, Broken pipe, 1",
    "simulate --jobs 100000, No space left on device, 2",
    "sample --task t3 --count 100000, No space left on device, 2"
  })
  void aClosedPipeIsQuietAndAFailedWriteGivesItsCause(String command, String failure, int status) {
    Writer failing =
        new FilterWriter(Writer.nullWriter()) {
          @Override
          public void write(char[] text, int from, int length) throws IOException {
            throw new IOException(failure);
          }
        };
    var err = new StringWriter();
    String[] arguments =
        Stream.concat(Arrays.stream(command.split(" ", -1)), Stream.of(Run.PAPER))
            .toArray(String[]::new);
    assertThat(Main.run(failing, err, arguments)).isEqualTo(status);
    assertThat(err.toString())
        .matches(
            status == 2
                ? "error: standard output: cannot write: no space left on device; .*\n"
                : "");
  }
}
