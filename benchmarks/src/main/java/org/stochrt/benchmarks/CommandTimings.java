package org.stochrt.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Times whole commands, with their peak memory, at the usual size and at ten times that. */
public final class CommandTimings {
  /** A shorter command is run twice, since chance is a larger part of its time. */
  private static final double LONG_SECONDS = 2;

  private record Cost(double seconds, long megabytes) {}

  private final String launcher;

  private CommandTimings(String launcher) {
    this.launcher = launcher;
  }

  /**
   * Takes the path of the launcher, and "everyday", "commands" or "features", and prints a Markdown
   * table.
   */
  public static void main(String[] args) throws IOException, InterruptedException {
    var timings = new CommandTimings(args[0]);
    System.out.println("| Command | Usual | Ten times |\n|---|---|---|");
    switch (args[1]) {
      case "everyday" -> timings.everyday();
      case "features" -> timings.features();
      default -> timings.commands();
    }
  }

  private void everyday() throws IOException, InterruptedException {
    scaled(
        "`analyze`, the paper's set, by ticks",
        n -> "analyze " + file(Workloads.paper(5)) + " --resolution " + 1.0 / n);
    scaled("`analyze`, 10 tasks, by tasks", n -> "analyze " + file(Workloads.twoMode(10 * n, 1)));
    scaled(
        "a prediction from 1e4 bursty samples, by samples",
        n -> "analyze " + file(Workloads.bursty(10_000 * n)));
    for (String command : List.of("analyze", "explain")) {
      scaled(
          "`" + command + "`, a scheduler trace of 1e5 events, by events",
          n -> command + " " + file(Workloads.schedulerTrace(100_000 * n)));
    }
    scaled(
        "`diaz-kim`, automotive, by ticks",
        n -> analyze("diaz-kim", Workloads.automotive()) + " --resolution " + 1000 / n + "ns");
    row(
        "`headroom --max-miss 1e-3`, automotive",
        List.of("headroom --max-miss 1e-3 " + file(Workloads.automotive())));
    scaled(
        "`headroom --max-miss 1e-6`, 7 tasks, by tasks",
        n -> "headroom --max-miss 1e-6 " + file(Workloads.twoMode(7 * n, 1)));
    for (String policy : List.of("fixed-priority", "round-robin")) {
      scaled(
          "`simulation`, 1e8 jobs under `" + policy + "` on one thread, by jobs",
          n ->
              analyze("simulation:jobs=" + n + "e8", Workloads.paper(5))
                  + " --threads 1 --policy "
                  + policy);
    }
    scaled(
        "`analyze --max-miss 1e-9`, 100 tasks on 7 shared cores, by both",
        n ->
            "analyze %s --max-miss 1e-9 --cores %d --set *.scale=%d"
                .formatted(file(Workloads.twoMode(100 * n, 1)), n == 1 ? 7 : 64, 3 * n));
    row(
        "`analyze --max-miss 1e-9`, a brake chain over two ECUs",
        List.of("analyze examples/brake.yaml --max-miss 1e-9"));
  }

  private void features() throws IOException, InterruptedException {
    scaled(
        "`busy-window`, 100 tasks, by tasks",
        n -> analyze("busy-window", Workloads.twoMode(100 * n, 1)));
    scaled(
        "`rare-event`, 5 tasks, by tasks", n -> analyze("rare-event", Workloads.twoMode(5 * n, 1)));
    scaled(
        "a replay of 1e5 samples for 3e7 jobs, by jobs",
        n -> analyze("simulation:samples=replay,jobs=" + 3 * n + "e7", Workloads.bursty(100_000)));
    scaled(
        "`simulation`, 1e7 jobs with a lock and a chain, by jobs",
        n -> analyze("simulation:jobs=" + n + "e7", Workloads.lockAndChain()));
    row("`analyze`, a lock and a chain", List.of("analyze " + file(Workloads.lockAndChain())));
    scaled(
        "`analyze`, 2 reserved tasks, by tasks", n -> "analyze " + file(Workloads.reserved(2 * n)));
    scaled(
        "`budget`, 2 reserved tasks, by tasks", n -> "budget " + file(Workloads.reserved(2 * n)));
  }

  private void commands() throws IOException, InterruptedException {
    row("start-up: `--version`", List.of("--version"));
    row("`heavy-traffic`, the paper's set", List.of(analyze("heavy-traffic", Workloads.paper(5))));

    row(
        "`diaz-kim`, utilization 0.9975",
        List.of(analyze("diaz-kim", "on-miss: continue\n" + Workloads.paper(4))));
    scaled(
        "`state-space`, the paper's set, by ticks",
        n -> analyze("state-space", Workloads.paper(5)) + " --resolution " + 1.0 / n);
    scaled(
        "`heavy-traffic`, 100 tasks, by tasks",
        n -> analyze("heavy-traffic", Workloads.twoMode(100 * n, 1)));
    scaled(
        "`carry-in`, 100 tasks, by tasks", n -> analyze("carry-in", Workloads.twoMode(100 * n, 1)));
    scaled("`carry-in`, 100 tasks, by ticks", n -> analyze("carry-in", Workloads.twoMode(100, n)));

    scaled(
        "`simulation`, 1e8 jobs of 10 tasks, by tasks",
        n -> analyze("simulation:jobs=1e8", Workloads.twoMode(10 * n, 1)));
    scaled(
        "`deterministic`, a trace of 1e6 samples, by samples",
        n -> analyze("deterministic", Workloads.measured(Workloads.scratch(), 1_000_000 * n)));
    scaled("`sweep`, 1,000 sets of 10 tasks, by sets", n -> "sweep --sets " + 100 * n);
    row(
        "`assign` by `carry-in`, 50 tasks in reverse order",
        List.of(
            "assign "
                + file(Workloads.twoMode(50, 1))
                + " --analyzer carry-in --max-miss 0.01 --highest-priority highest-number"));
    row("`paper`", List.of("paper"));
  }

  private static Path file(String text) {
    return Workloads.write(Workloads.scratch(), text);
  }

  private static String analyze(String analyzer, String taskSet) {
    return "analyze " + file(taskSet) + " --analyzer " + analyzer;
  }

  private void scaled(String name, IntFunction<String> command)
      throws IOException, InterruptedException {
    row(name, List.of(command.apply(1), command.apply(10)));
  }

  private void row(String name, List<String> commands) throws IOException, InterruptedException {
    var row = new StringJoiner(" | ", "| ", commands.size() == 1 ? " | |" : " |").add(name);
    for (String command : commands) {
      Cost best = measure(command);
      if (best.seconds < LONG_SECONDS) {
        Cost again = measure(command);
        best = again.seconds < best.seconds ? again : best;
      }
      row.add(
          String.format(
              Locale.ROOT,
              best.seconds < 1 ? "%.2f s, %d MB" : "%.1f s, %d MB",
              best.seconds,
              best.megabytes));
    }
    System.out.println(row);
  }

  private Cost measure(String command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(
                Stream.concat(Stream.of(launcher), Arrays.stream(command.split(" ", -1))).toList())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    long peak = 0;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakKilobytes(process));
    }
    // A limit that is not met gives 1.
    if (process.exitValue() > 1) {
      throw new IllegalStateException(command + " exited with " + process.exitValue());
    }
    return new Cost((System.nanoTime() - start) / 1e9, peak / 1024);
  }

  /** Reads Linux's high-water mark. Elsewhere, or once the process has gone, it gives 0. */
  private static long peakKilobytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }
}
