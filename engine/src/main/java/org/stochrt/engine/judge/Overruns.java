package org.stochrt.engine.judge;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Offer;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.Finding;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.run.GatheredFindings;
import org.stochrt.engine.run.Runner;

/** Finds the tasks that provably never miss a deadline, or are never unfinished at a release. */
final class Overruns {
  private Overruns() {}

  /** Returns the names of those of a core's tasks that are proven never to fulfil a condition. */
  static Set<String> ruledOut(
      Session session, TaskSet core, List<Task> tasks, Doubt.Condition condition) {
    TaskSet tested = condition == Doubt.Condition.OVERRUN ? dueAtNextRelease(core, tasks) : core;
    Set<String> names = tasks.stream().map(Task::name).collect(Collectors.toSet());
    List<Task> open =
        tested.tasks().stream()
            .filter(
                task -> names.contains(task.name()) && task.execution().max() <= task.maxDeadline())
            .filter(task -> condition == Doubt.Condition.LATE || endsInTurnIfInTime(task))
            .collect(Collectors.toCollection(ArrayList::new));
    // Whichever analyzers the user named, and whatever the effort, the same doubts must remain.
    double budget = Budgets.OVERRUNS;
    var found = new GatheredFindings();
    var runner = new Runner(session, tested, found);
    Map<Method, Map<Task, Offer>> offers = new LinkedHashMap<>();
    for (Analyzer analyzer :
        open.isEmpty() ? List.<Analyzer>of() : session.extensions.analyzers()) {
      var method = new Method(analyzer, Options.NONE);
      Map<Task, Offer> own = new LinkedHashMap<>(runner.offers(method, open, budget));
      own.values().removeIf(offer -> !offer.guarantee().isProven() || offer.work() > budget);
      offers.put(method, own);
    }
    Set<String> cleared = new HashSet<>();
    offers.entrySet().stream()
        .sorted(
            Comparator.comparingDouble(
                entry ->
                    entry.getValue().values().stream().mapToDouble(Offer::work).max().orElse(0)))
        .forEachOrdered(
            entry -> {
              runner.run(
                  entry.getKey(),
                  open.stream().filter(entry.getValue()::containsKey).toList(),
                  budget);
              open.removeIf(
                  task ->
                      found.findings(task).stream().anyMatch(Overruns::provesNoMiss)
                          && cleared.add(task.name()));
            });
    return cleared;
  }

  private static boolean provesNoMiss(Finding finding) {
    return finding.result().guarantee().isProven() && finding.result().high() == 0;
  }

  /** A triggered task's releases can come closer together than the period of its root. */
  private static boolean endsInTurnIfInTime(Task task) {
    return task.trigger().isEmpty()
        && (task.deadline().isEmpty() || task.minDeadline() <= task.period().min());
  }

  /** Moves the deadlines that only judge a job, and neither abort nor rank it. */
  private static TaskSet dueAtNextRelease(TaskSet core, List<Task> tasks) {
    Set<Task> moved = Set.copyOf(tasks);
    TaskSet changed =
        core.withTasks(
            core.tasks().stream()
                .map(
                    task ->
                        moved.contains(task)
                                && task.onMiss() == OnMiss.CONTINUE
                                && task.deadline().isPresent()
                            ? task.toBuilder().deadline((long) task.period().min()).build()
                            : task)
                .toList());
    return ranks(core).filter(ranks -> ranks(changed).equals(Optional.of(ranks))).isPresent()
        ? changed
        : core;
  }

  private static Optional<List<Double>> ranks(TaskSet core) {
    return core.ranking() instanceof Ranking.PerTask ranking
        ? Optional.of(core.tasks().stream().map(ranking::rank).toList())
        : Optional.empty();
  }
}
