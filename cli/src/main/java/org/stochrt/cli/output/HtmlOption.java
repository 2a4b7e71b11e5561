package org.stochrt.cli.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.formats.output.OutputFiles;
import org.stochrt.report.html.Figure;
import org.stochrt.report.html.Page;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --html} and {@code --figures} of the commands that have a page. */
public final class HtmlOption {
  @Option(
      names = "--html",
      paramLabel = "FILE",
      converter = OutputFile.class,
      order = 82,
      description = "Also write a page with charts, which needs no network.")
  private @Nullable Path file;

  @Option(
      names = "--figures",
      paramLabel = "FOLDER",
      order = 83,
      description = "Also write each chart as an SVG for print, beside a CSV of its points.")
  private @Nullable Path figures;

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  /** Returns the file and the folder that were asked for. */
  public Stream<Path> outputs() {
    return Stream.concat(Stream.ofNullable(file), Stream.ofNullable(figures));
  }

  /** Builds the page, and writes what was asked for. */
  public void write(CommandContext context, Supplier<Page> source) {
    if (file == null && figures == null) {
      return;
    }
    CommandSpec spec = requireNonNull(command);
    List<String> arguments = Provenance.arguments(spec);
    Page page = source.get();
    if (file != null) {
      String html = page.html(arguments);
      Output.stream(context, file, out -> out.write(html));
    }
    if (figures != null) {
      try {
        Files.createDirectories(figures);
      } catch (IOException e) {
        throw OutputFiles.unwritable(figures.toString(), e);
      }
      for (Figure figure : page.figures()) {
        write(context, figures.resolve(figure.name() + ".svg"), figure.svg());
        write(context, figures.resolve(figure.name() + ".csv"), figure.csv());
      }
      write(
          context,
          figures.resolve("run.json"),
          Provenance.text(arguments, spec, context.engine().extensions()));
    }
  }

  private static void write(CommandContext context, Path target, String text) {
    context.files().claim(target);
    context.files().writeOrRefuse(target, out -> out.write(text));
  }
}
