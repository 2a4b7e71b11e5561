package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.stochrt.cli.Main;

/** What a command printed, and its exit status. */
record Run(int status, String out, String err) {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  static final String PAPER = ROOT.resolve("examples/paper.yaml").toString();

  /** Runs a command in this process. Each argument that is not a path is split at spaces. */
  static Run of(Object... words) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] args =
        Arrays.stream(words)
            .flatMap(
                word ->
                    word instanceof Path || word.equals(PAPER)
                        ? Stream.of(word.toString())
                        : Arrays.stream(word.toString().split(" ", -1)))
            .toArray(String[]::new);
    return new Run(Main.run(out, err, args), out.toString(), err.toString());
  }

  /** Runs a program in a folder. */
  static Run process(Path folder, Object... command) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    Process process =
        builder(folder, command).redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("the program ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  static ProcessBuilder builder(Path folder, Object... command) {
    var builder =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .directory(folder.toFile());
    builder.environment().put("STOCHRT_CACHE", "");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    return builder;
  }

  static Path write(Path folder, String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  JsonNode json() {
    try {
      assertThat(out).as(err).isNotEmpty();
      return new ObjectMapper().readTree(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
