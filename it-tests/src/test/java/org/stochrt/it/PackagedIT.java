package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive that users download, unpacked outside the checkout. */
class PackagedIT {
  @TempDir static Path folder;
  private static Path home;
  private static Path launcher;

  @BeforeAll
  static void unpack() throws Exception {
    String name = "stochrt-" + System.getProperty("stochrt.version");
    assertThat(
            Run.process(folder, "tar", "xzf", Run.ROOT.resolve("cli/target/" + name + ".tar.gz"))
                .status())
        .isZero();
    home = Files.move(folder.resolve(name), folder.resolve("with space"));
    launcher = Files.createSymbolicLink(folder.resolve("link"), home.resolve("bin/stochrt"));
  }

  @Test
  void itRunsThroughALinkWithResultsAloneOnStandardOutput() throws Exception {
    Run run =
        Run.process(
            folder,
            launcher,
            "analyze",
            home.resolve("examples/paper.yaml"),
            "--task",
            "t3",
            "--max-miss",
            "0.1");
    assertThat(run.out()).contains("0.1042 exact").doesNotContain("\u001b");
    assertThat(run.err()).isEmpty();
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void itHasCompletionAWindowsLauncherTheSchemaAndTheLicence() throws Exception {
    String complete =
        "source \"$0\"; COMP_WORDS=(stochrt hea); COMP_CWORD=1; COMP_LINE='stochrt hea';"
            + " _complete_stochrt; echo $COMPREPLY";
    assertThat(
            Run.process(folder, "bash", "-c", complete, home.resolve("completion/stochrt.bash"))
                .out())
        .isEqualTo("headroom\n");
    assertThat(home.resolve("bin/stochrt.cmd")).content().contains("stochrt.jar\" %*\r\n");
    assertThat(home.resolve("schema/task-set.schema.json")).content().contains("max-miss");
    assertThat(home.resolve("LICENSE")).content().contains("Apache License");
  }

  @Test
  void thePlugInPagesFirstCommandsWorkWithAJdkAlone() throws Exception {
    String commands = Manual.blocks(home.resolve("docs/plugins.md")).get(0).text();
    Run run = Run.process(home, "sh", "-ec", "PATH=\"$JAVA_HOME/bin:$PATH\"\n" + commands);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("shortest-task-first");
  }

  @Test
  void theStateSpaceDeclinesWithinASmallHeap() throws Exception {
    String tasks =
        IntStream.range(0, 40)
            .mapToObj(i -> "{period: 10000, execution: {%d: 0.9, 999: 0.1}}".formatted(200 + 7 * i))
            .collect(Collectors.joining(", "));
    Path set = Run.write(folder, "wide.yaml", "{cores: 64, tasks: [" + tasks + "]}");
    Run run =
        Run.process(
            folder,
            "env",
            "STOCHRT_OPTS=-Xmx512m",
            launcher,
            "analyze",
            set,
            "--task",
            "t40",
            "--analyzer",
            "state-space");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("too many states");
  }

  @Test
  void anInterruptedSweepStopsAndThenResumes() throws Exception {
    String sweep = "sweep --tasks 3 --sets 30 --analyzer heavy-traffic";
    Path file = folder.resolve("sweep.csv");
    Process process =
        Run.builder(
                folder,
                Stream.concat(
                        Stream.of(launcher),
                        Arrays.stream((sweep + " --output sweep.csv").split(" ", -1)))
                    .toArray())
            .start();
    while (process.isAlive() && file.toFile().length() < 2000) {
      Thread.sleep(5);
    }
    process.destroy();
    assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
    assertThat(Run.of(sweep, "--output", file).err()).contains("Resuming");
    assertThat(file).content(UTF_8).isEqualTo(Run.of(sweep).out());
  }

  /**
   * The program must end by itself, so no thread is left, and print nothing but its own lines. One
   * that does not use Guice runs without it.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theManualsProgramsRunOnTheClassPathAndTheModulePath(boolean modular, @TempDir Path work)
      throws Exception {
    List<Manual.Block> blocks = Manual.blocks(Run.ROOT.resolve("docs/embedding.md"));
    Path sources = Files.createDirectories(work.resolve("src"));
    Manual.writeJava(blocks, sources, modular);
    String libraries =
        Javac.filesIn(home.resolve("lib")).stream()
            .map(Path::toString)
            .filter(
                jar ->
                    !jar.matches(
                        ".*/(stochrt\\.jar|stochrt-report|logback|picocli|progressbar|jline|jmustache|uplot).*"))
            .collect(Collectors.joining(File.pathSeparator));
    String option = modular ? "--module-path" : "--class-path";
    Path classes = Javac.compile(sources, work.resolve("classes"), option, libraries);
    int programs = 0;
    for (int i = 0; i < blocks.size(); i++) {
      if (blocks.get(i).text().contains("void main(")) {
        String main = "demo." + blocks.get(i).className();
        String needed =
            blocks.get(i).text().contains("Guice")
                ? libraries
                : Arrays.stream(libraries.split(File.pathSeparator, -1))
                    .filter(jar -> !jar.matches(".*/(guice|aopalliance)[^/]*"))
                    .collect(Collectors.joining(File.pathSeparator));
        Run run =
            Run.process(
                home,
                Path.of(System.getProperty("java.home"), "bin", "java"),
                option,
                classes + File.pathSeparator + needed,
                modular ? "--module=demo/" + main : main);
        assertThat(run.err()).isEmpty();
        assertThat(run.out()).isEqualTo(blocks.get(i + 1).text());
        programs++;
      }
    }
    assertThat(programs).isPositive();
  }
}
