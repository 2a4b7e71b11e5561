package org.stochrt.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.stochrt.formats.input.Tool;

/** One run of a tool that records a program's scheduling into a file of its own. */
final class Recorder {
  private static final List<String> EVENTS =
      List.of(
          "sched:sched_switch",
          "sched:sched_waking",
          "sched:sched_wakeup",
          "sched:sched_pi_setprio",
          "syscalls:sys_enter_clock_nanosleep",
          "syscalls:sys_enter_sched_yield");

  /** A program that has been asked to end gets this many seconds to do so. */
  private static final int GRACE = 5;

  private static final String INSTANCE = "stochrt-" + ProcessHandle.current().pid();

  private final Process process;
  private volatile boolean stopped;

  /** Starts the tool, and through it the program. */
  Recorder(Tool tool, boolean all, Path file, List<String> program) throws IOException {
    List<String> command =
        new ArrayList<>(List.of(tool.require().toString(), "record", "-o", file.toString()));
    if (tool == Tool.PERF) {
      command.addAll(List.of("-q", "-k", "mono", "-m", "8M"));
      // Of one program, perf sees no switch to a thread, but only that it runs.
      command.addAll(all ? List.of("-a") : List.of("--switch-events"));
    } else {
      // An instance of its own leaves the machine's other tracing alone.
      command.addAll(all ? List.of() : List.of("-F", "-c"));
      command.addAll(List.of("-B", INSTANCE, "-C", "mono", "-b", "16384"));
    }
    EVENTS.forEach(event -> Collections.addAll(command, "-e", event));
    command.add("--");
    command.addAll(program);
    process = new ProcessBuilder(command).inheritIO().start();
  }

  /**
   * Waits for the end, or for some seconds, and returns the tool's status unless it was stopped.
   */
  int await(double seconds) throws InterruptedException {
    if (!process.waitFor((long) (1000 * seconds), TimeUnit.MILLISECONDS)) {
      stop();
    }
    int status = process.waitFor();
    // When trace-cmd fails, it leaves its instance behind.
    var unused = Path.of("/sys/kernel/tracing/instances", INSTANCE).toFile().delete();
    return stopped ? 0 : status;
  }

  /** Ends the program and not the tool, which then finishes its file. */
  void stop() throws InterruptedException {
    stopped = true;
    Optional<String> tool = process.info().command();
    Supplier<Stream<ProcessHandle>> program =
        () -> process.descendants().filter(child -> !child.info().command().equals(tool));
    program.get().forEach(ProcessHandle::destroy);
    if (!process.waitFor(GRACE, TimeUnit.SECONDS)) {
      program.get().forEach(ProcessHandle::destroyForcibly);
    }
  }
}
