package org.stochrt.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.stochrt.api.Scheduler;

/** The packaged jar on real executor processes. */
@EnabledIfSystemProperty(
    named = LoopbackCluster.JARS,
    matches = ".+",
    disabledReason = "it needs Spark's jars, which .ci/run fetches and names in -Dexecutors.jars")
class ExecutorsIT {
  /** Of each 8 sets, the third is the first with four tasks. */
  private static final String SWEEP =
      "--utilization 0.7,0.95 --tasks 3,4 --sets 12 --policy stalling --policy edf --max-miss 1e-3";

  @TempDir Path folder;

  @Test
  @Timeout(600)
  void noRowIsLostOrDoubledByAKilledExecutorOrASecondRun() throws Exception {
    Path plugins = pluginFolder();
    Path out = folder.resolve("out");
    Path localPage = folder.resolve("local.html");
    List<String> rows =
        LocalSweep.rows(LocalSweep.words(SWEEP, "--plugins", plugins, "--html", localPage));
    assertThat(rows).hasSizeGreaterThan(48 * 3);

    try (var cluster =
        new LoopbackCluster(
            folder,
            Map.of("spark.executorEnv." + StallingPolicy.FOLDER, folder),
            LocalSweep.words(SWEEP + " --plugins plugins --output out --part-size 8"))) {
      cluster.killExecutorNamedIn(folder.resolve("stalled"));
      assertThat(cluster.status()).as(cluster.log()).isZero();
      assertThat(cluster.log()).contains("ExecutorLostFailure", "48 sets in 6 parts");
    }
    assertThat(withoutRun(LocalSweep.rowsOfParts(out))).isEqualTo(withoutRun(rows));
    assertThat(out.resolve(HadoopFolder.TEMPORARY)).doesNotExist();
    String summary = Files.readString(out.resolve("_summary.csv"));

    List<Path> parts = LocalSweep.parts(out);
    FileTime longAgo = FileTime.fromMillis(1_000_000);
    for (Path part : parts) {
      Files.setLastModifiedTime(part, longAgo);
    }
    List<Path> removed = List.of(parts.get(1), parts.get(5));
    for (Path part : removed) {
      Files.delete(part);
    }
    try (var cluster =
        new LoopbackCluster(
            folder,
            Map.of("spark.serializer", "org.apache.spark.serializer.KryoSerializer"),
            LocalSweep.words(
                SWEEP + " --plugins plugins --part-size 3 --html page.html --output",
                out.toUri()))) {
      assertThat(cluster.status()).as(cluster.log()).isZero();
      assertThat(cluster.log()).contains("Analysing 16 of 48 sets", "48 sets in 10 parts");
    }
    for (Path part : parts.stream().filter(part -> !removed.contains(part)).toList()) {
      assertThat(Files.getLastModifiedTime(part)).isEqualTo(longAgo);
    }
    assertThat(withoutRun(LocalSweep.rowsOfParts(out))).isEqualTo(withoutRun(rows));
    assertThat(out.resolve("_summary.csv")).hasContent(summary);
    assertThat(withoutCommand(folder.resolve("page.html"))).isEqualTo(withoutCommand(localPage));
  }

  @Test
  @Timeout(300)
  void anExecutorsErrorReachesTheUser() throws Exception {
    // The driver reads no part, so only an executor can find this one damaged.
    Path out = Files.createDirectory(folder.resolve("out"));
    String fingerprint =
        LocalSweep.rows(LocalSweep.words("--utilization 0.5 --tasks 2 --sets 2"))
            .get(0)
            .substring(2, 11);
    Files.writeString(out.resolve("_sweep"), fingerprint + " 1/1\n");
    Files.writeString(out.resolve(new SweepPart(0, 2).name()), "cut short");
    try (var cluster =
        new LoopbackCluster(
            folder,
            Map.of(),
            LocalSweep.words("--utilization 0.5 --tasks 2 --sets 2 --output out"))) {
      assertThat(cluster.status()).as(cluster.log()).isEqualTo(2);
      assertThat(cluster.log()).containsPattern("(?m)^error: .*000001.csv:1: .*delete it");
    }
  }

  @Test
  @Timeout(300)
  void ownSetsAreShippedToTheExecutors() throws Exception {
    Path sets = Files.createDirectory(folder.resolve("sets"));
    for (String name : List.of("basics.yaml", "paper.yaml")) {
      Files.copy(Path.of("../examples", name), sets.resolve(name));
    }
    List<String> rows = LocalSweep.rows(LocalSweep.words("--sets-from", sets));
    try (var cluster =
        new LoopbackCluster(folder, Map.of(), LocalSweep.words("--sets-from sets --output out"))) {
      assertThat(cluster.status()).as(cluster.log()).isZero();
    }
    assertThat(LocalSweep.rowsOfParts(folder.resolve("out"))).isNotEmpty().isEqualTo(rows);
  }

  private static String withoutCommand(Path page) throws IOException {
    return Files.readString(page).replaceAll("stochrt sweep --utilization[^<]*", "");
  }

  private Path pluginFolder() throws IOException {
    Path plugins = Files.createDirectory(folder.resolve("plugins"));
    String file = StallingPolicy.class.getName().replace('.', '/') + ".class";
    try (var jar = new JarOutputStream(Files.newOutputStream(plugins.resolve("stalling.jar")));
        InputStream code = StallingPolicy.class.getResourceAsStream("/" + file)) {
      jar.putNextEntry(new JarEntry(file));
      code.transferTo(jar);
      jar.putNextEntry(new JarEntry("META-INF/services/" + Scheduler.class.getName()));
      jar.write(StallingPolicy.class.getName().getBytes(UTF_8));
    }
    return plugins;
  }

  /** This process finds the policy on its class path and not in the jar, so its run differs. */
  private static List<String> withoutRun(List<String> rows) {
    return rows.stream().map(row -> row.replaceFirst(",r[^,]*", "")).toList();
  }
}
