package org.stochrt.engine.evaluate;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.Question;
import org.stochrt.api.Task;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.Skip;
import org.stochrt.engine.Verdict;
import org.stochrt.model.Level;

/**
 * What an evaluation found about one task.
 *
 * @param level the task with all that can outrank it
 * @param findings for each question the most trustworthy first, and replays last
 * @param skipped the analyzers that gave no result
 * @param judgement the verdict and its ground
 * @param byLimit the verdict on each of its own limits alone
 * @param byLabel the verdict on them that one analyzer gives alone
 * @param measurements the length of the shortest measurement that the findings rest on
 * @param observed what the real system did
 * @param contradictions the findings that exclude each other
 * @param objectives its bursts, and the chains that end at it
 */
public record TaskAssessment(
    Level level,
    List<Finding> findings,
    List<Skip> skipped,
    ReasonedVerdict judgement,
    Map<Question, ReasonedVerdict> byLimit,
    Function<String, Verdict> byLabel,
    OptionalLong measurements,
    Optional<Observation> observed,
    List<Contradiction> contradictions,
    List<ObjectiveAssessment> objectives) {
  /** Returns the task, in ticks. */
  public Task task() {
    return level.task();
  }

  /** Returns the chain that ends at it with the worst verdict, if that is worse than its own. */
  public Optional<ObjectiveAssessment> worseChain() {
    return objectives.stream()
        .filter(
            found -> found.objective() instanceof Chain && found.verdict().compareTo(verdict()) > 0)
        .max(Comparator.comparing(ObjectiveAssessment::verdict));
  }

  /** Returns the worst verdict of the task and the chains that end at it. */
  public Verdict overall() {
    return worseChain().map(ObjectiveAssessment::verdict).orElse(verdict());
  }

  /** Returns the contradictions of the task and of its objectives. */
  public List<Contradiction> allContradictions() {
    return Stream.concat(
            contradictions.stream(),
            objectives.stream().flatMap(found -> found.contradictions().stream()))
        .toList();
  }

  /** Returns the verdict on one of its own limits. */
  public ReasonedVerdict judgementOn(Question question) {
    return requireNonNull(byLimit.get(question));
  }

  /** Returns the verdict, in which its bursts count. */
  public Verdict verdict() {
    return judgement.verdict();
  }
}
