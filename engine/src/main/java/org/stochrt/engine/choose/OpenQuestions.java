package org.stochrt.engine.choose;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Objective;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.judge.BurstBound;
import org.stochrt.engine.judge.Judge;
import org.stochrt.engine.judge.Restriction;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.run.GatheredFindings;

/**
 * What is still to be found out on one core. A question with a limit is open until it has a
 * verdict, and one without until its ends are close.
 *
 * @param figures whether the numbers are wanted, and not just the verdicts
 * @param timed whether response times are wanted too
 * @param doubts gives those that reach a task, or else its objective
 */
record OpenQuestions(
    TaskSet core,
    GatheredFindings gathered,
    boolean figures,
    boolean timed,
    BiFunction<Task, Optional<Objective>, List<Restriction>> doubts) {
  /** Returns the open questions of a task, and of its objectives, that an offer answers. */
  Stream<OpenQuestion> answeredBy(Method method, Offer offer, Task task, boolean firstRound) {
    // A doubt may yield to a worst-case bound, and to nothing else that more work would give.
    boolean bounds = offer.questions().contains(Question.WORST_CASE);
    List<Finding> own = gathered.findings(task);
    var judge = new Judge(task::limit, bounds ? doubts.apply(task, Optional.empty()) : List.of());
    boolean burst =
        core.objectives(task).stream()
            .anyMatch(
                objective -> objective instanceof Burst && isUndecided(task, objective, bounds));
    Stream<OpenQuestion> ofTask =
        offer.questions().stream()
            .map(
                question ->
                    new OpenQuestion(
                        question,
                        results(own),
                        results(own, method),
                        burst ? 1 : task.limit(question).orElse(1),
                        burst
                            || ((firstRound || bounds)
                                ? judge.isOpen(own)
                                : judge.judge(question, own).verdict() == Verdict.UNKNOWN),
                        figures
                            && (firstRound
                                || (question == Question.LONG_RUN
                                    && task.limit(question).isEmpty())),
                        timed && question == Question.LONG_RUN,
                        !figures));
    Stream<OpenQuestion> ofObjectives =
        core.objectives(task).stream()
            .filter(objective -> method.refusal(core, task, objective).isEmpty())
            .map(
                objective ->
                    new OpenQuestion(
                        bounds ? Question.WORST_CASE : Question.LONG_RUN,
                        results(gathered.of(objective).findings(task)),
                        results(gathered.of(objective).findings(task), method),
                        objective.limit().orElse(1),
                        isUndecided(task, objective, bounds),
                        figures && (firstRound || objective.limit().isEmpty()),
                        timed && !bounds && objective instanceof Chain,
                        !figures));
    return Stream.concat(ofTask, ofObjectives);
  }

  private boolean isUndecided(Task task, Objective objective, boolean inDoubt) {
    var judge =
        new Judge(
            Judge.limitOf(objective),
            inDoubt ? doubts.apply(task, Optional.of(objective)) : List.of());
    List<Finding> own = gathered.of(objective).findings(task);
    return judge.isOpen(
        objective instanceof Burst burst
            ? BurstBound.addTo(own, burst, gathered.findings(task), judge)
            : own);
  }

  private static List<Result> results(List<Finding> findings) {
    return findings.stream().map(Finding::result).toList();
  }

  private static List<Result> results(List<Finding> findings, Method method) {
    return results(
        findings.stream().filter(found -> found.label().equals(method.label())).toList());
  }
}
