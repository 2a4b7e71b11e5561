package org.stochrt.engine.predict;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Function;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.spec.Dependence;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.judge.Headline;
import org.stochrt.engine.judge.Judgement;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.prepare.Warnings;
import org.stochrt.engine.text.Figures;
import org.stochrt.model.Interval;

/** The findings on one subject, seen in the light of the measurements that they rest on. */
public final class Evidence {
  /** Fewer samples than this show next to nothing of dependence or of the tail. */
  private static final int FEW_SAMPLES = 100;

  private final Session session;
  private final SampleSources known;
  private final List<SampleSource> sources;
  private final Subject subject;
  private final List<Finding> findings;
  private final Optional<Observation> observed;
  private final boolean named;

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
    return sources.stream().filter(SampleSource::isMeasured).mapToLong(SampleSource::samples).min();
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

  /**
   * Returns the verdict.
   *
   * @param limit the long-run limit, if there is one
   * @param judge gives the verdict on some of the findings
   */
  public Judgement judge(OptionalDouble limit, Function<List<Finding>, Judgement> judge) {
    double strictest =
        Arrays.stream(Question.values())
            .mapToDouble(question -> subject.task().limit(question).orElse(1))
            .min()
            .orElseThrow();
    return againstObserved(fromFindings(limit, judge), strictest);
  }

  /** Returns the verdict on one of a task's limits, as if it had no other. */
  public Judgement judge(Question question, Function<List<Finding>, Judgement> judge) {
    OptionalDouble limit = subject.task().limit(question);
    return againstObserved(
        fromFindings(question == Question.LONG_RUN ? limit : OptionalDouble.empty(), judge),
        limit.orElse(1));
  }

  private Judgement fromFindings(OptionalDouble limit, Function<List<Finding>, Judgement> judge) {
    List<Finding> admissible = admissible();
    Judgement judgement = judge.apply(admissible);
    if (judgement.verdict() == Verdict.NO_LIMIT) {
      return judgement;
    }
    if (judgement.verdict() == Verdict.UNKNOWN) {
      judgement =
          obstacle(limit, admissible)
              .map(reason -> new Judgement(Verdict.UNKNOWN, Optional.empty(), reason))
              .orElse(judgement);
    } else if (sources.stream().anyMatch(this::isFittedByName)) {
      Verdict verdict = judgement.verdict().holds() ? Verdict.LIKELY_MET : Verdict.LIKELY_VIOLATED;
      judgement =
          new Judgement(verdict, judgement.basis(), judgement.reason() + ", for the fitted model");
    }
    String samples =
        samples().isPresent()
            ? "; this rests on " + samples().getAsLong() + " measured samples"
            : "";
    return new Judgement(judgement.verdict(), judgement.basis(), judgement.reason() + samples);
  }

  private Judgement againstObserved(Judgement judgement, double limit) {
    if (observed.isEmpty()
        || judgement.verdict() == Verdict.NO_LIMIT
        || judgement.verdict() == Verdict.VIOLATED) {
      return judgement;
    }
    String seen =
        "the real system missed "
            + Figures.probability(observed.get().miss())
            + " of "
            + observed.get().jobs()
            + " deadlines";
    if (observed.get().miss() > limit) {
      return new Judgement(
          Verdict.LIKELY_VIOLATED,
          Optional.empty(),
          seen + ", above the limit of " + Figures.probability(limit));
    }
    boolean unexplained =
        modelled().filter(model -> observed.get().low() > model.high()).isPresent();
    if (unexplained && judgement.verdict().holds()) {
      return observed.get().high() > limit
          ? new Judgement(
              Verdict.UNKNOWN,
              Optional.empty(),
              seen + ", more than the model allows; model what it lacks, or observe for longer")
          : new Judgement(
              Verdict.LIKELY_MET,
              Optional.empty(),
              seen
                  + ", more than the model allows, but within the limit of "
                  + Figures.probability(limit));
    }
    return judgement;
  }

  /** Returns what the model says without the observations. */
  private Optional<Interval> modelled() {
    return Headline.of(findings, Question.LONG_RUN)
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
  }

  /** Returns why a verdict is open, where the measurements are the cause. */
  private Optional<String> obstacle(OptionalDouble limit, List<Finding> admissible) {
    if (admissible.isEmpty() && !findings.isEmpty()) {
      return Optional.of(
          named
              ? "the limit is open: the results assume independent times, which these are not; run"
                  + " without --analyzer"
                  + (isSequence() ? "" : ", or with --dependence markov")
              : "the limit is open: no analyzer could "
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

  /** Adds what limits the trust in the findings. */
  public void warn(Warnings warnings) {
    for (SampleSource source : sources) {
      if (source.isMeasured() && known.isDependent(source) && !isFittedByName(source)) {
        warnings.about(
            source.task(),
            "the trace fails the test of independence, so results that assume independent times may"
                + " understate the misses; "
                + (named
                    ? "without --analyzer, the prediction allows for that"
                    : known.isMarkov(source)
                        ? "the prediction allows for that"
                        : "so may the prediction, since the dependence is set to none"));
      }
      if (source.isMeasured() && source.samples() < FEW_SAMPLES) {
        warnings.about(
            source.task(),
            "a measurement of "
                + source.samples()
                + (source.samples() == 1 ? " sample" : " samples")
                + " tells little: dependence may not show, and a share of up to "
                + Figures.upper(source.unseenShare())
                + " of the times may lie beyond all that were seen");
      }
    }
    known
        .risingTogether(sources)
        .forEach(
            source ->
                warnings.about(
                    source.task(),
                    "the traces seem recorded together, and rise together; "
                        + (named
                            ? "only a replay keeps that"
                            : "their joint replay counts in the prediction")));
    Task task = subject.task();
    samples()
        .ifPresent(
            count -> {
              double unseen = Math.min(1, SampleSource.NONE_SEEN / count);
              if (findings.stream().noneMatch(Finding::isPrediction)
                  && Arrays.stream(Question.values())
                      .anyMatch(question -> task.limit(question).orElse(1) < unseen)) {
                warnings.about(
                    task,
                    "the limit lies below what a trace of "
                        + count
                        + " samples can show: times longer than any measured may still have a"
                        + " probability of up to "
                        + Figures.upper(unseen)
                        + "; measure for longer, or model the tail (stochrt fit)");
              }
            });
    observed.ifPresent(real -> warnOf(real, warnings));
  }

  private void warnOf(Observation real, Warnings warnings) {
    Task task = subject.task();
    if (!ObservedResponses.knowsDeadlines(
        task, session.stated(task).observed().orElseThrow().trace())) {
      warnings.about(
          task,
          "the deadlines of the observed jobs are not known, so the mean period stands for them;"
              + " state a 'deadline'");
    }
    modelled()
        .filter(model -> real.low() > model.high() || real.high() < model.low())
        .ifPresent(
            model ->
                warnings.about(
                    task,
                    "the observed share of misses, "
                        + Figures.probability(real.miss())
                        + ", lies outside the model's "
                        + Figures.lower(model.low())
                        + " to "
                        + Figures.upper(model.high())
                        + ", so the model lacks something"
                        + (real.low() > model.high()
                            ? ", such as interrupts, stalls or other load"
                            : " that helps the real system")));
  }
}
