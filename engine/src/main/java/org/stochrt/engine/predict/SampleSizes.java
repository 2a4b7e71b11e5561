package org.stochrt.engine.predict;

import java.util.List;
import java.util.OptionalLong;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.judge.Judgement;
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

  /**
   * Adds the samples to a verdict's reason. A limit that is rarer than they can show holds only by
   * an assumption about the longest time, so that is named, and the limit is never proven.
   */
  Judgement qualify(Judgement judgement, double limit) {
    if (measured.isEmpty()) {
      return judgement;
    }
    long fewest = fewest().orElseThrow();
    long most = measured.stream().mapToLong(SampleSource::samples).max().orElseThrow();
    String reason =
        judgement.reason()
            + "; this rests on "
            + (fewest == most ? "" : "traces of " + fewest + " to ")
            + Figures.count(most, "measured sample");
    List<SampleSource> tooShort = tooShortFor(limit);
    if (!judgement.verdict().holds()
        || tooShort.isEmpty()
        || (predicted && tooShort.stream().allMatch(source -> source.statedMax().isPresent()))) {
      return new Judgement(judgement.verdict(), judgement.basis(), reason);
    }
    return new Judgement(
        Verdict.LIKELY_MET,
        judgement.basis(),
        reason
            + (predicted
                ? ", and on no time being over "
                    + SampleSource.BEYOND
                    + " times the longest measured, as no 'max' is stated"
                : ", and on no time being longer than those measured"));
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
