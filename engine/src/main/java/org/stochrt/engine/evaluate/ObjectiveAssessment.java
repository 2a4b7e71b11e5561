package org.stochrt.engine.evaluate;

import java.util.List;
import org.stochrt.api.Objective;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Skip;
import org.stochrt.engine.Verdict;

/**
 * What an evaluation found about a chain or a burst.
 *
 * @param objective the chain or burst
 * @param findings the most trustworthy first, and replays last
 * @param skipped the analyzers that gave no result
 * @param judgement the verdict and its ground
 * @param contradictions the findings that exclude each other
 */
public record ObjectiveAssessment(
    Objective objective,
    List<Finding> findings,
    List<Skip> skipped,
    ReasonedVerdict judgement,
    List<Contradiction> contradictions) {
  /** Returns the verdict. */
  public Verdict verdict() {
    return judgement.verdict();
  }
}
