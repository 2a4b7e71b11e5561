package org.stochrt.cli.command;

import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.StyleOption;
import org.stochrt.engine.Settings;
import org.stochrt.report.data.DrawWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Draw response times of one task, by heavy traffic or by the analyzer named.",
    footer = "%nExample: stochrt sample examples/paper.yaml --task t3 --count 5")
final class SampleCommand extends TaskSetAction {
  @Option(
      names = "--count",
      paramLabel = "N",
      order = 1,
      description = "How many to draw. Default: 1000.")
  private long count = 1000;

  @Option(
      names = "--question",
      paramLabel = "WHICH",
      order = 2,
      description = "long-run (default) or worst-case.")
  private Question question = Question.LONG_RUN;

  @Mixin private final StyleOption format = new StyleOption();

  @Override
  int run(CommandContext context) {
    TaskSetSpec spec = input.read(context);
    Settings settings = settings(context);
    List<String> tasks =
        settings.tasks().isEmpty()
            ? spec.tasks().stream().map(TaskSpec::name).toList()
            : settings.tasks();
    if (tasks.size() != 1 || count < 1) {
      throw new InputException(
          "sample draws one or more response times of one task",
          "give --task once, and a --count above 0");
    }
    Unit unit = context.engine().inTicks(spec, settings).get(0).timebase().unit();
    context.engine().warnings(spec, settings).forEach(context.console()::warn);
    output.stream(
        context,
        out -> {
          DrawWriter writer =
              switch (format.style) {
                case TABLE -> DrawWriter.plain(out);
                case JSON -> DrawWriter.json(out, tasks.get(0), question, unit);
                case CSV -> DrawWriter.csv(out);
              };
          context.engine().sample(spec, tasks.get(0), question, count, settings, writer);
          writer.finish();
        });
    return Status.DONE;
  }
}
