package org.stochrt.engine.predict;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.Question;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.judge.Headline;
import org.stochrt.engine.judge.Judgement;
import org.stochrt.engine.text.Figures;
import org.stochrt.model.Interval;

/**
 * Holds a model against what the real system did.
 *
 * @param real the observed jobs
 * @param findings the results for the same task
 */
record ObservedCheck(Observation real, List<Finding> findings) {

  /** Returns the model's verdict, unless the observed jobs speak against it. */
  Judgement judge(Judgement modelled, double limit) {
    if (modelled.verdict() == Verdict.VIOLATED) {
      return modelled;
    }
    String seen = "the real system missed " + Figures.outOf(real.miss(), real.jobs(), "deadline");
    if (real.miss() > limit) {
      return new Judgement(
          Verdict.LIKELY_VIOLATED,
          Optional.empty(),
          seen + ", above the limit of " + Figures.probability(limit));
    }
    if (!modelled.verdict().holds()
        || model().filter(model -> real.low() > model.high()).isEmpty()) {
      return modelled;
    }
    return real.high() > limit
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

  /** Returns a warning if the two intervals exclude each other. */
  Optional<String> warning() {
    return model()
        .filter(model -> real.low() > model.high() || real.high() < model.low())
        .map(
            model ->
                "the real system missed "
                    + Figures.significant(real.miss(), 2)
                    + " of its deadlines and the model "
                    + Figures.lower(model.low())
                    + " to "
                    + Figures.upper(model.high())
                    + ", so the model lacks something; "
                    + (real.low() > model.high()
                        ? "look for interrupts, stalls or other load"
                        : "check its times and its policy"));
  }

  /** Returns what the model says without the observations. */
  private Optional<Interval> model() {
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
}
