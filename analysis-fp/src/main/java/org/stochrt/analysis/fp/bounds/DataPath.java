package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.stochrt.api.Chain;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;

/**
 * The jobs that are sure to carry a chain's data if each ends in time, after Davare et al., "Period
 * optimization for hard real-time distributed automotive systems". At each task, fresh data waits
 * for a release and then for that job's write. The jobs are fixed by nominal releases, whatever the
 * data really meets.
 */
final class DataPath {
  /**
   * A job whose response time adds to the latency.
   *
   * @param jobs how many could be that job
   * @param longest a response time that it must not exceed in any case
   * @param timed whether its response time counts, and not just that it keeps within the longest
   */
  record Leg(Task task, double jobs, double longest, boolean timed) {}

  final List<Leg> legs = new ArrayList<>();

  /** The part of the latency that is no response time. */
  double fixed;

  private final ResponseBudgets budgets;
  private final double span;

  private DataPath(ResponseBudgets budgets, double span) {
    this.budgets = budgets;
    this.span = span;
  }

  /** Returns the way from any instant to a task's next release. */
  static DataPath toRelease(Task task, ResponseBudgets budgets) {
    var path = new DataPath(budgets, 0);
    path.await(task, "");
    return path;
  }

  /** Returns that of a chain, given the tasks whose jobs are allowed to overlap. */
  static DataPath of(Chain chain, ResponseBudgets budgets, Predicate<Task> overlaps) {
    var path = new DataPath(budgets, (double) chain.deadline());
    List<Task> tasks = chain.path().stream().map(budgets::task).toList();
    boolean let = chain.communication() == Chain.Communication.LET;
    for (int stage = 0; stage < tasks.size(); stage++) {
      Task task = tasks.get(stage);
      boolean last = stage == tasks.size() - 1;
      boolean overtakes = !let && !last && mayOvertake(budgets.set, task) && !budgets.isAlone(task);
      boolean twice = overtakes && overlaps.test(task);
      // A trigger is no shortcut under LET: it fires as its job finishes, before the write.
      boolean atOnce =
          chain.from() == Chain.Start.AGE
              ? last || (!let && isSoleSource(task, tasks.get(stage + 1)))
              : stage == 0
                  ? chain.from() == Chain.Start.RELEASE
                  : !let && isSoleSource(tasks.get(stage - 1), task);
      double older = overtakes ? budgets.within(task, budgets.end(task)) + 1 : 0;
      if (twice) {
        // An older job may write stale data over the fresh, so first wait for all such to end.
        path.add(task, older, Double.POSITIVE_INFINITY, true);
      }
      if (twice || !atOnce) {
        path.await(
            task,
            let || twice || stage == 0 || chain.from() == Chain.Start.AGE
                ? ""
                : tasks.get(stage - 1).name());
      }
      path.fixed += let ? task.maxDeadline() + (budgets.cautious ? 1 : 0) : 0;
      path.add(
          task,
          twice ? 0 : older,
          let
              ? (double) task.minDeadline()
              : overtakes && !twice ? budgets.room(task, 1) : Double.POSITIVE_INFINITY,
          !let);
    }
    return path;
  }

  /** Returns whether a job of a task can write after one that read later. */
  static boolean mayOvertake(TaskSet set, Task task) {
    TaskSet core = Influence.coreOf(set, task);
    Discipline discipline = Discipline.of(core);
    boolean ranked =
        core.ranking() instanceof Ranking.PerTask
            || discipline.order == Discipline.Order.RELEASE
            || (discipline.order == Discipline.Order.DEADLINE
                && ResponseBudgets.jitter(task) <= task.period().min());
    // A job of length zero waits for none.
    return (task.steps().isEmpty() && task.execution().min() == 0 && task.execution().max() > 0)
        || !(task.isSequential()
            || task.reservation().isPresent()
            || (ranked
                && core.cores() == 1
                && task.steps().isEmpty()
                && !(discipline.sleepers && discipline.locks)));
  }

  private static boolean isSoleSource(Task source, Task task) {
    return Influence.sources(task).toList().equals(List.of(source.name()))
        && (task.signallers().isEmpty()
            || (task.triggers().isEmpty() && ResponseBudgets.signals(source, task).getMin() > 0));
  }

  /** Returns whether the release at a task's root settles which of its jobs come. */
  static boolean isFixedByRoot(Task task, ResponseBudgets budgets) {
    return task.triggers().size() < 2
        && Influence.sources(task).allMatch(source -> isFixedByRoot(budgets.task(source), budgets));
  }

  private void add(Task task, double others, double longest, boolean timed) {
    legs.add(
        new Leg(
            task,
            others + (isFixedByRoot(task, budgets) ? 1 : budgets.within(task, span + 1)),
            longest,
            timed));
  }

  /** Adds the wait for a release, for which one of several triggers may have finished already. */
  private void await(Task task, String finished) {
    if (task.trigger().isEmpty()) {
      // Rounding has shortened each part of the gap by less than a tick.
      fixed += task.period().max() + (budgets.cautious ? task.period().summands().size() : 0);
      return;
    }
    List<Task> sources =
        task.triggers().isEmpty()
            ? task.signallers().stream()
                .map(budgets::task)
                .filter(source -> ResponseBudgets.signals(source, task).getMin() > 0)
                .limit(1)
                .toList()
            : task.triggers().stream()
                .filter(name -> task.triggers().size() == 1 || !name.equals(finished))
                .map(budgets::task)
                .toList();
    double before = fixed;
    double most = sources.isEmpty() ? Double.POSITIVE_INFINITY : -Double.MAX_VALUE;
    for (Task source : sources) {
      fixed = before;
      await(source, "");
      add(source, 0, Double.POSITIVE_INFINITY, true);
      most = Math.max(most, fixed - (task.triggers().size() == 1 ? budgets.earliest(source) : 0));
    }
    fixed = most;
  }
}
