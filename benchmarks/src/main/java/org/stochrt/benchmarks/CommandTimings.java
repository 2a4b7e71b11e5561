package org.stochrt.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Times whole commands, with their peak memory, at the usual size and at ten times that. */
public final class CommandTimings {
  private static final int RUNS = 2;

  private record Cost(double seconds, long megabytes) {}

  private final String launcher;

  private CommandTimings(String launcher) {
    this.launcher = launcher;
  }

  /** Takes the path of the launcher, and prints a Markdown table. */
  public static void main(String[] args) throws IOException, InterruptedException {
    var timings = new CommandTimings(args[0]);
    System.out.println("| Command | Usual | Ten times |\n|---|---|---|");
    timings.row("start-up: `--version`", List.of("--version"));
    timings.row(
        "`heavy-traffic`, the paper's set", List.of(analyze("heavy-traffic", Workloads.paper(5))));
    timings.row("`analyze`, the paper's set", List.of("analyze " + file(Workloads.paper(5))));
    timings.row(
        "`diaz-kim`, utilization 0.9975",
        List.of(analyze("diaz-kim", "on-miss: continue\n" + Workloads.paper(4))));
    timings.scaled(
        "`diaz-kim`, automotive, by ticks",
        n -> analyze("diaz-kim", Workloads.automotive()) + " --resolution " + 1000 / n + "ns");
    timings.scaled(
        "`state-space`, the paper's set, by ticks",
        n -> analyze("state-space", Workloads.paper(5)) + " --resolution " + 1.0 / n);
    timings.scaled(
        "`heavy-traffic`, 100 tasks, by tasks",
        n -> analyze("heavy-traffic", Workloads.twoMode(100 * n, 1)));
    timings.scaled(
        "`carry-in`, 100 tasks, by tasks", n -> analyze("carry-in", Workloads.twoMode(100 * n, 1)));
    timings.scaled(
        "`carry-in`, 100 tasks, by ticks", n -> analyze("carry-in", Workloads.twoMode(100, n)));
    timings.scaled(
        "`analyze`, 10 tasks, by tasks", n -> "analyze " + file(Workloads.twoMode(10 * n, 1)));
    timings.scaled(
        "`simulation`, 1e8 jobs, by jobs",
        n -> analyze("simulation:jobs=" + n + "e8", Workloads.paper(5)));
    timings.scaled(
        "`simulation`, 1e8 jobs of 10 tasks, by tasks",
        n -> analyze("simulation:jobs=1e8", Workloads.twoMode(10 * n, 1)));
    timings.scaled(
        "`deterministic`, a trace of 1e6 samples, by samples",
        n -> analyze("deterministic", Workloads.measured(Workloads.scratch(), 1_000_000 * n)));
    timings.scaled("`sweep`, 1,000 sets of 10 tasks, by sets", n -> "sweep --sets " + 100 * n);
    timings.row(
        "`assign` by `carry-in`, 50 tasks in reverse order",
        List.of(
            "assign "
                + file(Workloads.twoMode(50, 1))
                + " --analyzer carry-in --max-miss 0.01 --highest-priority highest-number"));
    timings.row("`paper`", List.of("paper"));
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
      List<Cost> costs = new ArrayList<>();
      while (costs.size() < RUNS) {
        costs.add(measure(command));
      }
      Cost best = Collections.min(costs, Comparator.comparingDouble(Cost::seconds));
      row.add(String.format(Locale.ROOT, "%.1f s, %d MB", best.seconds, best.megabytes));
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
    if (process.exitValue() != 0) {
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
