package org.stochrt.cli.output;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stochrt.cli.console.CommandContext;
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
  public void write(CommandContext context, Supplier<Page> page) {
    if (file != null) {
      List<String> arguments =
          Objects.requireNonNull(command).root().commandLine().getParseResult().originalArgs();
      String html = page.get().html(arguments);
      Output.stream(context, file, out -> out.write(html));
    }
  }
}
