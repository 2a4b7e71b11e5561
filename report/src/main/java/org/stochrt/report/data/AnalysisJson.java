package org.stochrt.report.data;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Curve;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Place;
import org.stochrt.api.Question;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Assignment;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.Skip;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.report.text.MissesInTime;

/** The JSON of {@code analyze}, {@code compare} and {@code assign}. */
public final class AnalysisJson {
  private static final List<String> QUANTILE_KEYS = List.of("p50", "p90", "p99", "p999");

  private AnalysisJson() {}

  /** Returns the document of {@code analyze}. */
  public static Json.Fields of(Analysis analysis) {
    TaskSetSpec spec = analysis.spec();
    Timebase timebase = analysis.timebase();
    return Json.document()
        .put("version", Stochrt.version())
        .put("seed", analysis.seed())
        .put(
            "taskSet",
            Json.object()
                .put("name", spec.name())
                .put("unit", timebase.unit())
                .put("resolution", timebase.toUnit(1))
                .put("policy", spec.policy())
                .put("onMiss", spec.onMiss())
                .put("cores", spec.cores()))
        .put("warnings", analysis.warnings())
        .put("doubts", analysis.doubts().stream().map(doubt -> doubt(doubt, spec)).toList())
        .put("faults", analysis.faults().stream().map(PluginException::getMessage).toList())
        .put("contradictions", contradictions(analysis).toList())
        .put("tasks", analysis.tasks().stream().map(task -> task(task, analysis)).toList())
        .put("chains", ObjectiveJson.chains(analysis));
  }

  /** Returns the document of {@code compare}: that of one policy, or several under "policies". */
  public static Json.Fields comparison(List<Analysis> analyses) {
    List<Json.Fields> each = analyses.stream().map(AnalysisJson::of).toList();
    return each.size() == 1
        ? each.get(0)
        : Json.document()
            .put("policies", each)
            .put(
                "contradictions", analyses.stream().flatMap(AnalysisJson::contradictions).toList());
  }

  /** Returns the document of {@code assign}: the analysis under the order, and how it was found. */
  public static Json.Fields assignment(Assignment assignment) {
    return of(assignment.analysis())
        .put(
            "contradictions",
            contradictions(assignment.contradictions(), assignment.taskSet()).toList())
        .put("outcome", assignment.outcome())
        .put("order", assignment.taskSet().tasks().stream().map(TaskSpec::name).toList())
        .put(
            "blockedBy",
            assignment
                .blocker()
                .map(task -> task.task().name())
                .or(() -> assignment.blockingChain().map(chain -> chain.objective().name())));
  }

  private static Json.Fields doubt(Doubt doubt, TaskSetSpec spec) {
    // A doubt with no place of its own stands where its first task or chain does.
    Stream<Place> places =
        Stream.of(
                Stream.of(doubt.place()),
                spec.tasks().stream()
                    .filter(task -> doubt.tasks().stream().limit(1).anyMatch(task.name()::equals))
                    .map(TaskSpec::place),
                spec.chains().stream()
                    .filter(chain -> doubt.chains().contains(chain.name()))
                    .map(ChainSpec::place),
                Stream.of(spec.place()))
            .flatMap(some -> some);
    return Json.object()
        .put("effect", doubt.effect())
        .put("what", doubt.what())
        .put("where", places.map(Place::toString).filter(place -> !place.isEmpty()).findFirst())
        .put("tasks", doubt.tasks())
        .put("chains", doubt.chains())
        .put("remedy", Optional.of(doubt.remedy()).filter(remedy -> !remedy.isEmpty()));
  }

  private static Stream<Json.Fields> contradictions(Analysis analysis) {
    return contradictions(analysis.contradictions(), analysis.spec());
  }

  static Stream<Json.Fields> contradictions(List<Contradiction> all, TaskSetSpec spec) {
    return all.stream()
        .map(
            found ->
                Json.object()
                    .put("task", found.task())
                    .put("policy", spec.policy())
                    .put("above", claim(found.above()))
                    .put("below", claim(found.below())));
  }

