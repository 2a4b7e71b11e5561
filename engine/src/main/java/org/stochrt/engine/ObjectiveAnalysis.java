package org.stochrt.engine;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.Objective;
import org.stochrt.api.Question;
import org.stochrt.engine.evaluate.ObjectiveAssessment;
import org.stochrt.engine.judge.Headline;

/**
 * All that an analysis found about a {@link Chain} or a {@link Burst}. A result's miss is the share
 * of late latencies or of windows with a burst, and its response times are a chain's latencies.
 *
 * @param <T> the kind of objective
 * @since 1.1
 */
public final class ObjectiveAnalysis<T extends Objective> {
  private final T objective;
  private final ObjectiveAssessment found;

  ObjectiveAnalysis(T objective, ObjectiveAssessment found) {
    this.objective = objective;
    this.found = found;
  }

  /** Returns the chain or burst, in ticks. */
  public T objective() {
    return objective;
  }

  /** Returns all results: for each question the most trustworthy first, and replays last. */
  public List<Finding> findings() {
    return found.findings();
  }

  /** Returns the one result to show: as for a task's long run, or else a worst-case bound. */
  public Optional<Finding> headline() {
    return Headline.of(findings(), Question.LONG_RUN)
        .or(() -> Headline.best(findings(), Question.WORST_CASE));
  }

  /** Returns the analyzers that gave no result, with their reasons. */
  public List<Skip> skipped() {
    return found.skipped();
  }

  /** Returns the verdict on its limit, or unknown if results contradict. */
  public Verdict verdict() {
    return found.verdict();
  }

  /** Returns what the verdict rests on, or what would settle it. It is empty with no limit. */
  public String verdictReason() {
    return found.judgement().reason();
  }
}
