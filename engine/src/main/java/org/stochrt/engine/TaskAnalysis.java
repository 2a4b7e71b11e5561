package org.stochrt.engine;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Level;

/** All that an analysis found about one task. */
public final class TaskAnalysis {
  /** Beyond this ratio of its ends, a bracket says less than a good estimate does. */
  static final double WIDE = 1.25;

  private final Level level;
  private final List<Finding> findings;
  private final List<Skip> skipped;
  private final Judgement judgement;
  private final OptionalLong measurements;
  private final List<Contradiction> contradictions;

  TaskAnalysis(
      Level level,
      List<Finding> findings,
      List<Skip> skipped,
      Judgement judgement,
      OptionalLong measurements,
      List<Contradiction> contradictions) {
    this.level = level;
    this.findings = findings;
    this.skipped = skipped;
    this.judgement = judgement;
    this.measurements = measurements;
    this.contradictions = contradictions;
  }

  /** Returns the task, in ticks. */
  public Task task() {
    return level.task();
  }

  /** Returns the tasks that share its core, itself included. */
  public TaskSet taskSet() {
    return level.taskSet();
  }

  /** Returns the mean utilization of the task and of all that can outrank it. */
  public double levelUtilization() {
    return level.utilization();
  }

  /** Returns the maximum utilization of those tasks, which may be infinite. */
  public double levelMaxUtilization() {
    return level.maxUtilization();
  }

  /** Returns whether the level's mean utilization is below the number of cores. */
  public boolean isStable() {
    return level.isStable();
  }

  /** Returns all results: for each question the most trustworthy first, and replays last. */
  public List<Finding> findings() {
    return findings;
  }

  /** Returns the most trustworthy answer to a question. */
  public Optional<Finding> best(Question question) {
    return findings.stream().filter(finding -> finding.result().question() == question).findFirst();
  }

  /**
   * Returns the most informative answer to a question. That is {@link #best}, unless it is a wide
   * bound and an estimate is narrower.
   */
  public Optional<Finding> sharpest(Question question) {
    return best(question)
        .map(
            best ->
                findings.stream()
                    .filter(other -> isSharper(other.result(), best.result()))
                    .findFirst()
                    .orElse(best));
  }

  private static boolean isSharper(Result other, Result best) {
    return best.guarantee() == Guarantee.BOUND
        && best.high() > WIDE * best.low()
        && other.question() == best.question()
        && other.guarantee() == Guarantee.ESTIMATE
        && !other.isReplay()
        && other.high() - other.low() < best.high() - best.low();
  }

  /** Returns an approximation's ratio to the sharpest answer, if that is better and above 0. */
  public OptionalDouble ratioToBest(Finding approximation) {
    Result result = approximation.result();
    return sharpest(result.question())
        .map(Finding::result)
        .filter(
            best ->
                result.guarantee() == Guarantee.APPROXIMATION
                    && best.guarantee() != Guarantee.APPROXIMATION
                    && best.miss() > 0)
        .stream()
        .mapToDouble(best -> result.miss() / best.miss())
        .filter(Double::isFinite)
        .findFirst();
  }

  /** Returns the result from traces replayed in their recorded order, if there is one. */
  public Optional<Finding> replay() {
    return findings.stream().filter(finding -> finding.result().isReplay()).findFirst();
  }

  /** Returns the analyzers that gave no result, with their reasons. */
  public List<Skip> skipped() {
    return skipped;
  }

  /** Returns the worse of the verdicts on the task's limits, or unknown if results contradict. */
  public Verdict verdict() {
    return judgement.verdict();
  }

  /** Returns what the verdict rests on, or what would settle it. It is empty with no limit. */
  public String verdictReason() {
    return judgement.reason();
  }

  /** Returns the result that decided the verdict. */
  public Optional<Finding> verdictBasis() {
    return judgement.basis();
  }

  /** Returns the length of the shortest measurement that the task's results rest on. */
  public OptionalLong measurements() {
    return measurements;
  }

  List<Contradiction> contradictions() {
    return contradictions;
  }
}
