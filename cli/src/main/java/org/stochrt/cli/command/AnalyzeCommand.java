package org.stochrt.cli.command;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.AnalysisStyleOption;
import org.stochrt.cli.output.HtmlOption;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.explain.Explanations;
import org.stochrt.report.data.AnalysisCsv;
import org.stochrt.report.data.AnalysisJson;
import org.stochrt.report.data.Json;
import org.stochrt.report.data.JunitReport;
import org.stochrt.report.html.AnalysisPage;
import org.stochrt.report.text.AnalysisTable;
import org.stochrt.report.text.Screen;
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
    var table = new AnalysisTable(analysis, isVerbose());
    var screen = new Screen(isVerbose(), table.headings(), next(analysis));
    output.write(
        context,
        switch (format.style) {
          case TABLE ->
              table.render(screen, explanations.causesOfBrokenLimits(), output.colour(context));
          case JSON -> Json.text(AnalysisJson.of(analysis));
          case CSV -> AnalysisCsv.of(List.of(analysis));
          case JUNIT -> JunitReport.of(List.of(analysis), context.console()::warn);
        });
    (format.style == AnalysisStyleOption.Style.TABLE ? screen.warnings() : analysis.warnings())
        .forEach(context.console()::warn);
    int status = Status.of(List.of(analysis), context.console());
    html.write(context, () -> AnalysisPage.of(List.of(explanations)));
    return status;
  }

  private String next(Analysis analysis) {
    Set<Verdict> verdicts =
        Stream.concat(
                analysis.tasks().stream().map(TaskAnalysis::verdict),
                analysis.chains().stream().map(ObjectiveAnalysis::verdict))
            .collect(Collectors.toSet());
    if (verdicts.contains(Verdict.VIOLATED)
        || verdicts.contains(Verdict.LIKELY_VIOLATED)
        || (input.isRecording() && verdicts.contains(Verdict.UNKNOWN))) {
      return again("explain") + ", for the worst misses";
    }
    if (verdicts.contains(Verdict.UNKNOWN)) {
      return again("compare") + ", for what each analyzer finds";
    }
    return verdicts.equals(Set.of(Verdict.NO_LIMIT))
        ? again("analyze") + " --max-miss P, for a verdict"
        : again("headroom") + ", for the margin";
  }
}
