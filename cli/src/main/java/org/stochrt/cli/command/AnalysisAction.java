package org.stochrt.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.AnalysisStyleOption;
import org.stochrt.cli.output.HtmlOption;
import org.stochrt.cli.output.Provenance;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.explain.Explanations;
import org.stochrt.report.data.AnalysisCsv;
import org.stochrt.report.data.AnalysisJson;
import org.stochrt.report.data.Json;
import org.stochrt.report.data.JunitReport;
import org.stochrt.report.html.AnalysisPage;
import org.stochrt.report.text.Text;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that analyses one file or several, and writes what it finds in any style. */
abstract class AnalysisAction extends TaskSetAction {
  @Parameters(
      index = "1..*",
      paramLabel = "FILE",
      description = "Further files. JSON then has one document on each line.")
  private List<Path> more = new ArrayList<>();

  @Mixin private final AnalysisStyleOption format = new AnalysisStyleOption();
  @Mixin private final HtmlOption html = new HtmlOption();

  /** What is shown of some analyses as a table, and the warnings that go with it. */
  record Shown(String table, List<String> warnings) {}

  /** Returns a file's analysis under each policy. */
  abstract List<Analysis> analyse(Path file, CommandContext context);

  abstract Shown show(Path file, List<Explanations> found, CommandContext context);

  @Override
  int run(CommandContext context) {
    List<Path> files = Stream.concat(Stream.of(input.file()), more.stream()).toList();
    if (!more.isEmpty() && html.outputs().findAny().isPresent()) {
      throw new InputException(
          "a page or its figures are of one file",
          "give one file, or use sweep --sets-from for many");
    }
    files.forEach(context.files()::protect);
    var text = new StringBuilder();
    Map<String, List<Analysis>> all = new LinkedHashMap<>();
    int status = Status.DONE;
    List<Explanations> explained = List.of();
    List<String> warnings = new ArrayList<>();
    for (Path file : files) {
      try {
        List<Analysis> analyses = analyse(file, context);
        explained =
            analyses.stream()
                .map(one -> new Explanations(context.engine(), one, settings(context)))
                .toList();
        Shown shown =
            format.style == AnalysisStyleOption.Style.TABLE
                ? show(file, explained, context)
                : new Shown("", warnings(analyses));
        shown.warnings.forEach(
            clause -> warnings.add(more.isEmpty() ? clause : file + ": " + clause));
        switch (format.style) {
          case TABLE ->
              text.append(
                      more.isEmpty()
                          ? ""
                          : (text.isEmpty() ? "" : "\n") + Text.wrap("", file + ":"))
                  .append(shown.table);
          case JSON -> {
            Json.Fields json =
                Provenance.addTo(
                    AnalysisJson.comparison(analyses), command(), context.engine().extensions());
            text.append(
                more.isEmpty() ? Json.text(json) : Json.line(json.put("file", file.toString())));
          }
          case CSV, JUNIT -> all.put(file.toString(), analyses);
        }
        status = Math.max(status, Status.of(analyses, context.console()));
      } catch (InputException e) {
        if (more.isEmpty()) {
          throw e;
        }
        String message = String.valueOf(e.getMessage());
        context
            .console()
            .error(message.startsWith(file.toString()) ? message : file + ": " + message);
        status = Math.max(status, Status.BAD_INPUT);
      }
    }
    if (!all.isEmpty()) {
      text.append(
          format.style == AnalysisStyleOption.Style.CSV
              ? AnalysisCsv.of(all, !more.isEmpty())
              : JunitReport.of(
                  all.values().stream().flatMap(List::stream).toList(), context.console()::warn));
    }
    if (!text.isEmpty()) {
      output.write(context, text.toString());
    }
    warnings.forEach(context.console()::warn);
    List<Explanations> last = explained;
    html.write(context, () -> AnalysisPage.of(last));
    return status;
  }

  static List<String> warnings(List<Analysis> analyses) {
    return analyses.stream().flatMap(analysis -> analysis.warnings().stream()).distinct().toList();
  }
}
