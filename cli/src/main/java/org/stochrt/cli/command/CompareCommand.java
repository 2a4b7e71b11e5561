package org.stochrt.cli.command;

import java.util.List;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.AnalysisStyleOption;
import org.stochrt.cli.output.HtmlOption;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.explain.Explanations;
import org.stochrt.report.data.AnalysisCsv;
import org.stochrt.report.data.AnalysisJson;
import org.stochrt.report.data.Json;
import org.stochrt.report.data.JunitReport;
import org.stochrt.report.html.AnalysisPage;
import org.stochrt.report.text.ComparisonTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Run every analyzer that applies, or several policies, side by side.",
    footer = "%nExample: stochrt compare examples/paper.yaml --policy rate-monotonic --policy edf")
final class CompareCommand extends TaskSetAction {
  @Mixin private final AnalysisStyleOption format = new AnalysisStyleOption();
  @Mixin private final HtmlOption html = new HtmlOption();

  @Override
  int run(CommandContext context) {
    TaskSetSpec spec = input.readUnderOwnPolicy(context);
    List<Analysis> analyses =
        context.engine().comparePolicies(spec, input.policies(spec), settings(context));
    output.write(
        context,
        switch (format.style) {
          case TABLE -> ComparisonTable.render(analyses, output.colour(context));
          case JSON -> Json.text(AnalysisJson.comparison(analyses));
          case CSV -> AnalysisCsv.of(analyses);
          case JUNIT -> JunitReport.of(analyses, context.console()::warn);
        });
    int status = Status.conclude(analyses, context.console());
    html.write(
        context,
        () ->
            AnalysisPage.of(
                analyses.stream()
                    .map(one -> new Explanations(context.engine(), one, settings(context)))
                    .toList()));
    return status;
  }
}
