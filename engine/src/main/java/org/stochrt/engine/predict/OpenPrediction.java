package org.stochrt.engine.predict;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.stochrt.api.Details;
import org.stochrt.api.Result;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.engine.text.Figures;

/** Says why a prediction's interval holds a limit, and what would settle it. */
final class OpenPrediction {
  private static final int MOST_NAMED = 3;

  private OpenPrediction() {}

  static String reason(
      Result prediction, double limit, List<SampleSource> sources, Timebase timebase) {
    String open =
        "the long-run limit of "
            + Figures.probability(limit)
            + " is open: the prediction lies between "
            + Figures.lower(prediction.low())
            + " and "
            + Figures.upper(prediction.high());
    Details details = prediction.details();
    if (details.number(PredictionParts.WITHOUT_UNSEEN).orElse(1) > limit) {
      return open + "; longer or further runs would narrow that";
    }
    if (details.number(PredictionParts.CAUTIOUS).orElse(0) <= limit) {
      return open + "; a sharper analysis of the model could settle it: try --effort thorough";
    }
    List<SampleSource> shortest =
        sources.stream()
            .filter(SampleSource::isMeasured)
            .sorted(Comparator.comparingLong(SampleSource::samples))
            .toList();
    List<SampleSource> longer =
        shortest.stream().filter(source -> source.kind() != TimeKind.PERIOD).toList();
    return open
        + ", because "
        + shortest.stream()
            .limit(MOST_NAMED)
            .map(source -> unseen(source, timebase))
            .collect(Collectors.joining(", and "))
        + (shortest.size() > MOST_NAMED ? ", and so on" : "")
        + "; about "
        + Figures.upper(shortest.get(0).samples() * prediction.high() / limit)
        + " samples would settle it"
        + (longer.isEmpty()
            ? ""
            : longer.stream().allMatch(source -> source.statedMax().isPresent())
                ? ", or a lower 'max'"
                : ", or a trace's 'max'");
  }

  private static String unseen(SampleSource source, Timebase timebase) {
    return "a share of "
        + Figures.upper(source.unseenShare())
        + " of the "
        + source
        + " may be "
        + (source.kind() == TimeKind.PERIOD ? "shorter" : "longer")
        + " than any measured and counts at "
        + Figures.significant(timebase.toUnit((double) source.unseen()), 4)
        + (timebase.unit() == Unit.TICK ? "" : " " + timebase.unit());
  }
}
