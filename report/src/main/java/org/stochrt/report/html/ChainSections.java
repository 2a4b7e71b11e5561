package org.stochrt.report.html;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.Timebase;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.explain.Excerpt;
import org.stochrt.engine.explain.Explanations;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;
import org.stochrt.report.text.Phrases;
import org.stochrt.report.text.ResultTables;

/** All that was found about each chain. */
final class ChainSections {
  /** With more chains than this, only those whose limit does not hold start unfolded. */
  private static final int MOST_OPEN = 5;

  /** The points that all latency curves share. */
  private static final int PAGE_POINTS = 4000;

  private static final int LEAST_POINTS = 30;

  private final PolicyAnalyses policies;
  private final Styles styles;
  private final List<Map<String, Excerpt>> lateData;

  ChainSections(PolicyAnalyses policies, List<Explanations> explained, Styles styles) {
    this.policies = policies;
    this.styles = styles;
    lateData = explained.stream().map(Explanations::lateData).toList();
  }

  List<Section> all() {
    int count = policies.analyses().get(0).chains().size();
    return count == 0
        ? List.of()
        : Stream.concat(
                Stream.of(
                    new Section("Chains")
                        .say(
                            "A latency ends when the last task first writes data that stems from"
                                + " its start. Mean and p99 are latencies.")),
                IntStream.range(0, count).mapToObj(index -> section(index, count)))
            .toList();
  }

  private Section section(int index, int count) {
    Function<Analysis, ObjectiveAnalysis<Chain>> own = analysis -> analysis.chains().get(index);
    ObjectiveAnalysis<Chain> first = own.apply(policies.analyses().get(0));
    Chain chain = first.objective();
    Timebase timebase = policies.analyses().get(0).timebase();
    var chart =
        new ExceedanceChart(
            chain, timebase, styles, Math.max(LEAST_POINTS, PAGE_POINTS / count / lateData.size()));
    for (Analysis analysis : policies.analyses()) {
      ObjectiveAnalysis<Chain> found = own.apply(analysis);
      found
          .findings()
          .forEach(
              finding ->
                  chart.add(
                      policies.prefix(analysis),
                      finding,
                      policies.areSeveral() && !found.headline().equals(Optional.of(finding))));
    }
    Section section =
        new Section(chain.name())
            .folding(
                ResultTables.chainSection(index),
                count <= MOST_OPEN
                    || policies.analyses().stream()
                        .anyMatch(analysis -> !own.apply(analysis).verdict().holds()),
                chain.limit().isPresent() && !policies.areSeveral()
                    ? Table.Cell.of(first.verdict())
                    : Table.Cell.of(""),
                String.join(" → ", chain.path())
                    + (chain.from() == Chain.Start.EVENT
                        ? ", from an event"
                        : ", from each release")
                    + (chain.communication() == Chain.Communication.LET
                        ? ", logical execution time"
                        : "")
                    + ", deadline "
                    + Figures.instant(timebase, chain.deadline()))
            .add(
                Block.clauses(
                    "Verdict",
                    Emphasis.PLAIN,
                    policies.clauses(analysis -> verdict(own.apply(analysis)))))
            .add(chart.chart())
            .add(
                TaskSection.results(
                    policies, "share that is late", analysis -> own.apply(analysis).findings()));
    for (int i = 0; i < lateData.size(); i++) {
      Excerpt excerpt = lateData.get(i).get(chain.name());
      if (excerpt != null) {
        section
            .say(policies.prefix(policies.analyses().get(i)) + excerpt.caption())
            .add(new Gantt(excerpt));
      }
    }
    return section.add(
        Block.clauses(
            "Skipped",
            Emphasis.PLAIN,
            policies.clauses(analysis -> Phrases.skips(own.apply(analysis).skipped()))));
  }

  private static List<String> verdict(ObjectiveAnalysis<Chain> found) {
    return found.objective().limit().isPresent()
        ? List.of(Table.Cell.of(found.verdict()).text() + ": " + found.verdictReason())
        : List.of();
  }
}
