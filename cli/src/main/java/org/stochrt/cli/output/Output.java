package org.stochrt.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.formats.output.AtomicFile;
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
    stream(context, out -> out.write(text));
  }

  public void stream(CommandContext context, AtomicFile.Content content) {
    if (file != null) {
      AtomicFile.write(file, content);
      return;
    }
    try {
      content.writeTo(context.console().out());
      context.console().out().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
