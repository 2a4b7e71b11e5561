package org.stochrt.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.TaskSetFiles;

/** The inputs that are measured, each at its usual size times a factor. */
final class Workloads {
  private static final int[] ENGINE_PERIODS_MS = {1, 2, 5, 10, 20, 50, 100, 200, 1000};
  private static final int[] ENGINE_MEANS_US = {
    100, 100, 300, 2400, 3400, 4000, 12000, 12000, 50000
  };

  private Workloads() {}

  /** The first tasks of the paper's set. Four have a utilization of 0.9975. */
  static String paper(int tasks) {
    return Stream.of(
            "4, execution: {1: 0.5, 2: 0.5}",
            "6, execution: {1: 0.5, 2: 0.5}",
            "8, execution: {1: 0.5, 2: 0.3, 3: 0.2}",
            "10, execution: {1: 0.6, 2: 0.2, 3: 0.2}",
            "12, execution: {1: 0.5, 2: 0.3, 3: 0.1, 4: 0.1}")
        .limit(tasks)
        .map(task -> "  - {period: " + task + "}\n")
        .collect(Collectors.joining("", "tasks:\n", ""));
  }

  /** Nine engine-control rates with log-normal times, at a utilization of 0.93. */
  static String automotive() {
    return IntStream.range(0, ENGINE_MEANS_US.length)
        .mapToObj(
            i ->
                "  - {period: %dms, execution: {lognormal: {mean: %d, sd: %d, min: %d, max: %d}}}\n"
                    .formatted(
                        ENGINE_PERIODS_MS[i],
                        ENGINE_MEANS_US[i],
                        ENGINE_MEANS_US[i] * 3 / 10,
                        ENGINE_MEANS_US[i] * 4 / 10,
                        ENGINE_MEANS_US[i] * 3))
        .collect(
            Collectors.joining("", "unit: us\nresolution: 1us\non-miss: continue\ntasks:\n", ""));
  }

  /** Random two-mode tasks at a utilization of 0.7, with times in µs times {@code fineness}. */
  static String twoMode(int tasks, int fineness) {
    var random = new SplittableRandom(1);
    double[] weights = random.doubles(tasks, 0.05, 1).toArray();
    double total = Arrays.stream(weights).sum();
    long[] periods =
        random
            .doubles(tasks)
            .mapToLong(u -> Math.round(10 * Math.pow(100, u)) * 1000 * fineness)
            .sorted()
            .toArray();
    var text = new StringBuilder("tasks:\n");
    for (int i = 0; i < tasks; i++) {
      long usual = Math.max(2, Math.round(0.7 * weights[i] / total * periods[i] / 1.02075));
      text.append(
          "  - {period: %d, priority: %d, execution: {%d: 0.975, %d: 0.025}}\n"
              .formatted(periods[i], i, usual, Math.round(1.83 * usual)));
    }
    return text.toString();
  }

  /** Two tasks whose longest jobs fill the processor, for a busy period of a million jobs. */
  static String longBusyPeriod() {
    return """
    tasks:
      - {period: 2000000, execution: 1000000}
      - {period: 2000002, execution: 1000001, deadline: 8000000}
    """;
  }

  /** Writes a log-normal trace, and returns a task set that names it. */
  static String measured(Path folder, int samples) {
    var random = new SplittableRandom(1);
    Path trace =
        write(
            folder,
            DoubleStream.generate(random::nextGaussian)
                .limit(samples)
                .mapToObj(z -> Long.toString(Math.round(1e6 * Math.exp(z / 3))))
                .collect(Collectors.joining("\n")));
    return "unit: ns\ntasks: [{period: 3ms, execution: {samples: " + trace.getFileName() + "}}]\n";
  }

  /** Writes a trace whose long jobs come in runs, and returns a task set that names it. */
  static String bursty(int samples) {
    var random = new SplittableRandom(1);
    var trace = new StringBuilder();
    boolean hard = false;
    for (int i = 0; i < samples; i++) {
      hard = random.nextDouble() < (hard ? 0.8 : 0.02);
      trace.append(hard ? random.nextInt(800, 1300) : random.nextInt(300, 600)).append('\n');
    }
    return "unit: us\non-miss: continue\ntasks: [{period: 1000, deadline: 2000, execution: {samples: %s}}]\n"
        .formatted(write(scratch(), trace.toString()).getFileName());
  }

  /** Four tasks of the paper's set, of which two share a lock and three form a chain. */
  static String lockAndChain() {
    return """
    tasks:
      - {name: a, period: 4, execution: {1: 0.5, 2: 0.5}, critical: [{lock: bus, start: 0, length: 1}]}
      - {name: b, period: 6, execution: {1: 0.5, 2: 0.5}}
      - {name: c, period: 8, execution: {1: 0.5, 2: 0.3, 3: 0.2}, critical: [{lock: bus, start: 0, length: 2}]}
      - {name: d, period: 10, execution: {1: 0.6, 2: 0.2, 3: 0.2}}
    chains: [{name: path, path: [a, b, c], deadline: 15}]
    """;
  }

  /** Tasks with Markov times, whose servers share 0.8 of a core. */
  static String reserved(int tasks) {
    String task =
        "  - {period: %d, deadline: %d, max-miss: 1e-3, reservation: {budget: 400, period: %d}, execution: {markov: {states: [{uniform: [300, 600]}, {uniform: [700, 1100]}], transitions: [[0.98, 0.02], [0.3, 0.7]]}}}\n"
            .formatted(1000 * tasks, 2000 * tasks, 500 * tasks);
    return "unit: us\non-miss: continue\ntasks:\n" + task.repeat(tasks);
  }

  /** An ftrace log in which three threads wake every 5 ms and run in turn. */
  static String schedulerTrace(int events) {
    var random = new SplittableRandom(1);
    var log = new StringBuilder("# tracer: nop\n");
    for (int round = 0; round < events / 7; round++) {
      long micros = 1_000_000 + 5000L * round;
      for (int thread = 1; thread <= 3; thread++) {
        event(
            log,
            0,
            micros++,
            "sched_wakeup: comm="
                + comm(thread)
                + " pid="
                + thread
                + " prio="
                + thread
                + " target_cpu=000");
      }
      for (int thread = 0; thread <= 3; thread++) {
        int next = (thread + 1) % 4;
        micros += thread == 0 ? 5 : random.nextInt(300, 1200);
        event(
            log,
            thread,
            micros,
            "sched_switch: prev_comm=%s prev_pid=%s prev_prio=%s prev_state=%s ==> next_comm=%s next_pid=%s next_prio=%s"
                .formatted(
                    comm(thread),
                    thread,
                    thread == 0 ? 120 : thread,
                    thread == 0 ? "R" : "S",
                    comm(next),
                    next,
                    next == 0 ? 120 : next));
      }
    }
    return log.toString();
  }

  private static String comm(int thread) {
    return thread == 0 ? "swapper/0" : "loop" + thread;
  }

  private static void event(StringBuilder log, int thread, long micros, String what) {
    String fraction = Long.toString(1_000_000 + micros % 1_000_000).substring(1);
    log.append(
        "  "
            + comm(thread)
            + "-"
            + thread
            + " [000] d..2. "
            + micros / 1_000_000
            + "."
            + fraction
            + ": "
            + what
            + "\n");
  }

  static Path write(Path folder, String text) {
    try {
      Path file = Files.createTempFile(folder, "input", ".txt");
      file.toFile().deleteOnExit();
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path scratch() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  static TaskSetSpec read(String text) {
    return TaskSetFiles.read(write(scratch(), text));
  }
}
