package org.stochrt.engine.search;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Feature;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.Assignment;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.evaluate.Evaluation;
import org.stochrt.engine.evaluate.ObjectiveAssessment;
import org.stochrt.engine.evaluate.TaskAssessment;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.predict.Subject;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.prepare.StatedLimits;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.TaskTimes;

/**
 * Tests one task, with its bursts and the chains that end at it, under one order. The order covers
 * one core, or several in turn if they depend on each other.
 */
final class OrderTrials {
  /**
   * What a test showed.
   *
   * @param holds whether the task's limits hold
   * @param failure if they do not, what it would mean for all orders to fail like this
   * @param anyOrder whether that is so however the higher tasks are ordered
   * @param excess the best upper end over the limit, to choose the least bad task
   */
  record Trial(boolean holds, Assignment.Outcome failure, boolean anyOrder, double excess) {}

  private static final Trial FREE = new Trial(true, Assignment.Outcome.FOUND, true, 0);

  private final Session session;
  private final Evaluation evaluation;
  private final List<TaskSet> cores;
  private final boolean independent;
  private final Map<List<Task>, Trial> known = new HashMap<>();

  OrderTrials(Session session, Evaluation evaluation, List<TaskSet> cores) {
    this.session = session;
    this.evaluation = evaluation;
    this.cores = cores;
    independent =
        cores.stream()
            .allMatch(
                core ->
                    StatedLimits.chains(core).isEmpty()
                        && Set.of(Feature.MARKOV_TIMES, Feature.SEQUENTIAL, Feature.STATEFUL_POLICY)
                            .containsAll(Influence.features(core, core.tasks())));
  }

  /** Returns the cores in groups, such that no limit feels an order outside its own group. */
  static Collection<List<TaskSet>> groups(List<TaskSet> cores) {
    Set<Task> coupled =
        cores.stream()
            .filter(
                core ->
                    !StatedLimits.chains(core).isEmpty()
                        || core.tasks().stream()
                            .anyMatch(
                                task ->
                                    task.trigger().isPresent()
                                        || TaskTimes.named(task, Step.Kind.JOIN)
                                            .findAny()
                                            .isPresent()))
            .map(core -> core.joined().get(0))
            .collect(Collectors.toSet());
    return cores.stream()
        .collect(
            Collectors.groupingBy(
                core ->
                    coupled.contains(core.joined().get(0))
                        ? core.joined().get(0)
                        : core.tasks().get(0),
                LinkedHashMap::new,
                Collectors.toList()))
        .values();
  }

  boolean hasLimit(Task task) {
    return StatedLimits.any(session.coreOf(task), task);
  }

  /** Returns the tasks in their stated order of priority. */
  List<Task> statedOrder() {
    return cores.stream().flatMap(core -> Level.inRankOrder(core).stream()).toList();
  }

  /** Returns whether the order of the lower tasks is of no account, since none can block. */
  boolean ignoresLowerTasks() {
    return independent
        && cores.stream().flatMap(core -> core.tasks().stream()).allMatch(Task::preemptible);
  }

  /** Tests the task at a position of a whole order. */
  Trial test(List<Task> order, int position) {
    if (!hasLimit(order.get(position))) {
      return FREE;
    }
    return ignoresLowerTasks()
        ? known.computeIfAbsent(
            List.copyOf(order.subList(0, position + 1)), prefix -> run(order, position))
        : run(order, position);
  }

  private Trial run(List<Task> order, int position) {
    List<Task> ranked =
        IntStream.range(0, order.size())
            .mapToObj(i -> order.get(i).toBuilder().priority(i).build())
            .toList();
    Task task = ranked.get(position);
    TaskSet reordered = reordered(task, ranked);
    TaskAssessment found = evaluation.trial(reordered, task);
    // Locks, triggers and chains let a task lose by moving up, whatever an analyzer says.
    Predicate<Method> anyOrder =
        method ->
            independent
                && !PluginFaults.guard(
                    method.analyzer(),
                    () -> {
                      Request seen =
                          session.seenBy(
                              method, session.request(reordered).tasks(List.of(task)).build());
                      return method.analyzer().dependsOnOrder(seen, seen.tasks().get(0));
                    });
    if (found.overall() == Verdict.VIOLATED) {
      return new Trial(
          false,
          Assignment.Outcome.NONE_EXISTS,
          session.candidates().stream()
              .filter(
                  method ->
                      found
                          .judgement()
                          .basis()
                          .map(Finding::label)
                          .equals(Optional.of(method.label())))
              .anyMatch(anyOrder),
          excess(found));
    }
    // A sample proves nothing, and neither does an analyzer that declined or is contradicted.
    boolean definite =
        !session.named.isEmpty()
            && found.skipped().isEmpty()
            && found.allContradictions().isEmpty()
            && limited(found).allMatch(own -> own.skipped().isEmpty())
            && Stream.concat(
                    found.findings().stream(),
                    limited(found).flatMap(own -> own.findings().stream()))
                .allMatch(finding -> finding.result().guarantee().isProven());
    return new Trial(
        found.overall().holds(),
        definite ? Assignment.Outcome.TEST_ADMITS_NONE : Assignment.Outcome.NOT_FOUND,
        definite && session.named.stream().allMatch(anyOrder),
        excess(found));
  }

  /** Returns a task's core, with the tasks of all cores replaced by their ranked copies. */
  private TaskSet reordered(Task task, List<Task> ranked) {
    Map<String, List<Task>> byCore = ranked.stream().collect(Collectors.groupingBy(Task::core));
    List<Task> own = requireNonNull(byCore.remove(task.core()));
    TaskSet core = session.coreOf(task);
    for (List<Task> others : byCore.values()) {
      core = core.withTasks(others);
    }
    return core.withTasks(own);
  }

  private static Stream<ObjectiveAssessment> limited(TaskAssessment found) {
    return found.objectives().stream().filter(own -> own.objective().limit().isPresent());
  }

  private static double excess(TaskAssessment found) {
    double limit = Subject.of(found.task()).strictestLimit();
    return limited(found)
        .mapToDouble(own -> excess(own.findings(), own.objective().limit().orElseThrow()))
        .reduce(excess(found.findings(), limit), Math::max);
  }

  private static double excess(List<Finding> findings, double limit) {
    return findings.stream().mapToDouble(finding -> finding.result().high()).min().orElse(1)
        / Math.max(limit, Result.SMALLEST);
  }
}
