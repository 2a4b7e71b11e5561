package org.stochrt.engine.predict;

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
import org.stochrt.engine.judge.Judgement;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.text.Clauses;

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

  /**
   * Returns the verdict.
   *
   * @param limit the long-run limit, if there is one
   * @param judge gives the verdict on some of the findings
   */
  public Judgement judge(OptionalDouble limit, Function<List<Finding>, Judgement> judge) {
    return judge(limit, subject.strictestLimit(), judge);
  }

  /** Returns the verdict on one of a task's limits, as if it had no other. */
  public Judgement judge(Question question, Function<List<Finding>, Judgement> judge) {
    OptionalDouble limit = subject.task().limit(question);
    return judge(
        question == Question.LONG_RUN ? limit : OptionalDouble.empty(), limit.orElse(1), judge);
  }

  private Judgement judge(
      OptionalDouble longRun, double strictest, Function<List<Finding>, Judgement> judge) {
    List<Finding> admissible = admissible();
    Judgement judgement = judge.apply(admissible);
    if (judgement.verdict() == Verdict.NO_LIMIT) {
      return judgement;
    }
    if (judgement.verdict() == Verdict.UNKNOWN) {
      judgement =
          obstacle(longRun, admissible)
              .map(reason -> new Judgement(Verdict.UNKNOWN, Optional.empty(), reason))
              .orElse(judgement);
    } else if (sources.stream().anyMatch(this::isFittedByName)) {
      Verdict verdict = judgement.verdict().holds() ? Verdict.LIKELY_MET : Verdict.LIKELY_VIOLATED;
      judgement =
          new Judgement(verdict, judgement.basis(), judgement.reason() + ", for the fitted model");
    }
    Judgement modelled = sizes.qualify(judgement, strictest);
    return observed
        .map(real -> new ObservedCheck(real, findings).judge(modelled, strictest))
        .orElse(modelled);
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
          new ObservedCheck(real, findings)
              .warning()
              .ifPresent(clause -> warnings.about(task.name(), clause));
        });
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
}
