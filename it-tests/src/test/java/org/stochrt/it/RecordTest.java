package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.stochrt.cli.Main;

/** Recording and binary traces, through a stand-in for the tools. */
@DisabledOnOs(OS.WINDOWS)
class RecordTest {
  /** It runs what follows "--", and then leaves a file that it prints as the example. */
  private static final String STAND_IN =
      """
      #!/bin/sh
      if [ "$1" != record ]; then exec /bin/gzip -dc '%s'; fi
      printf '%%s\\n' "$@" > arguments
      file=$3
      while [ "$1" != -- ]; do shift; done
      shift
      "$@" || [ $? -gt 128 ] || exit 1
      echo PERFILE2 > "$file"
      """;

  @TempDir Path folder;

  private ProcessBuilder stochrt(String... arguments) {
    ProcessBuilder builder =
        Run.builder(
            folder,
            Stream.concat(
                    Stream.of(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-cp",
                        System.getProperty("java.class.path")
                            + File.pathSeparator
                            + System.getProperty("jdk.module.path", ""),
                        Main.class.getName()),
                    Stream.of(arguments))
                .toArray());
    builder.environment().put("PATH", folder.toString());
    return builder.redirectErrorStream(true);
  }

  private String output(int status, String... arguments) throws IOException, InterruptedException {
    Process process = stochrt(arguments).start();
    String text = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(text).isEqualTo(status);
    return text;
  }

  private void install() {
    install("perf");
  }

  private void install(String tool) {
    assertThat(
            Run.write(
                    folder,
                    tool,
                    STAND_IN.formatted(Run.ROOT.resolve("examples/linux/robot.txt.gz")))
                .toFile()
                .setExecutable(true))
        .isTrue();
  }

  @Test
  void aMissingToolOrRightIsNamed() throws IOException, InterruptedException {
    Run.write(folder, "perf.data", "PERFILE2");
    assertThat(output(2, "explain", "perf.data")).contains("linux-perf");
    Run.write(Files.createDirectory(folder.resolve("ros")), "metadata", "/* CTF 1.8 */");
    assertThat(output(2, "explain", "ros")).contains("the package babeltrace2");
    install();
    assertThat(output(2, "record", "-o", "t.txt", "--", "/bin/false")).contains("root");
    assertThat(output(0, "explain", "perf.data")).contains("fuse");
  }

  @Test
  void argumentsStayWholeAndTheTimeEndsTheProgram() throws IOException, InterruptedException {
    install();
    output(
        0,
        "record",
        "--seconds",
        "0.3",
        "-o",
        "t.txt",
        "--",
        "/bin/sh",
        "-c",
        "exec /bin/sleep 600",
        "a; b $HOME");
    assertThat(folder.resolve("arguments"))
        .content()
        .contains("\na; b $HOME\n")
        .doesNotContain("\n-a\n");
    assertThat(folder.resolve("t.txt")).content().contains("sched_switch");
  }

  @Test
  void aSignalEndsTheRecordingAndKeepsIt() throws IOException, InterruptedException {
    install();
    Process process =
        stochrt("record", "-o", "t.txt", "--", "/bin/sh", "-c", "echo started; exec /bin/sleep 600")
            .start();
    assertThat(process.getInputStream().read()).isEqualTo('s');
    process.toHandle().destroy();
    process.waitFor();
    assertThat(folder.resolve("t.txt")).content().contains("sched_switch");
    assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith(".stochrt"));
  }

  @Test
  void traceCmdComesFirstAndReadsItsOwnFiles() throws IOException, InterruptedException {
    Files.write(folder.resolve("trace.dat"), "\027\010Dtracing6".getBytes(UTF_8));
    assertThat(output(2, "explain", "trace.dat")).contains("trace-cmd");
    install();
    install("trace-cmd");
    assertThat(output(0, "explain", "trace.dat")).contains("fuse");
    output(0, "record", "-o", "t.txt", "--", "/bin/true");
    assertThat(folder.resolve("arguments")).content().contains("\n-F\n", "\n-C\nmono\n");
  }
}
