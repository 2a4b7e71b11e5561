package org.stochrt.cli.command;

import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.input.SeedOptions;
import org.stochrt.cli.output.HtmlOption;
import org.stochrt.cli.output.Output;
import org.stochrt.engine.experiment.PaperExperiment;
import org.stochrt.report.paper.Reproduction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Repeat the experiments of the heavy-traffic paper, beside the exact results.",
    footer = "%nExample: stochrt paper --html paper.html")
final class PaperCommand extends Action {
  enum Style {
    TABLE,
    JSON
  }

  @Option(
      names = "--format",
      paramLabel = "STYLE",
      order = 80,
      description = "table (default) or json.")
  private Style style = Style.TABLE;

  @Mixin private final SeedOptions seed = new SeedOptions();
  @Mixin private final Output output = new Output();
  @Mixin private final HtmlOption html = new HtmlOption();

  @Override
  int run(CommandContext context) {
    var paper = new Reproduction(new PaperExperiment(context.engine(), seed.settings(context)));
    html.write(context, paper::page);
    output.write(context, style == Style.JSON ? paper.json() : paper.table(output.colour(context)));
    return Status.DONE;
  }
}
