package org.stochrt.report.html;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Guarantee;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.text.Clauses;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;
import org.stochrt.report.text.NamedObjective;
import org.stochrt.report.text.ResultTables;

/** What a page opens with: whether the limits hold, the warnings, and a row for each task. */
final class VerdictSection {
  /** The reasons of further failures are left to the tasks' own sections. */
  private static final int MOST_REASONS = 5;

  private VerdictSection() {}

  static Section of(PolicyAnalyses policies) {
    var section = new Section("Verdicts");
    Analysis first = policies.analyses().get(0);
    if (first.tasks().stream().anyMatch(TaskAnalysis::hasLimit)
        || NamedObjective.chains(first).stream().anyMatch(NamedObjective::hasLimit)) {
      policies
          .analyses()
          .forEach(
              analysis ->
                  section.add(
                      banner(
                          policies.areSeveral() ? " under " + analysis.spec().policy() : "",
                          analysis)));
    } else {
      section.add(
          policies.analyses().stream().anyMatch(analysis -> !analysis.contradictions().isEmpty())
              ? Block.banner("Results contradict each other.", Emphasis.DOUBTFUL)
              : Block.banner(
                  "No limit is stated, so there is nothing to pass or fail.", Emphasis.PLAIN));
    }
    section
        .add(Block.clauses("Faults", Emphasis.BAD, policies.clauses(VerdictSection::faults)))
        .add(
            Block.clauses(
                "Limits not shown to hold",
                Emphasis.PLAIN,
                policies.clauses(VerdictSection::reasons)))
        .add(Block.clauses("Warnings", Emphasis.DOUBTFUL, policies.clauses(Analysis::warnings)))
        .add(tasks(policies));
    ResultTables.objectives(policies.analyses()).forEach(section::add);
    section.add(
        Block.clauses(
            "Agreement of the analyzers",
            Emphasis.PLAIN,
            policies.clauses(VerdictSection::agreement)));
    return section.say(
        (isLong(policies)
                ? "All "
                    + Figures.count(policies.tasks(), "task")
                    + " are listed, those most at risk first. "
                : "")
            + "Long-run is the share of jobs that miss. Worst-case is the chance for any one"
            + " job, under any phasing. An estimate is a 99% interval, and an approximation may"
            + " be far off either way. A level is a task with all that can outrank it.");
  }

  private static Table tasks(PolicyAnalyses policies) {
    Stream<Integer> order =
        isLong(policies)
            ? policies.mostAtRiskFirst().stream()
            : IntStream.range(0, policies.tasks()).boxed();
    return ResultTables.tasks(
            order
                .flatMap(
                    index ->
                        policies.analyses().stream().map(one -> new ResultTables.Row(one, index)))
                .toList())
        .select(
            List.of(
                "task",
                "policy",
                "verdict",
                "long-run miss",
                "long-run limit",
                "misses in time",
                "limit in time",
                "worst-case miss",
                "worst-case limit",
                "replayed",
                "observed",
                "core",
                "load",
                "level",
                "stable"));
  }

  /** Returns whether the tasks are so many that those most at risk are listed first. */
  private static boolean isLong(PolicyAnalyses policies) {
    return policies.tasks() * policies.analyses().size() > HtmlTable.MOST_ROWS;
  }

  private static Map<Verdict, Long> counts(Stream<Verdict> verdicts) {
    return verdicts
        .filter(verdict -> verdict != Verdict.NO_LIMIT)
        .collect(
            Collectors.groupingBy(
                verdict -> verdict,
                () -> new TreeMap<Verdict, Long>(Comparator.reverseOrder()),
                Collectors.counting()));
  }

  private static Stream<String> words(Map<Verdict, Long> counts, String noun) {
    return counts.entrySet().stream()
        .map(
            count ->
                Figures.count(count.getValue(), noun)
                    + " "
                    + count.getKey().toString().replace('-', ' '));
  }

  private static Block banner(String under, Analysis analysis) {
    Map<Verdict, Long> tasks = counts(analysis.tasks().stream().map(TaskAnalysis::verdict));
    Map<Verdict, Long> chains = counts(analysis.chains().stream().map(ObjectiveAnalysis::verdict));
    Verdict worst =
        Collections.max(Stream.concat(tasks.keySet().stream(), chains.keySet().stream()).toList());
    String conclusion =
        switch (worst) {
          case NO_LIMIT, MET -> "Every stated limit is met";
          case LIKELY_MET -> "Every stated limit is met or likely met";
          case UNKNOWN -> "A limit could not be shown to hold";
          case LIKELY_VIOLATED -> "A limit is likely violated";
          case VIOLATED -> "A limit is violated";
        };
    return Block.banner(
        Stream.concat(words(tasks, "task"), words(chains, "chain"))
            .collect(Collectors.joining(", ", conclusion + under + ": ", ".")),
        Emphasis.of(worst));
  }

  /**
   * Names the analyzers whose ranges were held against each other, and how far off each
   * approximation is.
   */
  private static List<String> agreement(Analysis analysis) {
    var clauses = new Clauses();
    for (TaskAnalysis task : analysis.tasks()) {
      String name = task.task().name();
      List<String> checked =
          task.findings().stream()
              .filter(
                  found ->
                      found.result().guarantee() != Guarantee.APPROXIMATION
                          && !found.isPrediction()
                          && !found.result().isReplay())
              .map(Finding::label)
              .distinct()
              .sorted()
              .toList();
      if (checked.size() > 1
          && analysis.contradictions().stream().noneMatch(found -> found.task().equals(name))) {
        clauses.about(name, String.join(", ", checked) + " agree");
      }
      task.findings()
          .forEach(
              found ->
                  task.ratioToBest(found)
                      .ifPresent(
                          ratio ->
                              clauses.about(
                                  name,
                                  "the "
                                      + found.result().question()
                                      + " approximation of "
                                      + found.label()
                                      + " is "
                                      + Figures.significant(ratio, 2)
                                      + " times the best answer")));
    }
    List<String> all = clauses.list();
    return all.size() <= 2 * MOST_REASONS
        ? all
        : Stream.concat(
                all.stream().limit(2 * MOST_REASONS),
                Stream.of("the tasks' own sections have the rest"))
            .toList();
  }

  private static List<String> faults(Analysis analysis) {
    return Stream.concat(
            analysis.faults().stream().map(fault -> String.valueOf(fault.getMessage())),
            analysis.contradictions().stream()
                .map(
                    found ->
                        found.task()
                            + ": the results of "
                            + found.above().label()
                            + " and "
                            + found.below().label()
                            + " exclude each other, so one of them has a bug"))
        .toList();
  }

  private static List<String> reasons(Analysis analysis) {
    List<String> reasons =
        Stream.concat(
                analysis.tasks().stream()
                    .map(
                        task ->
                            Map.entry(
                                task.verdict(), task.task().name() + ": " + task.verdictReason())),
                NamedObjective.chains(analysis).stream()
                    .map(
                        chain ->
                            Map.entry(
                                chain.found().verdict(),
                                chain.name() + ": " + chain.found().verdictReason())))
            .filter(reason -> !reason.getKey().holds())
            .sorted(Map.Entry.<Verdict, String>comparingByKey().reversed())
            .map(Map.Entry::getValue)
            .toList();
    return reasons.size() <= MOST_REASONS + 1
        ? reasons
        : Stream.concat(
                reasons.stream().limit(MOST_REASONS),
                Stream.of("and " + (reasons.size() - MOST_REASONS) + " more"))
            .toList();
  }
}
