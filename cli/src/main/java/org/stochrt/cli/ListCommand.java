package org.stochrt.cli;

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
  int run(Context context) {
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
