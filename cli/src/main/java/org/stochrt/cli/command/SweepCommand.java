package org.stochrt.cli.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.input.FolderSets;
import org.stochrt.cli.input.SweepOptions;
import org.stochrt.cli.output.HtmlOption;
import org.stochrt.cli.output.Output;
import org.stochrt.cli.output.OutputFile;
import org.stochrt.cli.output.Provenance;
import org.stochrt.cli.output.SweepLog;
import org.stochrt.cli.output.SweepTally;
import org.stochrt.engine.Extensions;
import org.stochrt.engine.experiment.Sweep;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Analyse many task sets, random or your own, and stream a row of CSV for each result.",
    footer = {
      "%nThe default analyzers are heavy-traffic and carry-in, and the automatic choice where those"
          + " do not apply. At normal effort, each may spend about 0.05 s on a set.",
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
    Extensions extensions = context.engine().extensions();
    for (Path output : Stream.concat(Stream.ofNullable(file), html.outputs()).toList()) {
      if (options
          .folder()
          .filter(
              folder ->
                  output
                      .toAbsolutePath()
                      .normalize()
                      .startsWith(folder.toAbsolutePath().normalize()))
          .isPresent()) {
        throw new InputException(
            Place.of(output.toString()),
            "this output would lie among the task sets",
            "put it outside the folder of --sets-from");
      }
    }
    Sweep sweep = options.sweep(context, folder -> new FolderSets(folder, extensions.formats()));
    sweep.check(context.engine()).forEach(context.console()::warn);
    var tally = new SweepTally(options.maxMiss());
    var log = new SweepLog(sweep, options.shard(), tally);
    if (file == null) {
      Output.stream(context, null, out -> log.writeTo(context, out));
    } else {
      Path beside = file.resolveSibling(file.getFileName() + ".run.json");
      boolean regular = !Files.exists(file) || Files.isRegularFile(file);
      log.resume(
          context,
          file,
          () -> {
            if (regular) {
              context.files().claim(beside);
              context
                  .files()
                  .writeOrRefuse(
                      beside,
                      out ->
                          out.write(
                              Provenance.text(
                                  Provenance.arguments(command()), command(), extensions)));
              context.files().commit();
            }
          });
    }
    // A closed pipe ends the sweep, and a page of its start would pass for the whole.
    if (log.isComplete()) {
      html.write(context, () -> tally.page(sweep));
    }
    return tally.conclude(context.console());
  }
}
