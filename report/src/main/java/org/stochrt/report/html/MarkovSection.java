package org.stochrt.report.html;

import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.engine.MarkovFit;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.text.MarkovTable;

/** A trace's hidden Markov model, and how well it reproduces the trace. */
final class MarkovSection {
  /** A longer trace shows the longest sample of each stretch. */
  private static final int MOST_POINTS = 5000;

  private MarkovSection() {}

  static Section of(Trace trace, Unit unit, TraceProfile profile, MarkovFit fit) {
    var section =
        new Section("Markov model")
            .add(Block.clauses("Notes", Emphasis.PLAIN, MarkovTable.notes(profile, fit)));
    if (fit.states().size() == 1) {
      return section;
    }
    section
        .add(byState(trace, unit, fit))
        .add(autocorrelation(profile, fit))
        .say("A stay is the mean number of jobs in a row in one state.")
        .add(MarkovTable.states(fit));
    return fit.sums().isEmpty()
        ? section
        : section
            .say(
                "Bursts show in the p99 of the sum of so many jobs in a row, so the model should"
                    + " match the trace here.")
            .add(MarkovTable.sums(fit));
  }

  private static Chart byState(Trace trace, Unit unit, MarkovFit fit) {
    List<ChartSeries> states =
        IntStream.range(0, fit.states().size())
            .mapToObj(i -> new ChartSeries("state " + (i + 1), ChartSeries.Shape.DOTS, i))
            .toList();
    int stretch = (trace.length() - 1) / MOST_POINTS + 1;
    for (int from = 0; from < trace.length(); from += stretch) {
      int shown =
          IntStream.range(from, Math.min(trace.length(), from + stretch))
              .reduce((a, b) -> trace.at(b) > trace.at(a) ? b : a)
              .orElseThrow();
      states.get(fit.stateAt(shown)).add(shown + 1, trace.at(shown));
    }
    var chart =
        new Chart(
            stretch == 1
                ? "Each sample, in its likeliest state"
                : "The longest of each " + stretch + " samples, in its likeliest state",
            Chart.Width.TWO_THIRDS,
            Axis.linear("sample"),
            Axis.time("time", unit));
    states.forEach(chart::add);
    return chart;
  }

  private static Chart autocorrelation(TraceProfile profile, MarkovFit fit) {
    List<Double> measured = profile.autocorrelation();
    List<Double> model = fit.autocorrelation(measured.size());
    return new Chart(
            "Autocorrelation of the trace and the model",
            Chart.Width.THIRD,
            Axis.linear("lag"),
            Axis.linear("correlation").to(1))
        .add(
            new ChartSeries("trace", ChartSeries.Shape.BARS, 0)
                .tabulate(1, 1, measured.size(), lag -> measured.get((int) lag - 1)))
        .add(
            new ChartSeries("model", ChartSeries.Shape.MARKED, 1)
                .tabulate(1, 1, model.size(), lag -> model.get((int) lag - 1)));
  }
}
