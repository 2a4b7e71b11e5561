package org.stochrt.engine.predict;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.stochrt.api.Details;
import org.stochrt.api.Result;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;
import org.stochrt.engine.text.Figures;

/** Says why a prediction's interval holds a limit, and what would settle it. */
final class OpenPrediction {

  private OpenPrediction() {}

  static String reason(
      Result prediction, double limit, List<SampleSource> sources, Timebase timebase) {
    String open =
        "the prediction "
            + (Figures.isInconclusive(prediction)
                ? "is inconclusive"
                : "lies between "
                    + Figures.lower(prediction.low())
                    + " and "
                    + Figures.upper(prediction.high()));
    Details details = prediction.details();
    if (details.number(PredictionParts.WITHOUT_UNSEEN).orElse(1) > limit) {
      return open + "; longer or further runs would narrow it";
    }
    if (details.number(PredictionParts.CAUTIOUS).orElse(0) <= limit) {
      return open + "; a sharper analysis of the model could settle it: try --effort thorough";
    }
    List<SampleSource> measured = sources.stream().filter(SampleSource::isMeasured).toList();
    SampleSource chief =
        Collections.max(measured, Comparator.comparingDouble(SampleSource::unseenLoad));
    boolean gaps = chief.kind() == TimeKind.PERIOD;
    return open
        + (measured.size() > 1 ? ", chiefly" : ",")
        + " because "
        + (chief.unseenShare() > 0.5 ? "most" : "a share of " + Figures.upper(chief.unseenShare()))
        + " of the "
        + chief
        + " may be "
        + (gaps ? "shorter or longer" : "longer")
        + " than any measured, and counts at "
        + Figures.time(timebase, (double) chief.unseen(), 4)
        + (gaps ? ", or for a chain at " + Figures.time(timebase, (double) chief.longest(), 4) : "")
        + "; about "
        + Figures.upper(Math.ceil((double) chief.samples() * prediction.high() / limit))
        + " samples would settle it"
        + (gaps
            ? ""
            : chief.statedMax().isPresent() ? ", or a lower 'max'" : ", or a trace's 'max'");
  }
}
