package org.stochrt.cli.command;

import java.util.List;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.input.Input;
import org.stochrt.cli.output.Output;
import org.stochrt.cli.output.TaskSetOutput;
import org.stochrt.engine.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description =
        "Print any supported input as a task-set file, with each assumption as a comment.",
    footer = "%nExample: stochrt convert examples/paper.yaml --to simso")
final class ConvertCommand extends Action {
  @Mixin private final Input input = new Input();
  @Mixin private final TaskSetOutput file = new TaskSetOutput();
  @Mixin private final Output output = new Output();

  @Override
  int run(CommandContext context) {
    TaskSetSpec spec = input.read(context);
    // This also checks the task set, so that no file is written which could not be analysed.
    List<String> warnings = context.engine().warnings(spec, Settings.DEFAULT);
    file.write(context, output, spec);
    warnings.forEach(context.console()::warn);
    return Status.DONE;
  }
}
