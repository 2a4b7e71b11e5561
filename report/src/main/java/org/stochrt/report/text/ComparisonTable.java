package org.stochrt.report.text;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.ResponseTime;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;

/** The tables of {@code compare}: tasks by analyzers, or tasks by policies. */
public final class ComparisonTable {
  private ComparisonTable() {}

  /** Returns the analyzers side by side for one analysis, or the policies for several. */
  public static String render(List<Analysis> analyses, boolean colour) {
    return analyses.size() == 1 ? analyzers(analyses.get(0), colour) : policies(analyses, colour);
  }

  private static String analyzers(Analysis analysis, boolean colour) {
    var out = new StringBuilder(Text.wrap("", Phrases.heading(analysis)));
    for (Question question : Question.values()) {
      List<String> labels =
          analysis.tasks().stream()
              .flatMap(task -> task.findings().stream())
              .filter(found -> found.result().question() == question)
              .sorted(
                  Comparator.comparing((Finding found) -> found.result().isReplay())
                      .thenComparing(found -> !found.isPrediction())
                      .thenComparing(found -> found.result().guarantee())
                      .thenComparing(Finding::label))
              .map(Finding::label)
              .distinct()
              .toList();
      if (!labels.isEmpty()) {
        var grid = new Table(Stream.concat(Stream.of("task"), labels.stream()).toList());
        for (TaskAnalysis task : analysis.tasks()) {
          grid.add(
              Stream.concat(
                      Stream.of(task.task().name()),
                      labels.stream().map(label -> cell(task, question, label)))
                  .toArray(String[]::new));
        }
        out.append(title(question, colour)).append(TextTable.render(grid, colour));
      }
    }
    var skipped = new Footnotes();
    analysis
        .tasks()
        .forEach(
            task ->
                Phrases.skips(task.skipped())
                    .forEach(line -> skipped.about(task.task().name(), "skipped " + line)));
    out.append(new ObjectiveTables(analysis).byAnalyzer(skipped, colour));
    var notes = new Footnotes();
    notes.verdicts(analysis, analysis.tasks().size() <= 6);
    analysis
        .tasks()
        .forEach(
            task ->
                PredictionNotes.of(task)
                    .forEach(clause -> notes.about(task.task().name(), clause)));
    agreement(List.of(analysis), notes);
    return out + skipped.render() + notes.render() + legend(analysis, colour);
  }

  private static String legend(Analysis analysis, boolean colour) {
    Set<Guarantee> shown =
        analysis.tasks().stream()
            .flatMap(task -> task.findings().stream())
            .map(found -> found.result().guarantee())
            .collect(Collectors.toSet());
    String legend =
        (shown.contains(Guarantee.ESTIMATE) ? "An estimate is a 99% interval. " : "")
            + (shown.contains(Guarantee.APPROXIMATION)
                ? "After an approximation, × is its ratio to the best answer."
                : "");
    return legend.isEmpty()
        ? ""
        : "\n" + Emphasis.QUIET.paint(Text.wrap("", legend.strip()), colour);
  }

  private static String title(Question question, boolean colour) {
    return "\n"
        + Emphasis.HEADING.paint(
            question == Question.LONG_RUN
                ? "Long-run: the share of jobs that miss"
                : "Worst-case: the chance of a miss for any one job, under any phasing",
            colour)
        + "\n";
  }

  private static String cell(TaskAnalysis task, Question question, String label) {
    return task.findings().stream()
        .filter(found -> found.label().equals(label) && found.result().question() == question)
        .findFirst()
        .map(
            found ->
                Phrases.miss(found)
                    + task.ratioToBest(found).stream()
                        .mapToObj(ratio -> " ×" + Figures.significant(ratio, 2))
                        .collect(Collectors.joining()))
        .orElse("-");
  }

  private static String policies(List<Analysis> analyses, boolean colour) {
    List<String> headings =
        Stream.concat(
                Stream.of("task"),
                analyses.stream().map(analysis -> analysis.spec().policy().toString()))
            .toList();
    var out =
        new StringBuilder(
            Text.wrap("", Phrases.heading(analyses.get(0), analyses.size() + " policies")));
    Map<String, Function<TaskAnalysis, Optional<String>>> sections = new LinkedHashMap<>();
    for (Question question : Question.values()) {
      sections.put(
          title(question, colour),
          task -> task.headline(question).map(found -> Phrases.miss(found)));
    }
    sections.put(
        "\n"
            + Emphasis.HEADING.paint("Long-run, with the traces in their recorded order", colour)
            + "\n",
        task -> task.replay().map(found -> Phrases.miss(found)));
    sections.put(
        "\n" + Emphasis.HEADING.paint("Mean response time of the jobs that finish", colour) + "\n",
        task ->
            task.sharpest(Question.LONG_RUN)
                .flatMap(found -> found.result().responseTime())
                .map(ResponseTime::mean)
                .filter(OptionalDouble::isPresent)
                .map(
                    mean ->
                        Figures.significant(
                            task.taskSet().timebase().toUnit(mean.getAsDouble()), 4)));
    sections.put(
        "\n" + Emphasis.HEADING.paint("Verdicts", colour) + "\n",
        task ->
            Optional.of(task).filter(TaskAnalysis::hasLimit).map(own -> own.verdict().toString()));
    sections.forEach(
        (title, cell) -> {
          if (analyses.stream()
              .flatMap(analysis -> analysis.tasks().stream())
              .anyMatch(task -> cell.apply(task).isPresent())) {
            var grid = new Table(headings);
            for (int row = 0; row < analyses.get(0).tasks().size(); row++) {
              int index = row;
              grid.add(
                  Stream.concat(
                          Stream.of(analyses.get(0).tasks().get(row).task().name()),
                          analyses.stream()
                              .map(analysis -> cell.apply(analysis.tasks().get(index)).orElse("-")))
                      .toArray(String[]::new));
            }
            out.append(title).append(TextTable.render(grid, colour));
          }
        });
    var notes = new Footnotes();
    for (Analysis analysis : analyses) {
      analysis.tasks().stream()
          .filter(task -> task.findings().isEmpty())
          .forEach(
              task ->
                  Phrases.skips(task.skipped())
                      .forEach(
                          line ->
                              notes.about(
                                  task.task().name(),
                                  "under " + analysis.spec().policy() + ", skipped " + line)));
    }
    agreement(analyses, notes);
    return out + ObjectiveTables.byPolicy(analyses, colour) + notes.render();
  }

  private static void agreement(List<Analysis> analyses, Footnotes notes) {
    analyses.forEach(notes::contradictions);
    if (analyses.stream().allMatch(analysis -> analysis.contradictions().isEmpty())) {
      notes.add("no exact result, bound or interval contradicts another");
    }
  }
}
