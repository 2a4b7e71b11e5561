package org.stochrt.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.AnalysisStyleOption;
import org.stochrt.cli.output.TaskSetOutput;
import org.stochrt.engine.Assignment;
import org.stochrt.engine.Contradiction;
import org.stochrt.report.data.AnalysisCsv;
import org.stochrt.report.data.AnalysisJson;
import org.stochrt.report.data.Json;
import org.stochrt.report.data.JunitReport;
import org.stochrt.report.text.AnalysisTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Find fixed priorities under which every limit holds, and print the task set with them.",
    footer = "%nExample: stochrt assign examples/priorities.yaml")
final class AssignCommand extends TaskSetAction {
  @Mixin private final TaskSetOutput file = new TaskSetOutput();

  @Option(
      names = "--format",
      paramLabel = "STYLE",
      order = 80,
      description =
          "Print the analysis under that order, as table, json, csv or junit, in place of the"
              + " file.")
  private AnalysisStyleOption.@Nullable Style style;

  @Override
  int run(CommandContext context) {
    TaskSetSpec spec = input.read(context);
    var unused = file.format(context);
    Assignment assignment = context.engine().assign(spec, settings(context));
    if (style == null) {
      file.write(context, output, assignment.taskSet());
    } else {
      output.write(
          context,
          switch (style) {
            case TABLE -> AnalysisTable.render(assignment.analysis(), output.colour(context));
            case JSON -> Json.text(AnalysisJson.assignment(assignment));
            case CSV -> AnalysisCsv.of(Map.of("", List.of(assignment.analysis())), false);
            case JUNIT -> JunitReport.of(List.of(assignment.analysis()), context.console()::warn);
          });
    }
    if (!assignment.taskSet().policy().name().equals(spec.policy().name())) {
      context.console().warn("the policy " + spec.policy() + " is replaced by fixed-priority");
    }
    List<Contradiction> inTrials = new ArrayList<>(assignment.contradictions());
    inTrials.removeAll(assignment.analysis().contradictions());
    int status =
        Math.max(
            Status.conclude(List.of(assignment.analysis()), context.console()),
            Status.contradicted(inTrials, context.console()));
    context
        .console()
        .say(
            outcome(assignment)
                + assignment.taskSet().tasks().stream()
                    .map(TaskSpec::name)
                    .collect(Collectors.joining(", ", ", highest first: ", ".")));
    assignment
        .blocker()
        .map(task -> task.task().name() + ": " + task.verdictReason())
        .or(
            () ->
                assignment
                    .blockingChain()
                    .map(chain -> "the chain " + chain.objective() + ": " + chain.verdictReason()))
        .ifPresent(blocker -> context.console().say("It is blocked by " + blocker + "."));
    return status;
  }

  private static String outcome(Assignment assignment) {
    if (!assignment.contradictions().isEmpty()) {
      return "Results contradict each other, so no order can be relied on. The best order found";
    }
    return switch (assignment.outcome()) {
      case FOUND -> "Every limit holds under this order";
      case NOT_FOUND ->
          "The search could not meet every limit, nor prove that impossible. The best order found";
      case TEST_ADMITS_NONE ->
          "No order exists that this test accepts; a sharper analyzer might accept one. The best"
              + " order found";
      case NONE_EXISTS -> "No order exists that meets every limit. The best order found";
    };
  }
}