  private static Json.Fields task(TaskAnalysis found, Analysis analysis) {
    Timebase timebase = analysis.timebase();
    Task task = found.task();
    return Json.object()
        .put("name", task.name())
        .put("core", Optional.of(task.core()).filter(core -> !core.isEmpty()))
        .put("onMiss", task.onMiss())
        .put(
            "meanPeriod",
            task.trigger().isPresent() ? Double.NaN : timebase.toUnit(task.period().mean()))
        .put("after", task.trigger())
        .put(
            "deadline",
            task.deadline().isPresent() ? timebase.toUnit((double) task.minDeadline()) : Double.NaN)
        .put("meanExecution", timebase.toUnit(task.execution().mean()))
        .put("maxExecution", timebase.toUnit(task.execution().max()))
        .put("utilization", task.utilization())
        .put("levelUtilization", found.levelUtilization())
        .put("levelMaxUtilization", found.levelMaxUtilization())
        .put("stable", found.isStable())
        .put("maxMiss", task.limit(Question.LONG_RUN).orElse(Double.NaN))
        .put("maxWorstCaseMiss", task.limit(Question.WORST_CASE).orElse(Double.NaN))
        .put(
            "missRate",
            MissesInTime.of(analysis, task)
                .map(rate -> missRate(rate, found.headline(Question.LONG_RUN))))
        .put("samples", found.measurements().stream().boxed().findFirst())
        .put(
            "observed",
            found
                .observed()
                .map(
                    real ->
                        Json.object()
                            .put("jobs", real.jobs())
                            .put("miss", real.miss())
                            .put("low", real.low())
                            .put("high", real.high())))
        .put("verdict", found.verdict())
        .put(
            "verdictReason", Optional.of(found.verdictReason()).filter(reason -> !reason.isEmpty()))
        .put(
            "results",
            found.findings().stream()
                .map(finding -> result(finding, found.ratioToBest(finding), timebase))
                .toList())
        .put("skipped", skipped(found.skipped()))
        .put("bursts", ObjectiveJson.bursts(found, timebase));
  }

  static Json.Fields missRate(MissesInTime rate, Optional<Finding> shown) {
    Optional<Result> result = shown.map(Finding::result);
    return Json.object()
        .put("per", rate.limit().per())
        .put("max", rate.limit().misses())
        .put("jobs", rate.jobs())
        .put("misses", result.map(own -> own.miss() * rate.jobs()));
  }

  static List<Json.Fields> skipped(List<Skip> all) {
    return all.stream()
        .map(
            skip ->
                Json.object()
                    .put("analyzer", skip.analyzer())
                    .put("label", skip.label())
                    .put("reason", skip.reason()))
        .toList();
  }

  static Json.Fields claim(Finding finding) {
    Result result = finding.result();
    Json.Fields json =
        Json.object()
            .put("analyzer", finding.analyzer())
            .put("label", finding.label())
            .put("model", finding.model())
            .put("question", result.question())
            .put("guarantee", result.guarantee())
            .put("miss", result.miss());
    return result.guarantee() == Guarantee.APPROXIMATION
        ? json
        : json.put("low", result.low()).put("high", result.high());
  }

  static Json.Fields result(Finding finding, OptionalDouble ratioToBest, Timebase timebase) {
    Result result = finding.result();
    Json.Fields json = claim(finding).put("replay", result.isReplay());
    ratioToBest.ifPresent(ratio -> json.put("ratioToBest", ratio));
    result
        .responseTime()
        .ifPresent(times -> json.put("responseTime", responseTime(times, timebase)));
    result.exceedance().ifPresent(curve -> json.put("exceedance", points(curve, timebase)));
    return json.put("assumptions", result.assumptions())
        .put("details", details(result.details().toMap(timebase), timebase));
  }

  private static Json.Fields responseTime(ResponseTime times, Timebase timebase) {
    Json.Fields json = Json.object().put("mean", timebase.toUnit(times.mean().orElse(Double.NaN)));
    for (int i = 0; i < QUANTILE_KEYS.size(); i++) {
      json.put(
          QUANTILE_KEYS.get(i),
          timebase.toUnit(times.quantile(ResponseTime.LEVELS.get(i)).orElse(Double.NaN)));
    }
    return json;
  }

  private static List<List<Double>> points(Curve curve, Timebase timebase) {
    return IntStream.range(0, curve.size())
        .mapToObj(i -> List.of(timebase.toUnit(curve.time(i)), curve.probability(i)))
        .toList();
  }

  private static Json.Fields details(
      Map<?, ? extends @Nullable Object> details, Timebase timebase) {
    Json.Fields json = Json.object();
    details.forEach(
        (key, value) ->
            json.put(
                key.toString(),
                value instanceof Curve curve
                    ? points(curve, timebase)
                    : value instanceof Map<?, ?> group ? details(group, timebase) : value));
    return json;
  }
}
