package org.stochrt.cli.command;

import java.util.List;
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
import org.stochrt.report.text.AnalysisTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Give the best available answer for each task, and say whether its limits hold.",
    footer = "%nExample: stochrt analyze examples/paper.yaml --task t3 --format json")
final class AnalyzeCommand extends TaskSetAction {
  @Mixin private final AnalysisStyleOption format = new AnalysisStyleOption();
  @Mixin private final HtmlOption html = new HtmlOption();

  @Override
  int run(CommandContext context) {
    Analysis analysis = context.engine().analyze(input.read(context), settings(context));
    var explanations = new Explanations(context.engine(), analysis, settings(context));
    output.write(
        context,
        switch (format.style) {
          case TABLE ->
              AnalysisTable.render(
                  analysis,
                  explanations.causesOfBrokenLimits(),
                  output.colour(context),
                  isVerbose());
          case JSON -> Json.text(AnalysisJson.of(analysis));
          case CSV -> AnalysisCsv.of(List.of(analysis));
          case JUNIT -> JunitReport.of(List.of(analysis), context.console()::warn);
        });
    int status = Status.conclude(List.of(analysis), context.console());
    html.write(context, () -> AnalysisPage.of(List.of(explanations)));
    return status;
  }
}
