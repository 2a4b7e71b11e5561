package org.stochrt.engine.predict;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.stochrt.api.Question;
import org.stochrt.api.Task;
import org.stochrt.engine.Finding;
import org.stochrt.engine.judge.ObservedCheck;
import org.stochrt.engine.text.Clauses;
import org.stochrt.engine.text.Figures;
import org.stochrt.model.Interval;

/** Says what limits the trust in the findings on one subject. */
public record EvidenceWarnings(Evidence evidence) {
  /** Adds the warnings. */
  public void addTo(Clauses warnings) {
    SampleSources known = evidence.known;
    for (SampleSource source : evidence.sources) {
      if (source.isMeasured() && known.isDependent(source) && !evidence.isFittedByName(source)) {
        warnings.about(
            source.task().name(),
            "the trace of its "
                + source.quantity()
                + " fails the test of independence, so "
                + (evidence.named
                    ? "these results may understate the misses; run without --analyzer for a"
                        + " prediction"
                    : known.isMarkov(source)
                        ? "go by the prediction, and not by results for independent times"
                        : "the prediction may understate the misses; leave the dependence at"
                            + " auto"));
      }
    }
    for (SampleSource source : known.risingTogether(evidence.sources)) {
      warnings.about(
          source.task().name(),
          "the traces rise together, so "
              + (evidence.named
                  ? "only a replay is realistic; run without --analyzer"
                  : "the prediction replays them jointly; keep them aligned if you cut them"));
    }
    evidence.sizes.warn(evidence.subject, warnings);
    Task task = evidence.subject.task();
    if (evidence.observed().isPresent()
        && !ObservedResponses.knowsDeadlines(
            task, evidence.session.stated(task).observed().orElseThrow().trace())) {
      warnings.about(
          task.name(),
          "the deadlines of the observed jobs are not known, so the mean period stands for them;"
              + " state a 'deadline'");
    }
    evidence
        .observedCheck()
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
    List<Finding> admissible = evidence.admissible();
    if (admissible.isEmpty() && !evidence.findings().isEmpty()) {
      return Optional.of(
          evidence.named
              ? "the results assume independent times, which these are not; run without --analyzer"
                  + (evidence.isSequence() ? "" : ", or with --dependence markov")
              : "no analyzer could "
                  + (evidence.isSequence() ? "replay the sequence" : "predict further runs")
                  + "; try --effort thorough");
    }
    double most = limit.orElse(0);
    return admissible.stream()
        .filter(Finding::isPrediction)
        .map(Finding::result)
        .filter(result -> result.question() == Question.LONG_RUN)
        .findFirst()
        .filter(prediction -> most > 0 && prediction.low() <= most && most < prediction.high())
        .map(
            prediction ->
                OpenPrediction.reason(
                    prediction,
                    most,
                    evidence.sources,
                    evidence.session.system.cores().get(0).timebase()));
  }
}
