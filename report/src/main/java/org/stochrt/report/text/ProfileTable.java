package org.stochrt.report.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.stochrt.api.Unit;
import org.stochrt.api.service.ExtremeValueFit;
import org.stochrt.api.service.HypothesisTest;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Table;

/** The tables of {@code fit}. */
public final class ProfileTable {
  /** The quantiles that are reported, by name. */
  public static final List<Map.Entry<String, Double>> QUANTILES =
      List.of(
          Map.entry("min", 0.0),
          Map.entry("p50", 0.5),
          Map.entry("p90", 0.9),
          Map.entry("p99", 0.99),
          Map.entry("p999", 0.999),
          Map.entry("max", 1.0));

  private static final List<Integer> LAGS = List.of(1, 2, 3, 5, 10, 20, 50);

  private ProfileTable() {}

  /** Returns what a trace holds. */
  public static String render(String name, Unit unit, TraceProfile profile, boolean colour) {
    var out =
        new StringBuilder(
            Text.wrap(
                "",
                name
                    + ": "
                    + Figures.count(profile.count(), "sample")
                    + (unit == Unit.TICK ? ", with no unit stated" : ", in " + unit)));
    out.append('\n').append(TextTable.render(quantiles(profile), colour));
    List<Integer> lags =
        LAGS.stream().filter(lag -> lag <= profile.autocorrelation().size()).toList();
    if (!lags.isEmpty()) {
      var correlation =
          new Table(Stream.concat(Stream.of("lag"), lags.stream().map(lag -> ">" + lag)).toList());
      correlation.add(
          Stream.concat(
                  Stream.of("autocorrelation"),
                  lags.stream()
                      .map(
                          lag ->
                              String.format(
                                  Locale.ROOT, "%.2f", profile.autocorrelation().get(lag - 1))))
              .toArray(String[]::new));
      out.append('\n').append(TextTable.render(correlation, colour));
    }
    var notes = new Footnotes();
    notes.add(outcome("independence", profile.independence()));
    notes.add(outcome("identical distribution", profile.identicalDistribution()));
    profile.refusal().ifPresent(reason -> notes.add("no extreme-value fit: " + reason));
    profile.fit().ifPresent(fit -> notes.add(outcome("goodness of fit", fit.goodnessOfFit())));
    out.append(notes.render());
    profile.fit().ifPresent(fit -> out.append('\n').append(fit(fit, colour)));
    return out.toString();
  }

  /** Returns the mean, the deviation and the quantiles. */
  public static Table quantiles(TraceProfile profile) {
    return new Table(
            Stream.concat(
                    Stream.of("", ">mean", ">sd"),
                    QUANTILES.stream().map(level -> ">" + level.getKey()))
                .toList())
        .add(
            Stream.concat(
                    Stream.of("time", time(profile.mean()), time(profile.standardDeviation())),
                    QUANTILES.stream().map(level -> time(profile.quantile(level.getValue()))))
                .toList());
  }

  /** Returns the times that are seldom exceeded, by a fit to the extremes. */
  public static Table returnLevels(ExtremeValueFit fit) {
    var levels = new Table(List.of("exceedance", ">time", ">99% from", ">to"));
    fit.returnLevels()
        .forEach(
            level ->
                levels.add(
                    Figures.probability(level.exceedance()),
                    time(level.time()),
                    time(level.low()),
                    time(level.high())));
    return levels;
  }

  private static String outcome(String subject, HypothesisTest test) {
    return subject
        + (test.rejected() ? " is rejected" : " is not rejected")
        + " ("
        + test.name()
        + ", "
        + Phrases.pValue(test.pValue())
        + "): "
        + test.finding();
  }

  private static String fit(ExtremeValueFit fit, boolean colour) {
    return Text.wrap(
            "",
            "Generalized extreme value fit to "
                + fit.maxima()
                + " maxima of "
                + fit.block()
                + " samples: location "
                + time(fit.location())
                + ", scale "
                + time(fit.scale())
                + ", shape ξ "
                + Figures.significant(fit.shape(), 3)
                + ". It is an extrapolation, not a bound.")
        + "\n"
        + TextTable.render(returnLevels(fit), colour);
  }

  private static String time(double value) {
    return Double.isFinite(value) ? Figures.significant(value, 4) : "unbounded";
  }
}
