package org.stochrt.cli.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.input.SweepOptions;
import org.stochrt.cli.output.HtmlOption;
import org.stochrt.cli.output.Output;
import org.stochrt.cli.output.OutputFile;
import org.stochrt.cli.output.SweepLog;
import org.stochrt.cli.output.SweepTally;
import org.stochrt.engine.experiment.Sweep;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Analyse a grid of random task sets, and stream a row of CSV for each result.",
    footer = {
      "%nThe default analyzers are heavy-traffic and carry-in. At normal effort, each may spend"
          + " about 0.05 s on a set.",
      "%nExample: stochrt sweep --utilization 0.5:0.9:0.1 --tasks 5,10 --sets 20 --output sweep.csv"
    })
final class SweepCommand extends Action {

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      converter = OutputFile.class,
      order = 81,
      description =
          "Write to this file. If it holds the start of the same sweep, go on from there.")
  private @Nullable Path file;

  @Mixin private final SweepOptions options = new SweepOptions();
  @Mixin private final HtmlOption html = new HtmlOption();

  @Override
  int run(CommandContext context) {
    Sweep sweep = options.sweep(context);
    var tally = new SweepTally(options.maxMiss());
    var log = new SweepLog(sweep, options.shard(), tally);
    if (file == null) {
      Output.stream(context, null, out -> log.writeTo(context, out));
    } else {
      log.resume(context, file);
    }
    // A closed pipe ends the sweep, and a page of its start would pass for the whole.
    if (log.isComplete()) {
      html.write(context, () -> tally.page(sweep));
    }
    return tally.conclude(context.console());
  }
}
