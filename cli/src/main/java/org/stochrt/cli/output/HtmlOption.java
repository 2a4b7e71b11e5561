package org.stochrt.cli.output;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stochrt.formats.output.AtomicFile;
import org.stochrt.report.html.Page;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --html} of the commands that have a page. */
public final class HtmlOption {
  @Option(
      names = "--html",
      paramLabel = "FILE",
      converter = OutputFile.class,
      order = 82,
      description = "Also write a page with charts, which needs no network.")
  private @Nullable Path file;

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  /** Builds and writes the page, if it was asked for. */
  public void write(Supplier<Page> page) {
    if (file != null) {
      List<String> arguments =
          Objects.requireNonNull(command).root().commandLine().getParseResult().originalArgs();
      AtomicFile.write(file, page.get().html(arguments));
    }
  }
}
