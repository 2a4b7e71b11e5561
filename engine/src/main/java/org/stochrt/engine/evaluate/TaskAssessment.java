package org.stochrt.engine.evaluate;

import java.util.List;
import java.util.OptionalLong;
import org.stochrt.api.Task;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Skip;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.judge.Judgement;
import org.stochrt.model.Level;

/**
 * What an evaluation found about one task.
 *
 * @param level the task with all that can outrank it
 * @param findings for each question the most trustworthy first, and replays last
 * @param skipped the analyzers that gave no result
 * @param judgement the verdict and its ground
 * @param measurements the length of the shortest measurement that the findings rest on
 * @param contradictions the findings that exclude each other
 */
public record TaskAssessment(
    Level level,
    List<Finding> findings,
    List<Skip> skipped,
    Judgement judgement,
    OptionalLong measurements,
    List<Contradiction> contradictions) {
  /** Returns the task, in ticks. */
  public Task task() {
    return level.task();
  }

  /** Returns the verdict. */
  public Verdict verdict() {
    return judgement.verdict();
  }
}
