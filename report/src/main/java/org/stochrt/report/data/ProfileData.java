package org.stochrt.report.data;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Unit;
import org.stochrt.api.service.ExtremeValueFit;
import org.stochrt.api.service.HypothesisTest;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.engine.MarkovFit;
import org.stochrt.report.text.MarkovTable;
import org.stochrt.report.text.ProfileTable;

/** The JSON and CSV of {@code fit}. */
public final class ProfileData {
  private ProfileData() {}

  /** Returns the JSON. */
  public static String json(
      String name, Unit unit, TraceProfile profile, MarkovFit model, List<String> warnings) {
    Json.Fields quantiles = Json.object();
    ProfileTable.QUANTILES.forEach(
        level -> quantiles.put(level.getKey(), profile.quantile(level.getValue())));
    return Json.text(
        Json.document()
            .put("trace", name)
            .put("unit", unit)
            .put("warnings", warnings)
            .put("count", profile.count())
            .put("mean", profile.mean())
            .put("sd", profile.standardDeviation())
            .put("quantiles", quantiles)
            .put("autocorrelation", profile.autocorrelation())
            .put("independence", test(profile.independence()))
            .put("identicalDistribution", test(profile.identicalDistribution()))
            .put("fit", profile.fit().map(ProfileData::fit))
            .put("fitDeclined", profile.refusal())
            .put("markov", markov(profile, model)));
  }

  private static Json.Fields markov(TraceProfile profile, MarkovFit model) {
    MarkovChain chain = model.chain();
    return Json.object()
        .put(
            "states",
            model.states().stream()
                .map(
                    state ->
                        Json.object()
                            .put("share", state.share())
                            .put("mean", state.mean())
                            .put("sd", state.standardDeviation())
                            .put("stay", state.stay()))
                .toList())
        .put(
            "transitions",
            IntStream.range(0, chain.size())
                .mapToObj(
                    i ->
                        IntStream.range(0, chain.size())
                            .mapToObj(j -> chain.transition(i, j))
                            .toList())
                .toList())
        .put("autocorrelation", model.autocorrelation(profile.autocorrelation().size()))
        .put(
            "sums",
            model.sums().stream()
                .map(
                    sum ->
                        Json.object()
                            .put("jobs", sum.jobs())
                            .put("level", MarkovFit.SUM_LEVEL)
                            .put("measured", sum.measured())
                            .put("model", sum.model())
                            .put("independent", sum.independent()))
                .toList())
        .put("warmUp", model.warmUp())
        .put("drift", model.drift().orElse(Double.NaN))
        .put("notes", MarkovTable.notes(profile, model));
  }

  private static void markov(Csv csv, MarkovFit model) {
    List<MarkovFit.State> states = model.states();
    for (int i = 0; i < states.size(); i++) {
      csv.row("state_share", i + 1, states.get(i).share(), "", "");
      csv.row("state_mean", i + 1, states.get(i).mean(), "", "");
      csv.row("state_stay", i + 1, states.get(i).stay(), "", "");
    }
    for (MarkovFit.SumTail sum : model.sums()) {
      csv.row("sum_p99", sum.jobs(), sum.measured(), "", "");
      csv.row("model_sum_p99", sum.jobs(), sum.model(), "", "");
    }
    csv.row("warm_up", "", model.warmUp(), "", "");
    csv.row("drift", "", model.drift().orElse(Double.NaN), "", "");
  }

  private static Json.Fields test(HypothesisTest test) {
    return Json.object()
        .put("test", test.name())
        .put("statistic", test.statistic())
        .put("pValue", test.pValue())
        .put("rejected", test.rejected())
        .put("finding", test.finding());
  }

  private static Json.Fields fit(ExtremeValueFit fit) {
    return Json.object()
        .put("block", fit.block())
        .put("maxima", fit.maxima())
        .put("location", fit.location())
        .put("scale", fit.scale())
        .put("shape", fit.shape())
        .put("goodnessOfFit", test(fit.goodnessOfFit()))
        .put(
            "returnLevels",
            fit.returnLevels().stream()
                .map(
                    level ->
                        Json.object()
                            .put("exceedance", level.exceedance())
                            .put("time", level.time())
                            .put("low", level.low())
                            .put("high", level.high()))
                .toList());
  }

  /** Returns the CSV: one figure in each row. */
  public static String csv(TraceProfile profile, MarkovFit model) {
    return Csv.text(
        csv -> {
          csv.row("figure", "at", "value", "low", "high");
          BiConsumer<String, Number> plain = (figure, value) -> csv.row(figure, "", value, "", "");
          plain.accept("count", profile.count());
          plain.accept("mean", profile.mean());
          plain.accept("sd", profile.standardDeviation());
          ProfileTable.QUANTILES.forEach(
              level ->
                  csv.row(
                      "quantile", level.getValue(), profile.quantile(level.getValue()), "", ""));
          List<Double> correlations = profile.autocorrelation();
          IntStream.range(0, correlations.size())
              .forEach(i -> csv.row("autocorrelation", i + 1, correlations.get(i), "", ""));
          plain.accept("independence_p", profile.independence().pValue());
          plain.accept("identical_distribution_p", profile.identicalDistribution().pValue());
          profile
              .fit()
              .ifPresent(
                  fit -> {
                    plain.accept("block", fit.block());
                    plain.accept("location", fit.location());
                    plain.accept("scale", fit.scale());
                    plain.accept("shape", fit.shape());
                    plain.accept("goodness_of_fit_p", fit.goodnessOfFit().pValue());
                    fit.returnLevels()
                        .forEach(
                            level ->
                                csv.row(
                                    "return_level",
                                    level.exceedance(),
                                    level.time(),
                                    level.low(),
                                    level.high()));
                  });
          markov(csv, model);
        });
  }
}
