package org.stochrt.report.html;

import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.Timebase;
import org.stochrt.engine.explain.Delays;
import org.stochrt.engine.explain.MissCauses;
import org.stochrt.report.text.Phrases;

/** Where the time of a task's missed jobs goes, beside that of its others. */
final class CauseChart {
  private static final int MOST_CAUSES = 6;

  private CauseChart() {}

  static void addTo(Section section, String prefix, MissCauses found) {
    Timebase timebase = found.timebase();
    List<MissCauses.Share> shares = new ArrayList<>(found.shares());
    if (shares.size() > MOST_CAUSES) {
      List<MissCauses.Share> rest = shares.subList(MOST_CAUSES - 1, shares.size());
      var together =
          new MissCauses.Share(
              "all else",
              rest.stream().mapToDouble(MissCauses.Share::missed).sum(),
              rest.stream().mapToDouble(MissCauses.Share::others).sum());
      rest.clear();
      shares.add(together);
    }
    // An axis has room for the last words only.
    List<String> names = shares.stream().map(share -> Delays.brief(share.cause())).toList();
    var chart =
        new Chart(
                prefix + "Why it misses",
                Chart.Width.HALF,
                Axis.linear("cause").naming(names),
                Axis.time("mean time in a job", timebase.unit()).from(0))
            .add(
                new ChartSeries("jobs that miss", ChartSeries.Shape.BARS, 1)
                    .tabulate(
                        0, 1, shares.size(), i -> timebase.toUnit(shares.get((int) i).missed())));
    if (found.others() > 0) {
      chart.add(
          new ChartSeries("jobs in time", ChartSeries.Shape.POINTS, 0)
              .tabulate(0, 1, shares.size(), i -> timebase.toUnit(shares.get((int) i).others())));
    }
    section.add(chart).say(prefix + "In short, " + Phrases.cause(found) + ".");
  }
}
