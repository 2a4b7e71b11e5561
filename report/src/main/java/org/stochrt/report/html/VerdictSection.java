package org.stochrt.report.html;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Question;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.text.NamedObjective;
import org.stochrt.report.text.Phrases;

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
              ? Block.banner("Results contradict each other.", Mood.DOUBTFUL)
              : Block.banner(
                  "No limit is stated, so there is nothing to pass or fail.", Mood.PLAIN));
    }
    section
        .add(Block.clauses("Faults", Mood.BAD, policies.clauses(VerdictSection::faults)))
        .add(
            Block.clauses(
                "Limits not shown to hold", Mood.PLAIN, policies.clauses(VerdictSection::reasons)))
        .add(Block.clauses("Warnings", Mood.DOUBTFUL, policies.clauses(Analysis::warnings)))
        .add(table(policies));
    ChainSections.summarize(policies, section);
    return section.say(
        (isLong(policies)
                ? "All "
                    + Phrases.count(policies.tasks(), "task")
                    + " are listed, those most at risk first. "
                : "")
            + "Long-run is the share of jobs that miss. Worst-case is the chance for any one"
            + " job, under any phasing. An estimate is a 99% interval, and an approximation may"
            + " be far off either way. A level is a task with all that can outrank it.");
  }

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
                Phrases.count(count.getValue(), noun)
                    + " "
                    + HtmlTable.Cell.of(count.getKey()).text());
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
        Mood.of(worst));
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

  private static HtmlTable table(PolicyAnalyses policies) {
    List<TaskAnalysis> all =
        policies.analyses().stream().flatMap(analysis -> analysis.tasks().stream()).toList();
    Map<String, Function<TaskAnalysis, HtmlTable.Cell>> columns = new LinkedHashMap<>();
    if (all.stream().anyMatch(TaskAnalysis::hasLimit)) {
      columns.put("verdict", task -> HtmlTable.Cell.of(task.verdict()));
    }
    for (Question question : Question.values()) {
      if (all.stream().anyMatch(task -> task.headline(question).isPresent())) {
        columns.put(question + " miss", task -> miss(task.headline(question)));
      }
      if (all.stream().anyMatch(task -> task.task().limit(question).isPresent())) {
        columns.put(">" + question + " limit", task -> limit(task.task().limit(question)));
      }
    }
    if (all.stream().anyMatch(task -> task.replay().isPresent())) {
      columns.put("in recorded order", task -> miss(task.replay()));
    }
    if (all.stream().anyMatch(task -> task.observed().isPresent())) {
      columns.put(
          ">observed",
          task ->
              HtmlTable.Cell.of(
                  task.observed().map(real -> Figures.probability(real.miss())).orElse("–")));
    }
    if (all.stream().anyMatch(task -> !task.task().core().isEmpty())) {
      columns.put("core", task -> HtmlTable.Cell.of(task.task().core()));
    }
    columns.put(">load", task -> HtmlTable.Cell.of(Phrases.load(task.task().utilization())));
    columns.put(">level load", VerdictSection::level);
    var table =
        new HtmlTable(policies.columns(List.of("task"), "policy", List.copyOf(columns.keySet())));
    for (int index :
        isLong(policies)
            ? policies.mostAtRiskFirst()
            : IntStream.range(0, policies.tasks()).boxed().toList()) {
      for (Analysis analysis : policies.analyses()) {
        TaskAnalysis task = analysis.tasks().get(index);
        table.cells(
            policies.columns(
                List.of(new HtmlTable.Cell(task.task().name(), Mood.PLAIN, TaskSection.id(index))),
                HtmlTable.Cell.of(analysis.spec().policy().toString()),
                columns.values().stream().map(column -> column.apply(task)).toList()));
      }
    }
    return table;
  }

  private static HtmlTable.Cell miss(Optional<Finding> finding) {
    return HtmlTable.Cell.of(finding.map(found -> Phrases.miss(found)).orElse("–"));
  }

  static HtmlTable.Cell limit(OptionalDouble limit) {
    return HtmlTable.Cell.of(limit.isPresent() ? Figures.probability(limit.getAsDouble()) : "–");
  }

  private static HtmlTable.Cell level(TaskAnalysis task) {
    String load = Phrases.load(task.levelUtilization());
    return task.isStable()
        ? HtmlTable.Cell.of(load)
        : new HtmlTable.Cell("unstable, " + load, Mood.DOUBTFUL, "");
  }
}
