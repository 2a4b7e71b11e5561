package org.stochrt.engine;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.stochrt.api.Burst;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.evaluate.TaskAssessment;
import org.stochrt.engine.judge.Headline;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.ticks.CoarseView;

/** All that an analysis found about one task. */
public final class TaskAnalysis {
  private final TaskAssessment found;

  private final Level level;

  TaskAnalysis(TaskAssessment found, CoarseView coarse) {
    this.found = found;
    level = Level.of(coarse.of(found.level().taskSet()), coarse.of(found.task()));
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

  /**
   * Returns whether the level's mean utilization is below the number of cores, and a sequential
   * task's own below one core, or a reserved task's own is below its bandwidth.
   */
  public boolean isStable() {
    Task exact = found.task();
    return exact
        .reservation()
        .map(server -> exact.utilization() < server.bandwidth())
        .orElseGet(
            () ->
                found.level().isStable()
                    && !(exact.isSequential()
                        && TaskTimes.length(exact).mean() >= exact.period().mean()));
  }

  /** Returns all results: for each question the most trustworthy first, and replays last. */
  public List<Finding> findings() {
    return found.findings();
  }

  /** Returns the most trustworthy answer to a question. */
  public Optional<Finding> best(Question question) {
    return Headline.best(findings(), question);
  }

  /**
   * Returns the most informative answer to a question. That is {@link #best}, unless it is a wide
   * bound and an estimate is narrower.
   */
  public Optional<Finding> sharpest(Question question) {
    return Headline.sharpest(findings(), question);
  }

  /**
   * Returns the one result to show for a question. That is {@link #sharpest}, unless it is a sample
   * that saw no miss, and a worst-case bound proves that there is none.
   *
   * @since 1.1
   */
  public Optional<Finding> headline(Question question) {
    return Headline.of(findings(), question);
  }

  /**
   * Returns an approximation's ratio to the sharpest answer for its model, if that is better and
   * above 0.
   */
  public OptionalDouble ratioToBest(Finding approximation) {
    Result result = approximation.result();
    return Headline.sharpest(
            findings().stream().filter(found -> !found.isPrediction()).toList(), result.question())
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
    return findings().stream().filter(finding -> finding.result().isReplay()).findFirst();
  }

  /** Returns the analyzers that gave no result, with their reasons. */
  public List<Skip> skipped() {
    return found.skipped();
  }

  /**
   * Returns the task's bursts in their stated order.
   *
   * @since 1.1
   */
  public List<ObjectiveAnalysis<Burst>> bursts() {
    return task().bursts().stream()
        .map(
            burst ->
                new ObjectiveAnalysis<>(
                    burst,
                    found.objectives().stream()
                        .filter(own -> own.objective().equals(burst))
                        .findFirst()
                        .orElseThrow()))
        .toList();
  }

  /**
   * Returns whether the task or one of its bursts states a limit.
   *
   * @since 1.1
   */
  public boolean hasLimit() {
    return task().hasLimit()
        || task().bursts().stream().anyMatch(burst -> burst.limit().isPresent());
  }

  /** Returns the worst verdict on its limits and its bursts', or unknown if results contradict. */
  public Verdict verdict() {
    return found.judgement().verdict();
  }

  /**
   * Returns the verdict on the limit of one question alone.
   *
   * @since 1.1
   */
  public Verdict verdictOn(Question question) {
    return found.judgementOn(question).verdict();
  }

  /**
   * Returns the verdict on the task's own limits that the findings of one label give alone.
   *
   * @since 1.2
   */
  public Verdict verdictBy(String label) {
    return found.byLabel().apply(label);
  }

  /** Returns what the verdict rests on, or what would settle it. It is empty with no limit. */
  public String verdictReason() {
    return found.judgement().reason();
  }

  /**
   * Returns the same for the limit of one question alone.
   *
   * @since 1.1
   */
  public String verdictReasonOn(Question question) {
    return found.judgementOn(question).reason();
  }

  /** Returns the result that decided the verdict. */
  public Optional<Finding> verdictBasis() {
    return found.judgement().basis();
  }

  /** Returns the length of the shortest measurement that the task's results rest on. */
  public OptionalLong measurements() {
    return found.measurements();
  }

  /**
   * Returns the misses that were observed on the real system.
   *
   * @since 1.1
   */
  public Optional<Observation> observed() {
    return found.observed();
  }

  /**
   * Returns the long-run prediction, if a measurement can affect the task and no analyzer was
   * named.
   *
   * @since 1.1
   */
  public Optional<Finding> prediction() {
    return best(Question.LONG_RUN).filter(Finding::isPrediction);
  }
}
