package org.stochrt.engine.search;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.Assignment;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.evaluate.Evaluation;
import org.stochrt.engine.evaluate.TaskAssessment;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.prepare.Session;
import org.stochrt.model.Level;

/** Tests one task under one order of a core's tasks. */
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
  private final TaskSet core;
  private final Map<List<Task>, Trial> known = new HashMap<>();

  OrderTrials(Session session, Evaluation evaluation, TaskSet core) {
    this.session = session;
    this.evaluation = evaluation;
    this.core = core;
  }

  /** Returns the tasks in their stated order of priority. */
  List<Task> statedOrder() {
    return Level.inRankOrder(core);
  }

  /** Returns whether the order of the lower tasks is of no account, since none can block. */
  boolean ignoresLowerTasks() {
    return core.tasks().stream()
        .allMatch(
            task ->
                task.preemptible()
                    && task.sections().isEmpty()
                    && task.trigger().isEmpty()
                    && task.reservation().isEmpty());
  }

  /** Tests the task at a position of a whole order. */
  Trial test(List<Task> order, int position) {
    if (!order.get(position).hasLimit()) {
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
    TaskSet reordered = core.withTasks(ranked);
    Task task = ranked.get(position);
    TaskAssessment found = evaluation.trial(reordered, task);
    Predicate<Method> anyOrder =
        method ->
            !PluginFaults.guard(
                method.analyzer(),
                () ->
                    method
                        .analyzer()
                        .dependsOnOrder(
                            session.request(reordered).options(method.options()).build(), task));
    if (found.verdict() == Verdict.VIOLATED) {
      return new Trial(
          false,
          Assignment.Outcome.NONE_EXISTS,
          session.candidates().stream()
              .filter(
                  method -> method.label().equals(found.judgement().basis().orElseThrow().label()))
              .anyMatch(anyOrder),
          excess(found));
    }
    // A sample proves nothing, and neither does an analyzer that declined or is contradicted.
    boolean definite =
        !session.named.isEmpty()
            && found.skipped().isEmpty()
            && found.contradictions().isEmpty()
            && found.findings().stream()
                .allMatch(finding -> finding.result().guarantee().isProven());
    return new Trial(
        found.verdict().holds(),
        definite ? Assignment.Outcome.TEST_ADMITS_NONE : Assignment.Outcome.NOT_FOUND,
        definite && session.named.stream().allMatch(anyOrder),
        excess(found));
  }

  private static double excess(TaskAssessment found) {
    double limit =
        Arrays.stream(Question.values())
            .mapToDouble(question -> found.task().limit(question).orElse(1))
            .min()
            .orElseThrow();
    return found.findings().stream().mapToDouble(finding -> finding.result().high()).min().orElse(1)
        / Math.max(limit, Result.SMALLEST);
  }
}
