package org.stochrt.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stochrt.formats.output.AtomicFile;
import picocli.CommandLine.Option;

/** Where a command's result goes. */
final class Output {
  enum Style {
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

  boolean colour(Context context) {
    return file == null && context.console().colour();
  }

  /** Returns the folder that the result will be in, unless it goes to standard output. */
  Optional<Path> folder() {
    return Optional.ofNullable(file).map(path -> path.toAbsolutePath().getParent());
  }

  void write(Context context, String text) {
    context.progress().close();
    stream(context, out -> out.write(text));
  }

  void stream(Context context, AtomicFile.Content content) {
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
