package org.stochrt.engine.choose;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Objective;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.Finding;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.judge.BurstBound;
import org.stochrt.engine.judge.Judge;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.run.GatheredFindings;

/** What an analyzer could still do for a task and its objectives, given what has been found. */
record Needs(TaskSet core, GatheredFindings gathered) {
  private static final double NARROW = 2;

  /**
   * Returns whether the offer answers the task or an objective better than the known results do.
   */
  boolean wouldAdd(Method method, Task task, Offer offer) {
    if (offer.isForRareMisses() && task.hasLimit() && !isOwnOpen(task)) {
      return false;
    }
    return Usefulness.wouldAdd(offer, gathered.findings(task), true)
        || core.objectives(task).stream()
            .anyMatch(
                objective ->
                    answers(method, task, objective)
                        && Usefulness.wouldAdd(
                            offer,
                            gathered.of(objective).findings(task),
                            objective instanceof Chain));
  }

  /** Returns whether a verdict is open that the analyzer could help to decide. */
  boolean isOpen(Method method, Task task) {
    return isOwnOpen(task) || open(method, task).findAny().isPresent();
  }

  /** Returns whether more work could give the analyzer a better result where a verdict is open. */
  boolean couldImprove(Method method, Task task, Offer offer) {
    return Stream.concat(
            Stream.of(gathered).filter(own -> isOwnOpen(task)),
            open(method, task)
                .map(
                    objective ->
                        answers(method, task, objective) ? gathered.of(objective) : gathered))
        .map(found -> results(found, method, task))
        .anyMatch(
            own ->
                own.isEmpty()
                    ? offer.isRefinable() || offer.refusal().isEmpty()
                    : offer.isRefinable()
                        && own.stream().noneMatch(result -> result.guarantee() == Guarantee.EXACT));
  }

  /** Returns the width of a proven bracket that is narrow, if only the task's own limit is open. */
  OptionalDouble provenWidth(Method method, Task task) {
    return open(method, task).findAny().isPresent()
        ? OptionalDouble.empty()
        : gathered.findings(task).stream()
            .map(Finding::result)
            .filter(
                result ->
                    result.question() == Question.LONG_RUN
                        && result.guarantee().isProven()
                        && result.high() <= NARROW * result.low())
            .mapToDouble(result -> result.high() - result.low())
            .min();
  }

  /**
   * Returns whether the analyzer's estimate would still be wider than that after a second round.
   */
  boolean isOutdone(Method method, Task task) {
    double gain = Math.sqrt(Budgets.SECOND_ROUND / Budgets.GLANCE);
    double proven = provenWidth(method, task).orElse(1);
    return results(gathered, method, task).stream()
        .anyMatch(
            result ->
                result.guarantee() == Guarantee.ESTIMATE
                    && result.high() - result.low() > gain * proven);
  }

  boolean bearsOnLimit(Method method, Task task, Offer offer) {
    return offer.guarantee() != Guarantee.APPROXIMATION
        && (offer.questions().stream().anyMatch(question -> task.limit(question).isPresent())
            || (offer.questions().contains(Question.LONG_RUN)
                && open(method, task).findAny().isPresent()));
  }

  static List<Result> results(GatheredFindings found, Method method, Task task) {
    return found.findings(task).stream()
        .filter(finding -> finding.label().equals(method.label()))
        .map(Finding::result)
        .toList();
  }

  private boolean isOwnOpen(Task task) {
    return new Judge(task::limit, List.of()).isOpen(gathered.findings(task));
  }

  /** Returns whether the worst-case results alone leave a verdict open. */
  boolean awaitsBound(Task task) {
    return new Judge(task::limit, List.of())
        .isOpen(
            gathered.findings(task).stream()
                .filter(found -> found.result().question() == Question.WORST_CASE)
                .toList());
  }

  /** Any analyzer can help a burst, as long as the miss ratio that bounds it is not yet sharp. */
  private Stream<Objective> open(Method method, Task task) {
    return core.objectives(task).stream()
        .filter(
            objective ->
                answers(method, task, objective)
                    || (objective instanceof Burst
                        && !Usefulness.hasTightRatio(gathered.findings(task))))
        .filter(objective -> isUndecided(task, objective));
  }

  private boolean isUndecided(Task task, Objective objective) {
    var judge = new Judge(Judge.limitOf(objective), List.of());
    List<Finding> own = gathered.of(objective).findings(task);
    return judge.isOpen(
        objective instanceof Burst burst
            ? BurstBound.addTo(own, burst, gathered.findings(task), judge)
            : own);
  }

  private boolean answers(Method method, Task task, Objective objective) {
    return method.refusal(core, task, objective).isEmpty();
  }
}
