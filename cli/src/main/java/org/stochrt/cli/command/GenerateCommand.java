package org.stochrt.cli.command;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Question;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.input.Probability;
import org.stochrt.cli.input.RecipeOptions;
import org.stochrt.cli.output.Output;
import org.stochrt.cli.output.TaskSetOutput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Print a seeded random task set.",
    footer =
        "%nExample: stochrt generate --tasks 10 --utilization 0.8 --periods automotive --seed 7")
final class GenerateCommand extends Action {
  @Option(
      names = "--tasks",
      paramLabel = "N",
      order = 1,
      description = "The number of tasks. Default: 10.")
  private int tasks = 10;

  @Option(
      names = "--utilization",
      paramLabel = "U",
      order = 2,
      description = "Their mean utilization. Default: 0.7.")
  private double utilization = 0.7;

  @Option(
      names = "--max-miss",
      paramLabel = "P",
      converter = Probability.class,
      order = 3,
      description = "A limit on the long-run miss ratio, for every task.")
  private @Nullable Double maxMiss;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 50,
      description = "Default: 1. With a sweep's other options, a seed in its CSV gives that set.")
  private long seed = 1;

  @Mixin private final RecipeOptions recipe = new RecipeOptions();
  @Mixin private final TaskSetOutput file = new TaskSetOutput();
  @Mixin private final Output output = new Output();

  @Override
  int run(CommandContext context) {
    TaskSetSpec spec = recipe.maker(context.engine()).make(tasks, utilization, seed);
    List<TaskSpec> limited =
        spec.tasks().stream()
            .map(
                task ->
                    maxMiss == null
                        ? task
                        : task.toBuilder().limit(Question.LONG_RUN, maxMiss).build())
            .toList();
    file.write(context, output, spec.toBuilder().tasks(limited).build());
    return Status.DONE;
  }
}
