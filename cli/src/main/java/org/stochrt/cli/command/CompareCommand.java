package org.stochrt.cli.command;

import java.nio.file.Path;
import java.util.List;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.explain.Explanations;
import org.stochrt.report.text.ComparisonTable;
import picocli.CommandLine.Command;

@Command(
    description = "Run every analyzer that applies, or several policies, side by side.",
    footer = "%nExample: stochrt compare examples/paper.yaml --policy rate-monotonic --policy edf")
final class CompareCommand extends AnalysisAction {
  @Override
  List<Analysis> analyse(Path file, CommandContext context) {
    TaskSetSpec spec = input.readUnderOwnPolicy(file, context);
    return context.engine().comparePolicies(spec, input.policies(spec), settings(context));
  }

  @Override
  Shown show(Path file, List<Explanations> found, CommandContext context) {
    List<Analysis> analyses = found.stream().map(Explanations::analysis).toList();
    return new Shown(ComparisonTable.render(analyses, output.colour(context)), warnings(analyses));
  }
}
