package org.stochrt.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.explain.Explanations;
import org.stochrt.report.text.AnalysisTable;
import org.stochrt.report.text.Screen;
import picocli.CommandLine.Command;

@Command(
    description = "Give the best available answer for each task, and say whether its limits hold.",
    footer = "%nExample: stochrt analyze examples/paper.yaml --task t3 --format json")
final class AnalyzeCommand extends AnalysisAction {
  @Override
  List<Analysis> analyse(Path file, CommandContext context) {
    return List.of(context.engine().analyze(input.read(file, context), settings(context)));
  }

  @Override
  Shown show(Path file, List<Explanations> found, CommandContext context) {
    Analysis analysis = found.get(0).analysis();
    var table = new AnalysisTable(analysis, isVerbose());
    var screen = new Screen(isVerbose(), table.headings(), next(file, analysis));
    return new Shown(
        table.render(screen, found.get(0).causesOfBrokenLimits(), output.colour(context)),
        screen.warnings());
  }

  private String next(Path file, Analysis analysis) {
    Set<Verdict> verdicts =
        Stream.concat(
                analysis.tasks().stream().map(TaskAnalysis::verdict),
                analysis.chains().stream().map(ObjectiveAnalysis::verdict))
            .collect(Collectors.toSet());
    if (verdicts.contains(Verdict.VIOLATED)
        || verdicts.contains(Verdict.LIKELY_VIOLATED)
        || (input.isRecording() && verdicts.contains(Verdict.UNKNOWN))) {
      return again(file, "explain") + ", for the worst misses";
    }
    if (verdicts.contains(Verdict.UNKNOWN)) {
      return again(file, "compare") + ", for what each analyzer finds";
    }
    return verdicts.equals(Set.of(Verdict.NO_LIMIT))
        ? again(file, "analyze") + " --max-miss P, for a verdict"
        : again(file, "headroom") + ", for the margin";
  }
}
