package org.stochrt.cli.output;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Console;
import org.stochrt.formats.output.OutputFiles;
import picocli.CommandLine.Option;

/** Where a command's result goes. */
public final class Output {
  public enum Style {
    TABLE,
    JSON,
    CSV
  }

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      converter = OutputFile.class,
      order = 81,
      description = "Write to this file, which is replaced only once all has gone well.")
  private @Nullable Path file;

  public boolean colour(CommandContext context) {
    return file == null && context.console().colour();
  }

  Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Returns the folder that the result will be in, unless it goes to standard output. */
  Optional<Path> folder() {
    return Optional.ofNullable(file).map(path -> path.toAbsolutePath().getParent());
  }

  public void write(CommandContext context, String text) {
    context.progress().close();
    if (String.valueOf(file).endsWith(".html")) {
      context.console().warn(file + " gets text, not a page; --html writes one");
    }
    stream(context, out -> out.write(text));
  }

  public void stream(CommandContext context, OutputFiles.Content content) {
    stream(context, file, content);
  }

  /** Writes to a file, or else to standard output. */
  public static void stream(
      CommandContext context, @Nullable Path file, OutputFiles.Content content) {
    if (file == null) {
      context.progress().close();
      print(context.console(), content);
      return;
    }
    try {
      context.files().write(file, out -> WatchedWriter.write(out, content));
    } catch (IOException e) {
      failed(file.toString(), e);
    }
  }

  /** Writes to standard output. */
  public static void print(Console console, OutputFiles.Content content) {
    try {
      WatchedWriter.write(console.out(), content);
    } catch (IOException e) {
      failed("standard output", e);
    }
  }

  /** A closed pipe ends the writing, and no more. */
  private static void failed(String target, IOException failure) {
    if (!isClosedPipe(failure)) {
      throw OutputFiles.unwritable(target, failure);
    }
  }

  /** A reader such as head closes the pipe once it has what it wants. */
  private static boolean isClosedPipe(IOException failure) {
    // Java gives no error code, and the message may be translated, so it is held against a real
    // one.
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      }
    } catch (IOException closed) {
      if (Objects.equals(closed.getMessage(), failure.getMessage())) {
        return true;
      }
    }
    return String.valueOf(failure.getMessage())
        .matches("(?i).*(broken pipe|pipe (is being closed|has been ended)).*");
  }
}
