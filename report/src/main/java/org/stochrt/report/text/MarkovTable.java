package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.engine.MarkovFit;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Table;

/** What {@code fit} says of a trace's Markov model, warm-up and drift. */
public final class MarkovTable {
  /** Fewer samples than this show next to nothing of dependence or of the tail. */
  private static final int FEW_SAMPLES = 100;

  private static final List<Integer> LAGS = List.of(1, 2, 3, 5, 10, 20);

  private MarkovTable() {}

  /** Returns the model and its checks, and then the {@link #notes}. */
  public static String render(TraceProfile profile, MarkovFit fit, boolean colour) {
    var notes = new Footnotes();
    notes(profile, fit).forEach(notes::add);
    if (fit.states().size() == 1) {
      return notes.render();
    }
    return "\n"
        + Text.wrap(
            "",
            "Hidden Markov model, which predictions use. A stay is the mean number of jobs in a"
                + " row.")
        + Stream.of(states(fit), correlations(profile, fit), sums(fit))
            .filter(table -> table.columns().size() > 1)
            .map(table -> "\n" + TextTable.render(table, colour))
            .collect(Collectors.joining())
        + notes.render();
  }

  /** Returns a row for each state. */
  public static Table states(MarkovFit fit) {
    var rows = new Table(List.of("state", ">share", ">mean", ">sd", ">stay"));
    for (MarkovFit.State state : fit.states()) {
      rows.add(
          List.of(
              Integer.toString(rows.rows().size() + 1),
              Figures.significant(100 * state.share(), 3) + "%",
              Figures.significant(state.mean(), 4),
              Figures.significant(state.standardDeviation(), 3),
              Figures.significant(state.stay(), 3)));
    }
    return rows;
  }

  private static Table correlations(TraceProfile profile, MarkovFit fit) {
    List<Double> measured = profile.autocorrelation();
    List<Double> model = fit.autocorrelation(measured.size());
    List<Integer> lags = LAGS.stream().filter(lag -> lag <= model.size()).toList();
    return new Table(row("autocorrelation at lag", lags, lag -> ">" + lag))
        .add(row("trace", lags, lag -> String.format(Locale.ROOT, "%.2f", measured.get(lag - 1))))
        .add(row("model", lags, lag -> String.format(Locale.ROOT, "%.2f", model.get(lag - 1))));
  }

  /** Returns the tails of sums in the trace, the model and independent draws. */
  public static Table sums(MarkovFit fit) {
    return new Table(row("p99 of the sum of jobs", fit.sums(), sum -> ">" + sum.jobs()))
        .add(row("trace", fit.sums(), sum -> Figures.significant(sum.measured(), 4)))
        .add(row("model", fit.sums(), sum -> Figures.significant(sum.model(), 4)))
        .add(
            row("independent times", fit.sums(), sum -> Figures.significant(sum.independent(), 4)));
  }

  private static <T> List<String> row(String name, List<T> items, Function<T, String> cell) {
    return Stream.concat(Stream.of(name), items.stream().map(cell)).toList();
  }

  /** Returns what to know before relying on the model, as lower-case clauses. */
  public static List<String> notes(TraceProfile profile, MarkovFit fit) {
    List<String> notes = new ArrayList<>();
    if (fit.states().size() == 1) {
      notes.add("the model has one state, so predictions draw the samples independently");
    }
    if (profile.count() < FEW_SAMPLES) {
      notes.add(
          "a trace of "
              + Figures.count(profile.count(), "sample")
              + " tells little of bursts or of rare long times; measure for longer");
    }
    if (fit.warmUp() > 0) {
      notes.add(
          "there is a warm-up of "
              + Figures.count(fit.warmUp(), "sample")
              + ", unlike any later stretch; to remove it, raise 'skip' (--skip) by "
              + fit.warmUp());
    }
    fit.drift()
        .ifPresent(
            ratio ->
                notes.add(
                    "the times drift: the last quarter of a run is "
                        + Figures.significant(100 * Math.abs(ratio - 1), 2)
                        + "% "
                        + (ratio > 1 ? "longer" : "shorter")
                        + " than the first, and a prediction cannot see a drift go on; measure"
                        + " until it levels off"));
    return notes;
  }
}
