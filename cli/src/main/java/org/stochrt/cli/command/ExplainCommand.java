package org.stochrt.cli.command;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.input.Input;
import org.stochrt.cli.output.HtmlOption;
import org.stochrt.cli.output.Output;
import org.stochrt.engine.Settings;
import org.stochrt.engine.explain.History;
import org.stochrt.formats.input.InputFile;
import org.stochrt.report.data.HistoryJson;
import org.stochrt.report.data.Json;
import org.stochrt.report.data.ScheduleWriter;
import org.stochrt.report.html.HistoryPage;
import org.stochrt.report.text.HistoryTables;
import org.stochrt.report.text.Screen;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Say what happened in a recording or in one simulated run, and where the time of the worst"
            + " misses went.",
    footer = "%nExample: stochrt explain examples/linux/robot.txt.gz --html misses.html")
final class ExplainCommand extends Action {
  enum Style {
    TABLE,
    JSON,
    TRACE
  }

  @Mixin private final Input input = new Input();
  @Mixin private final RunHistory run = new RunHistory();
  @Mixin private final Output output = new Output();
  @Mixin private final HtmlOption html = new HtmlOption();

  @Option(
      names = "--format",
      paramLabel = "STYLE",
      order = 80,
      description = "table (default), json, or trace for the whole run in Perfetto.")
  private Style style = Style.TABLE;

  @Override
  int run(CommandContext context) {
    InputFile file = input.open(context);
    History history = run.of(file, input, context).explained();
    List<String> warnings = context.engine().warnings(file.spec(), Settings.DEFAULT);
    var screen =
        new Screen(
            isVerbose() || style != Style.TABLE,
            4,
            again(input.file(), "analyze") + ", for a verdict on further runs");
    warnings.forEach(file.spec().doubts().isEmpty() ? screen::detail : screen::warning);
    switch (style) {
      case TABLE ->
          output.write(
              context,
              HistoryTables.render(file.spec().name(), history, isVerbose(), output.colour(context))
                  + screen.render());
      case JSON -> output.write(context, Json.text(HistoryJson.of(history, warnings)));
      case TRACE ->
          output.stream(
              context,
              out -> {
                Set<String> tasks =
                    file.spec().tasks().stream().map(TaskSpec::name).collect(Collectors.toSet());
                ScheduleWriter writer = ScheduleWriter.trace(out, history.cores());
                history
                    .source()
                    .jobs(
                        Long.MAX_VALUE,
                        job -> {
                          if (tasks.contains(job.arrival().task().name())) {
                            writer.accept(job);
                          }
                        });
                writer.finish();
              });
    }
    screen.warnings().forEach(context.console()::warn);
    html.write(context, () -> HistoryPage.of(file.spec().name(), history, warnings));
    return Status.DONE;
  }
}
