package org.stochrt.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterators;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;

/**
 * Another project's program that records or prints a trace. It is never started through a shell.
 */
public enum Tool {
  TRACE_CMD("trace-cmd", "trace-cmd", "\027\010\104tracing"),
  PERF("perf", "linux-perf", "PERFILE2"),
  /** It reads folders, which have no first bytes. */
  BABELTRACE("babeltrace2", "babeltrace2", "\0\0\0\0 a folder");

  /** Those that can record. */
  public static final List<Tool> RECORDERS = List.of(TRACE_CMD, PERF);

  private final String program;
  private final String debianPackage;
  private final String magic;

  Tool(String program, String debianPackage, String magic) {
    this.program = program;
    this.debianPackage = debianPackage;
    this.magic = magic;
  }

  /** Returns the tool that wrote a file, given its first bytes, one to a character. */
  public static Optional<Tool> thatWrote(String start) {
    return RECORDERS.stream()
        .filter(
            tool -> start.startsWith(tool.magic) || (tool == PERF && start.startsWith("2ELIFREP")))
        .findFirst();
  }

  /** Returns where it is installed. */
  public Optional<Path> find() {
    return onPath(program);
  }

  /** Returns the same for any program. */
  public static Optional<Path> onPath(String program) {
    return Arrays.stream(
            Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, program))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /** Returns the same, or says what to install. */
  public Path require() {
    return find()
        .orElseThrow(
            () ->
                new InputException(
                    program + " is needed, and is not on the PATH",
                    "install it; in Debian it is the package " + debianPackage));
  }

  /** Starts it on one of its files, and returns the text. Its failure ends that with an error. */
  public InputStream print(Path file) throws IOException {
    List<String> command = new ArrayList<>(List.of(require().toString()));
    command.addAll(
        switch (this) {
          case PERF ->
              List.of("script", "--ns", "--show-lost-events", "--show-switch-events", "-i");
          case TRACE_CMD -> List.of("report", "-t", "-l", "-i");
          case BABELTRACE -> List.of("--clock-seconds", "--no-delta", "--color=never");
        });
    command.add(file.toAbsolutePath().toString());
    Process process = new ProcessBuilder(command).start();
    // babeltrace2 tells of lost events only there, so those lines follow the text.
    var losses = new StringBuilder();
    process.getOutputStream().close();
    CompletableFuture<String> complaint =
        CompletableFuture.supplyAsync(
            () -> lastWords(process.getErrorStream(), losses), task -> new Thread(task).start());
    var text =
        new FilterInputStream(process.getInputStream()) {
          @Override
          public int read() throws IOException {
            return checked(in.read());
          }

          @Override
          public int read(byte[] bytes, int from, int most) throws IOException {
            return checked(in.read(bytes, from, most));
          }

          private int checked(int read) {
            if (read < 0 && process.onExit().join().exitValue() != 0) {
              throw new InputException(
                  Place.of(file.toString()),
                  program + " could not print the trace: " + complaint.join(),
                  "print it on the machine that recorded it, and give that text");
            }
            return read;
          }

          @Override
          public void close() {
            process.destroy();
          }
        };
    Iterator<Supplier<InputStream>> parts =
        List.<Supplier<InputStream>>of(
                () -> text,
                () -> {
                  var unused = complaint.join();
                  return new ByteArrayInputStream(losses.toString().getBytes(UTF_8));
                })
            .iterator();
    return this != BABELTRACE
        ? text
        : new SequenceInputStream(
            Iterators.asEnumeration(Iterators.transform(parts, Supplier::get)));
  }

  private static String lastWords(InputStream errors, StringBuilder losses) {
    try (var lines = new BufferedReader(new InputStreamReader(errors, UTF_8))) {
      return lines
          .lines()
          .filter(line -> !line.isBlank())
          .reduce(
              "",
              (before, line) -> {
                losses.append(
                    line.matches("WARNING: Tracer .*discarded.*") && losses.length() < 1 << 20
                        ? line + "\n"
                        : "");
                return line;
              })
          .transform(last -> Optional.of(last).filter(any -> !any.isEmpty()))
          .orElse("it gives no reason")
          .strip();
    } catch (IOException | UncheckedIOException e) {
      return "its reason cannot be read";
    }
  }

  @Override
  public String toString() {
    return program;
  }
}
