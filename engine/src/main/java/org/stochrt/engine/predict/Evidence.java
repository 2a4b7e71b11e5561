package org.stochrt.engine.predict;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.stochrt.api.Question;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.judge.Headline;
import org.stochrt.engine.judge.ObservedCheck;
import org.stochrt.engine.judge.Restriction;
import org.stochrt.engine.prepare.Session;
import org.stochrt.model.Interval;

/** The findings on one subject, seen in the light of the measurements that they rest on. */
public final class Evidence {

  final Session session;
  final SampleSources known;
  final List<SampleSource> sources;
  final Subject subject;
  final boolean named;
  final SampleSizes sizes;
  private final List<Finding> findings;
  private final Optional<Observation> observed;

  Evidence(
      Session session,
      SampleSources known,
      List<SampleSource> sources,
      Subject subject,
      List<Finding> gathered,
      Optional<Observation> observed) {
    this.session = session;
    this.known = known;
    this.sources = sources;
    this.subject = subject;
    this.observed = observed;
    named = !session.named.isEmpty();
    TimeModel model =
        sources.isEmpty()
            ? TimeModel.STATED
            : sources.stream().anyMatch(this::isFittedByName)
                ? TimeModel.MARKOV
                : TimeModel.INDEPENDENT;
    findings =
        gathered.stream()
            .map(finding -> finding.isPrediction() ? finding : finding.about(model))
            .sorted(Comparator.comparing(finding -> !leads(finding)))
            .toList();
    sizes =
        new SampleSizes(
            sources.stream().filter(SampleSource::isMeasured).toList(),
            findings.stream().anyMatch(Finding::isPrediction));
  }

  boolean isFittedByName(SampleSource source) {
    return named && known.stated(source) == Dependence.MARKOV;
  }

  boolean isSequence() {
    return !sources.isEmpty() && sources.stream().noneMatch(SampleSource::isMeasured);
  }

  private boolean leads(Finding finding) {
    return finding.isPrediction()
        ? finding.result().question() == Question.LONG_RUN
        : !named && isSequence() && finding.result().isReplay();
  }

  /**
   * Returns the findings with their models. The prediction, or the replay of a stated sequence,
   * comes first.
   */
  public List<Finding> findings() {
    return findings;
  }

  /** Returns what the real system did. */
  public Optional<Observation> observed() {
    return observed;
  }

  /** Returns the length of the shortest measurement. */
  public OptionalLong samples() {
    return sizes.fewest();
  }

  /** Returns the traces whose order matters, but which the analyzers drew from independently. */
  private List<SampleSource> shuffled() {
    List<SampleSource> together = known.risingTogether(sources);
    return sources.stream()
        .filter(
            source ->
                !source.isMeasured()
                    || source.isTable()
                    || together.contains(source)
                    || (known.isDependent(source) && !isFittedByName(source)))
        .toList();
  }

  /** Returns the findings that may decide a verdict. */
  public List<Finding> admissible() {
    boolean measured = samples().isPresent();
    if (measured && !named) {
      return findings.stream()
          .filter(
              finding ->
                  finding.isPrediction()
                      || (finding.result().isReplay() && findings.get(0).isPrediction()))
          .toList();
    }
    // A proof that no job is late holds for any order of a stated sequence.
    return shuffled().isEmpty()
        ? findings
        : findings.stream()
            .filter(
                finding ->
                    finding.result().isReplay() || (!measured && finding.result().high() == 0))
            .toList();
  }

  /** Returns the doubts that the measurements raise. */
  public List<Restriction> restrictions() {
    Stream<Restriction> fitted =
        sources.stream()
            .filter(this::isFittedByName)
            .limit(1)
            .map(
                source ->
                    Restriction.of(
                        Doubt.Effect.SHAPE,
                        "this is for the fitted model",
                        "",
                        (result, limit) -> false));
    return Stream.concat(fitted, sizes.restriction().stream()).toList();
  }

  /** Returns the clause that counts the samples, or the empty string. */
  public String sampleCount() {
    return sizes.count();
  }

  /** Returns what the real system did, beside what the model says without it. */
  public Optional<ObservedCheck> observedCheck() {
    Optional<Interval> model =
        Headline.of(findings, Question.LONG_RUN)
            .or(() -> Headline.best(findings, Question.WORST_CASE))
            .map(Finding::result)
            .map(
                result ->
                    new Interval(
                        result.miss(),
                        result
                            .details()
                            .number(PredictionParts.MODEL_LOW)
                            .orElse(result.question() == Question.LONG_RUN ? result.low() : 0),
                        result.details().number(PredictionParts.MODEL_HIGH).orElse(result.high())));
    return observed.map(real -> new ObservedCheck(real, model));
  }
}
