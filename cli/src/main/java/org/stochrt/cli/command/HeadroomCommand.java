package org.stochrt.cli.command;

import java.util.stream.Stream;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.StyleOption;
import org.stochrt.engine.Headroom;
import org.stochrt.report.data.HeadroomData;
import org.stochrt.report.text.HeadroomTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Find the factor by which execution times may grow before a limit breaks.",
    footer = {
      "%n--task chooses whose own factors are shown; every limit counts either way.",
      "%nExample: stochrt headroom examples/measured/pipeline.yaml"
    })
final class HeadroomCommand extends TaskSetAction {
  @Mixin private final StyleOption format = new StyleOption();

  @Override
  int run(CommandContext context) {
    Headroom headroom = context.engine().headroom(input.read(context), settings(context));
    output.write(
        context,
        switch (format.style) {
          case TABLE -> HeadroomTable.render(headroom, output.colour(context));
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
