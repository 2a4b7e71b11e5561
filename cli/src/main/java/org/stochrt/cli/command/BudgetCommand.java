package org.stochrt.cli.command;

import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.StyleOption;
import org.stochrt.engine.BudgetPlan;
import org.stochrt.report.data.BudgetData;
import org.stochrt.report.text.BudgetTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Find the smallest budget with which each reserved task meets its limits.",
    footer = {
      "%n--task chooses whose budgets are searched; the others keep theirs.",
      "%nExample: stochrt budget examples/reserved.yaml"
    })
final class BudgetCommand extends TaskSetAction {
  @Mixin private final StyleOption format = new StyleOption();

  @Override
  int run(CommandContext context) {
    TaskSetSpec spec = input.read(context);
    BudgetPlan plan = context.engine().budget(spec, settings(context));
    output.write(
        context,
        switch (format.style) {
          case TABLE -> BudgetTable.render(plan, output.colour(context));
          case JSON -> BudgetData.json(plan);
          case CSV -> BudgetData.csv(plan);
        });
    plan.warnings().forEach(context.console()::warn);
    boolean holds =
        plan.holdsAsStated()
            && plan.failing().isEmpty()
            && plan.tasks().stream().allMatch(task -> task.budget().isPresent());
    return Math.max(
        Status.contradicted(plan.contradictions(), context.console()), Status.checked(spec, holds));
  }
}
