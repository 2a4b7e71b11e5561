package org.stochrt.engine.predict;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.judge.Headline;
import org.stochrt.engine.judge.ObservedCheck;
import org.stochrt.engine.judge.Restriction;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.text.Clauses;
import org.stochrt.engine.text.Figures;
import org.stochrt.model.Interval;

/** The findings on one subject, seen in the light of the measurements that they rest on. */
public final class Evidence {

  private final Session session;
  private final SampleSources known;
  private final List<SampleSource> sources;
  private final Subject subject;
  private final List<Finding> findings;
  private final Optional<Observation> observed;
  private final boolean named;
  private final SampleSizes sizes;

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

  private boolean isFittedByName(SampleSource source) {
    return named && known.stated(source) == Dependence.MARKOV;
  }

  private boolean isSequence() {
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

  /** Adds what limits the trust in the findings. */
  public void warn(Clauses warnings) {
    for (SampleSource source : sources) {
      if (source.isMeasured() && known.isDependent(source) && !isFittedByName(source)) {
        warnings.about(
            source.task().name(),
            "the trace fails the test of independence, so "
                + (named
                    ? "these results may understate the misses; run without --analyzer for a"
                        + " prediction"
                    : known.isMarkov(source)
                        ? "go by the prediction, and not by results for independent times"
                        : "the prediction may understate the misses; leave the dependence at"
                            + " auto"));
      }
    }
    for (SampleSource source : known.risingTogether(sources)) {
      warnings.about(
          source.task().name(),
          "the traces rise together, so "
              + (named
                  ? "only a replay is realistic; run without --analyzer"
                  : "the prediction replays them jointly; keep them aligned if you cut them"));
    }
    sizes.warn(subject, warnings);
    Task task = subject.task();
    observed.ifPresent(
        real -> {
          if (!ObservedResponses.knowsDeadlines(
              task, session.stated(task).observed().orElseThrow().trace())) {
            warnings.about(
                task.name(),
                "the deadlines of the observed jobs are not known, so the mean period stands for"
                    + " them; state a 'deadline'");
          }
        });
    observedCheck()
        .filter(check -> check.isAboveModel() || check.isBelowModel())
        .ifPresent(check -> warnings.about(task.name(), disagreement(check)));
  }

  private static String disagreement(ObservedCheck check) {
    Interval model = check.model().orElseThrow();
    return "the real system missed "
        + Figures.significant(check.real().miss(), 2)
        + " of its deadlines and the model "
        + Figures.lower(model.low())
        + " to "
        + Figures.upper(model.high())
        + ", so the model lacks something; "
        + (check.isAboveModel()
            ? "look for interrupts, stalls or other load"
            : "check its times and its policy");
  }

  /**
   * Returns why a limit is open, where the measurements are the cause. Only a long-run one is
   * given.
   */
  public Optional<String> obstacle(OptionalDouble limit) {
    List<Finding> admissible = admissible();
    if (admissible.isEmpty() && !findings.isEmpty()) {
      return Optional.of(
          named
              ? " the results assume independent times, which these are not; run"
                  + " without --analyzer"
                  + (isSequence() ? "" : ", or with --dependence markov")
              : " no analyzer could "
                  + (isSequence() ? "replay the sequence" : "predict further runs")
                  + "; try --effort thorough");
    }
    Optional<Result> prediction =
        admissible.stream()
            .filter(this::leads)
            .filter(Finding::isPrediction)
            .map(Finding::result)
            .findFirst();
    if (prediction.isEmpty()
        || limit.isEmpty()
        || limit.getAsDouble() == 0
        || prediction.get().high() <= limit.getAsDouble()
        || prediction.get().low() > limit.getAsDouble()) {
      return Optional.empty();
    }
    return Optional.of(
        OpenPrediction.reason(
            prediction.get(),
            limit.getAsDouble(),
            sources,
            session.system.cores().get(0).timebase()));
  }
}
