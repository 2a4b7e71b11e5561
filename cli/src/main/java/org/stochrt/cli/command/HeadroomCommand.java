package org.stochrt.cli.command;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.StyleOption;
import org.stochrt.engine.Headroom;
import org.stochrt.report.data.HeadroomData;
import org.stochrt.report.text.HeadroomTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Find the factor by which execution times may grow before a limit breaks.",
    footer = {
      "%n--task chooses whose own factors are shown; every limit counts either way.",
      "%nExample: stochrt headroom examples/measured/pipeline.yaml"
    })
final class HeadroomCommand extends TaskSetAction {
  @Mixin private final StyleOption format = new StyleOption();

  @Option(
      names = "--processor",
      paramLabel = "NAME",
      order = 24,
      description = "Let only the work on this processor grow, or the frames of this bus.")
  private @Nullable String processor;

  @Override
  int run(CommandContext context) {
    TaskSetSpec set = input.read(context);
    Headroom headroom =
        processor == null
            ? context.engine().headroom(set, settings(context))
            : context.engine().headroom(set, processor, settings(context));
    output.write(
        context,
        switch (format.style) {
          case TABLE ->
              HeadroomTable.render(
                  headroom, Optional.ofNullable(processor), output.colour(context));
          case JSON -> HeadroomData.json(headroom);
          case CSV -> HeadroomData.csv(headroom);
        });
    Stream.concat(
            headroom.warnings().stream(),
            headroom.contradictions().stream().map(found -> found.task() + ": " + found.reason()))
        .distinct()
        .forEach(context.console()::warn);
    boolean holds = headroom.isStabilityOnly() || headroom.overall().factor() >= 1;
    return Status.checked(headroom.spec(), holds && headroom.contradictions().isEmpty());
  }
}
