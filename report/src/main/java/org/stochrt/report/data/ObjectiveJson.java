package org.stochrt.report.data;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.stochrt.api.Chain;
import org.stochrt.api.Timebase;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.report.text.MissesInTime;

/** The JSON of chains and bursts. Their results have the form of a task's. */
final class ObjectiveJson {
  private ObjectiveJson() {}

  static List<Json.Fields> chains(Analysis analysis) {
    return analysis.chains().stream().map(found -> chain(found, analysis)).toList();
  }

  private static Json.Fields chain(ObjectiveAnalysis<Chain> found, Analysis analysis) {
    Timebase timebase = analysis.timebase();
    boolean age = found.objective().from() == Chain.Start.AGE;
    Chain chain = found.objective();
    return withFindings(
        Json.object()
            .put("name", chain.name())
            .put("path", chain.path())
            .put("from", age ? Chain.Start.RELEASE : chain.from())
            .put("measure", age ? "age" : "latency")
            .put("communication", chain.communication())
            .put("deadline", timebase.toUnit((double) chain.deadline()))
            .put("maxMiss", chain.limit().orElse(Double.NaN))
            .put(
                "missRate",
                MissesInTime.of(analysis, chain)
                    .map(rate -> AnalysisJson.missRate(rate, found.headline()))),
        found,
        timebase);
  }

  static List<Json.Fields> bursts(TaskAnalysis task, Timebase timebase) {
    return task.bursts().stream()
        .map(
            found ->
                withFindings(
                    Json.object()
                        .put("misses", found.objective().misses())
                        .put("within", found.objective().within())
                        .put("max", found.objective().limit().orElse(Double.NaN)),
                    found,
                    timebase))
        .toList();
  }

  private static Json.Fields withFindings(
      Json.Fields json, ObjectiveAnalysis<?> found, Timebase timebase) {
    return json.put("verdict", found.verdict())
        .put(
            "verdictReason", Optional.of(found.verdictReason()).filter(reason -> !reason.isEmpty()))
        .put(
            "results",
            found.findings().stream()
                .map(finding -> AnalysisJson.result(finding, OptionalDouble.empty(), timebase))
                .toList())
        .put("skipped", AnalysisJson.skipped(found.skipped()));
  }
}
