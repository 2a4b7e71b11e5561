package org.stochrt.cli.output;

import java.util.stream.Collectors;
import org.stochrt.api.Feature;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.engine.Extensions;
import org.stochrt.formats.TaskSetFiles;
import org.stochrt.formats.output.SampleFiles;
import picocli.CommandLine.Option;

/** Prints a task set as a file. */
public final class TaskSetOutput {
  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      order = 79,
      description = "The format to write: yaml (default), simso, or a plug-in's.")
  private String name = "yaml";

  public Format format(CommandContext context) {
    Extensions extensions = context.engine().extensions();
    Format format = Place.of("--to").blame(() -> extensions.format(name));
    if (!format.canWrite()) {
      throw new InputException(
          Place.of("--to"),
          name + " files can only be read",
          "choose from "
              + extensions.formats().stream()
                  .filter(Format::canWrite)
                  .map(Format::name)
                  .collect(Collectors.joining(", ")));
    }
    return format;
  }

  public void write(CommandContext context, Output output, TaskSetSpec spec) {
    Format format = format(context);
    TaskSetSpec written =
        output
            .file()
            .filter(unused -> format.understands().contains(Feature.OBSERVATIONS))
            .map(file -> SampleFiles.beside(file, spec, context.files()))
            .orElse(spec);
    output.write(
        context, TaskSetFiles.write(written, format, output.folder(), context.console()::warn));
  }
}
