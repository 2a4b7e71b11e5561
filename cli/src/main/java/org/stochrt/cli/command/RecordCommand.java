package org.stochrt.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.OutputFile;
import org.stochrt.formats.input.Tool;
import org.stochrt.formats.output.OutputFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Record how Linux schedules a program's threads, through trace-cmd or perf. Ctrl-C ends the"
            + " recording and keeps it.",
    footer = "%nExample: stochrt record --seconds 10 -o robot.txt -- ./robot")
final class RecordCommand extends Action {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      converter = OutputFile.class,
      order = 1,
      description = "Write the recording to this file, as text.")
  private Path file = Path.of("");

  @Option(
      names = "--seconds",
      paramLabel = "N",
      order = 2,
      description = "End the program after this long.")
  private double seconds = Double.POSITIVE_INFINITY;

  @Option(names = "--all", order = 3, description = "Record every thread of the machine.")
  private boolean all;

  @Option(
      names = "--tool",
      paramLabel = "NAME",
      order = 4,
      description = "trace-cmd or perf. Default: the first of them that is installed.")
  private @Nullable String tool;

  @Parameters(
      paramLabel = "PROGRAM",
      arity = "1..*",
      description = "The program and its arguments, after --.")
  private List<String> program = new ArrayList<>();

  @Override
  int run(CommandContext context) {
    if (!(seconds > 0)) {
      throw new InputException(
          Place.of("--seconds"), "the recording would be empty", "give a time above 0");
    }
    String name = program.get(0);
    if (name.contains("/") ? !Files.isExecutable(Path.of(name)) : Tool.onPath(name).isEmpty()) {
      throw new InputException(
          Place.of(name),
          "there is no such program",
          name.contains("/")
              ? "check its path, and that it may be run"
              : "write ./" + name + " for one in this folder");
    }
    context.files().protect(Path.of(name));
    context.files().check();
    Tool chosen = tool();
    // The program has the terminal.
    context.progress().close();
    var started = new CompletableFuture<Recorder>();
    var kept = new CountDownLatch(1);
    try {
      Path folder = Files.createTempDirectory(file.toAbsolutePath().getParent(), ".stochrt-");
      Path raw = folder.resolve("trace");
      try {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> finishFirst(started, kept)));
        var recorder = new Recorder(chosen, all, raw, program);
        started.complete(recorder);
        keep(context, chosen, raw, recorder.await(seconds));
      } finally {
        // A recording that could not be printed stays, and the error names it.
        var unused = folder.toFile().delete();
      }
      return Status.DONE;
    } catch (IOException e) {
      throw OutputFiles.unwritable(file.toString(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the recording was cancelled");
    } finally {
      started.cancel(false);
      kept.countDown();
    }
  }

  private Tool tool() {
    List<String> names = Tool.RECORDERS.stream().map(Tool::toString).toList();
    if (tool != null && !names.contains(tool)) {
      throw InputException.unknown("tool", tool, names).at(Place.of("--tool"));
    }
    return Tool.RECORDERS.stream()
        .filter(each -> tool == null ? each.find().isPresent() : each.toString().equals(tool))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "neither trace-cmd nor perf is on the PATH",
                    "install one; in Debian they are the packages trace-cmd and linux-perf"));
  }

  /** Holds Java's end back until the recording is in its place. */
  private static void finishFirst(CompletableFuture<Recorder> started, CountDownLatch kept) {
    try {
      if (!started.isCancelled()) {
        started.join().stop();
      }
      kept.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void keep(CommandContext context, Tool chosen, Path raw, int status) throws IOException {
    if (!Files.exists(raw) || Files.size(raw) == 0) {
      Files.deleteIfExists(raw);
      throw new InputException(
          chosen + " recorded nothing, and ended with status " + status,
          "check the program's name; tracing needs root, or access to /sys/kernel/tracing and for"
              + " perf CAP_PERFMON; --tool tries the other tool");
    }
    context
        .files()
        .write(
            file,
            out -> {
              try (var text = new InputStreamReader(chosen.print(raw), UTF_8)) {
                text.transferTo(out);
              }
            });
    context.files().commit();
    Files.delete(raw);
    if (status != 0) {
      context
          .console()
          .warn(
              "the program or "
                  + chosen
                  + " ended with status "
                  + status
                  + ", so the recording may be short");
    }
    context.console().say("Next: stochrt explain " + file + ", for what happened.");
  }
}
