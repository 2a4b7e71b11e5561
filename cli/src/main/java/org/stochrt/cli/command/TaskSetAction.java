package org.stochrt.cli.command;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.spec.Dependence;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.input.Input;
import org.stochrt.cli.input.RunOptions;
import org.stochrt.cli.output.Output;
import org.stochrt.engine.Settings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that analyses the task set in a file. */
abstract class TaskSetAction extends Action {
  @Mixin final Input input = new Input();
  @Mixin final Output output = new Output();
  @Mixin private final RunOptions run = new RunOptions();

  @Option(
      names = "--task",
      paramLabel = "NAME",
      order = 11,
      description = "Answer for this task only; the others still run. Repeatable.")
  private List<String> tasks = new ArrayList<>();

  @Option(
      names = "--dependence",
      paramLabel = "MODEL",
      order = 13,
      description = "How the order of every trace is modelled: auto (default), markov or none.")
  private @Nullable Dependence dependence;

  Settings settings(CommandContext context) {
    Settings settings =
        input.inUnit(run.settings(context)).withTasks(tasks.stream().map(input::spelt).toList());
    return dependence == null ? settings : settings.withDependence(dependence);
  }
}
