package org.stochrt.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** One run of the packaged jar under spark-submit, with two executor processes on loopback. */
final class LoopbackCluster implements AutoCloseable {
  /** The property that names a folder with Spark's jars. */
  static final String JARS = "executors.jars";

  private final Process driver;
  private final Path log;

  LoopbackCluster(Path folder, Map<String, Object> conf, List<String> arguments)
      throws IOException {
    Path home = Files.createTempDirectory(folder, "spark");
    Files.createSymbolicLink(
        home.resolve("jars"), Path.of(System.getProperty(JARS)).toAbsolutePath());
    Files.createFile(home.resolve("RELEASE"));
    log = home.resolve("log");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--add-opens=java.base/java.lang.invoke=ALL-UNNAMED",
                "-cp",
                home.resolve("jars") + "/*",
                "org.apache.spark.deploy.SparkSubmit",
                "--master=local-cluster[2,1,1024]",
                "--conf=spark.driver.host=127.0.0.1",
                "--conf=spark.driver.bindAddress=127.0.0.1",
                "--conf=spark.ui.enabled=false",
                "--conf=spark.master.rest.enabled=false",
                "--conf=spark.local.dir=" + home));
    conf.forEach((key, value) -> command.add("--conf=" + key + "=" + value));
    command.add(Path.of("target/stochrt-spark.jar").toAbsolutePath().toString());
    command.addAll(arguments);
    var builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN)_.*"));
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME", home.toString(),
                "SPARK_SCALA_VERSION", "2.13",
                "SPARK_LOCAL_IP", "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME", "127.0.0.1"));
    driver = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** Waits for a file to name a process, and kills it if it is an executor of this cluster. */
  void killExecutorNamedIn(Path file) throws IOException, InterruptedException {
    while (!Files.exists(file) || !Files.readString(file).endsWith("\n")) {
      assertThat(driver.waitFor(100, TimeUnit.MILLISECONDS)).as(log()).isFalse();
    }
    long pid = Long.parseLong(Files.readString(file).strip());
    ProcessHandle executor =
        driver.descendants().filter(process -> process.pid() == pid).findAny().orElseThrow();
    assertThat(executor.destroyForcibly()).isTrue();
  }

  int status() throws InterruptedException {
    return driver.waitFor();
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  @Override
  public void close() {
    List<ProcessHandle> executors = driver.descendants().toList();
    driver.destroyForcibly();
    executors.forEach(ProcessHandle::destroyForcibly);
  }
}
