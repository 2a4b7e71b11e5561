package org.stochrt.report.html;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.stochrt.api.Chain;
import org.stochrt.api.Objective;
import org.stochrt.api.Question;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.text.NamedObjective;
import org.stochrt.report.text.Phrases;

/** The tables that a page opens with: a row for each task, and for each chain and burst. */
final class VerdictTables {

  private VerdictTables() {}

  static HtmlTable tasks(PolicyAnalyses policies) {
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
      columns.put(">replayed", task -> share(task.replay().map(found -> found.result().miss())));
    }
    if (all.stream().anyMatch(task -> task.observed().isPresent())) {
      columns.put(">observed", task -> share(task.observed().map(Observation::miss)));
    }
    if (all.stream().anyMatch(task -> !task.task().core().isEmpty())) {
      columns.put("core", task -> HtmlTable.Cell.of(task.task().core()));
    }
    columns.put(">load", task -> HtmlTable.Cell.of(Phrases.load(task.task().utilization())));
    columns.put(">level load", VerdictTables::level);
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

  /** Returns whether the tasks are so many that those most at risk are listed first. */
  static boolean isLong(PolicyAnalyses policies) {
    return policies.tasks() * policies.analyses().size() > HtmlTable.MOST_ROWS;
  }

  /** Adds a row for each chain and burst to the page's first section. */
  static void addObjectives(PolicyAnalyses policies, Section section) {
    List<List<NamedObjective>> rows =
        policies.analyses().stream().map(NamedObjective::all).toList();
    if (rows.get(0).isEmpty()) {
      return;
    }
    var table =
        new HtmlTable(
            policies.columns(
                List.of("chain or burst"),
                "policy",
                List.of("verdict", "share of latencies or windows", ">limit")));
    for (int index = 0; index < rows.get(0).size(); index++) {
      for (int i = 0; i < rows.size(); i++) {
        NamedObjective row = rows.get(i).get(index);
        Objective objective = row.found().objective();
        table.cells(
            policies.columns(
                List.of(
                    new HtmlTable.Cell(
                        row.name(),
                        Mood.PLAIN,
                        objective instanceof Chain ? ChainSections.id(index) : "")),
                HtmlTable.Cell.of(policies.analyses().get(i).spec().policy().toString()),
                List.of(
                    HtmlTable.Cell.of(row.found().verdict()),
                    HtmlTable.Cell.of(row.share().orElse("–")),
                    limit(objective.limit()))));
      }
    }
    section.add(table);
  }

  private static HtmlTable.Cell share(Optional<Double> share) {
    return HtmlTable.Cell.of(share.map(value -> Figures.significant(value, 3)).orElse("–"));
  }

  private static HtmlTable.Cell miss(Optional<Finding> finding) {
    return HtmlTable.Cell.of(finding.map(found -> Phrases.miss(found)).orElse("–"));
  }

  private static HtmlTable.Cell limit(OptionalDouble limit) {
    return HtmlTable.Cell.of(limit.isPresent() ? Figures.probability(limit.getAsDouble()) : "–");
  }

  private static HtmlTable.Cell level(TaskAnalysis task) {
    String load = Phrases.load(task.levelUtilization());
    return task.isStable()
        ? HtmlTable.Cell.of(load)
        : new HtmlTable.Cell("unstable, " + load, Mood.DOUBTFUL, "");
  }
}
