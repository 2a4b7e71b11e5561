package org.stochrt.cli.command;

import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.Output;
import org.stochrt.cli.output.StyleOption;
import org.stochrt.engine.Extensions;
import org.stochrt.report.data.ExtensionData;
import org.stochrt.report.text.ExtensionList;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description =
        "List the installed analyzers, policies, distributions and formats, with their options.")
final class ListCommand extends Action {
  @Mixin private final StyleOption format = new StyleOption();
  @Mixin private final Output output = new Output();

  @Override
  int run(CommandContext context) {
    Extensions extensions = context.engine().extensions();
    output.write(
        context,
        switch (format.style) {
          case TABLE -> ExtensionList.render(extensions, output.colour(context));
          case JSON -> ExtensionData.json(extensions);
          case CSV -> ExtensionData.csv(extensions);
        });
    return Status.DONE;
  }
}
