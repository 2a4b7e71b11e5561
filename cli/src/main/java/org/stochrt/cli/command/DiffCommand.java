package org.stochrt.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Unit;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.input.Input;
import org.stochrt.cli.output.Output;
import org.stochrt.engine.Settings;
import org.stochrt.engine.explain.History;
import org.stochrt.engine.explain.TaskChange;
import org.stochrt.formats.input.InputFile;
import org.stochrt.report.data.HistoryJson;
import org.stochrt.report.data.Json;
import org.stochrt.report.text.HistoryTables;
import org.stochrt.report.text.Screen;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Put two recordings side by side, and fail if a task has regressed.",
    footer = "%nExample: stochrt diff old.txt.gz new.txt.gz --max-miss 0.01")
final class DiffCommand extends Action {
  enum Style {
    TABLE,
    JSON
  }

  @Mixin private final Input input = new Input();
  @Mixin private final RunHistory run = new RunHistory();
  @Mixin private final Output output = new Output();

  @Parameters(
      index = "1",
      paramLabel = "NEW",
      description = "The later recording, to hold against FILE.")
  private Path later = Path.of("");

  @Option(
      names = "--tolerance",
      paramLabel = "SHARE",
      order = 1,
      description = "By how much the work or the misses may grow, as 0.1 or 10%% (default).")
  private String tolerance = "10%";

  @Option(
      names = "--format",
      paramLabel = "STYLE",
      order = 80,
      description = "table (default) or json.")
  private Style style = Style.TABLE;

  @Override
  int run(CommandContext context) {
    if (!tolerance.matches("(\\d{1,9}(\\.\\d*)?|\\.\\d+)%?")) {
      throw new InputException(
          Place.of("--tolerance"), "'" + tolerance + "' is no share", "write it as 0.1 or 10%");
    }
    double share =
        Double.parseDouble(tolerance.replace("%", "")) / (tolerance.endsWith("%") ? 100 : 1);
    List<String> warnings = new ArrayList<>();
    History before = follow(input.open(context), warnings, context);
    History after = follow(input.open(later, context), warnings, context);
    Unit unit = after.timebase().unit();
    if (before.timebase().unit() != unit) {
      throw new InputException("the two files count in different units", "give --unit");
    }
    List<TaskChange> changes = TaskChange.between(before, after, share);
    Optional<TaskChange> regressed = changes.stream().filter(TaskChange::hasRegressed).findFirst();
    var screen =
        new Screen(
            isVerbose() || style != Style.TABLE,
            2,
            regressed
                .map(first -> "stochrt explain " + later + ", for where the time went")
                .orElse(""));
    warnings.forEach(screen::detail);
    output.write(
        context,
        style == Style.JSON
            ? Json.text(HistoryJson.of(changes, unit, warnings))
            : HistoryTables.render(changes, unit, output.colour(context)) + screen.render());
    screen.warnings().forEach(context.console()::warn);
    return regressed.isPresent() ? Status.NOT_MET : Status.DONE;
  }

  private History follow(InputFile file, List<String> warnings, CommandContext context) {
    context
        .engine()
        .warnings(file.spec(), Settings.DEFAULT)
        .forEach(clause -> warnings.add(file.spec().name() + ": " + clause));
    return run.of(file, input, context);
  }
}
