package org.stochrt.engine.predict;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.judge.Restriction;
import org.stochrt.engine.text.Clauses;
import org.stochrt.engine.text.Figures;

/**
 * What the length of some measurements means for a verdict.
 *
 * @param measured the measurements that the verdict rests on, which may be none
 * @param predicted whether a prediction counts the share of times that no sample shows
 */
record SampleSizes(List<SampleSource> measured, boolean predicted) {

  /** Fewer samples than this show next to nothing of dependence or of the tail. */
  private static final int FEW = 100;

  OptionalLong fewest() {
    return measured.stream().mapToLong(SampleSource::samples).min();
  }

  /** Returns the clause that counts the samples for a verdict's reason. */
  String count() {
    long most = measured.stream().mapToLong(SampleSource::samples).max().orElse(0);
    long fewest = fewest().orElse(0);
    return measured.isEmpty()
        ? ""
        : "; this rests on "
            + (fewest == most ? "" : "traces of " + fewest + " to ")
            + Figures.count(most, "measured sample");
  }

  /**
   * A limit that is rarer than the samples can show holds only by an assumption about the longest
   * time.
   */
  Optional<Restriction> restriction() {
    return Optional.of(
            Restriction.of(
                Doubt.Effect.SHAPE,
                predicted
                    ? "it assumes that no time is over "
                        + SampleSource.BEYOND
                        + " times the longest measured, as no 'max' is stated"
                    : "it assumes that no time is longer than those measured",
                "",
                (result, limit) ->
                    result.miss() > limit
                        || tooShortFor(limit).stream()
                            .allMatch(source -> predicted && source.statedMax().isPresent())))
        .filter(unused -> !measured.isEmpty());
  }

  void warn(Subject subject, Clauses warnings) {
    for (SampleSource source : measured) {
      if (source.samples() < FEW) {
        warnings.about(
            source.task().name(),
            "a measurement of under "
                + FEW
                + " samples tells little of bursts or of rare long times; measure for longer");
      }
    }
    if (!predicted && !tooShortFor(subject.strictestLimit()).isEmpty()) {
      warnings.about(
          subject.name(),
          "the limit lies below what a trace of "
              + Figures.count(fewest().orElseThrow(), "sample")
              + " can show; measure for longer, or run analyze without --analyzer, which allows for"
              + " longer times");
    }
  }

  private List<SampleSource> tooShortFor(double limit) {
    return measured.stream().filter(source -> limit < source.unseenShare()).toList();
  }
}
