package org.stochrt.analysis.fp.bounds;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.TaskTimes;

/**
 * Finds budgets that hold together on all joined cores, after Tindell and Clark, "Holistic
 * schedulability analysis for distributed hard real-time systems". A budget sets the jitter or the
 * work of other tasks. That may lengthen the task's own response, so all rise from zero until they
 * hold. Then no job can be the first to exceed its own.
 */
final class HolisticAnalysis {
  /** A late job is followed for this many deadlines or periods. */
  private static final double REACH = 64;

  /**
   * Budgets rise exactly until so many have been tried, or so many rounds have passed, and then by
   * ever larger steps.
   */
  private static final int EXACT_TRIES = 1500;

  private static final int EXACT_ROUNDS = 12;

  /** A budget that still rises after this many rounds more than it takes to spread is given up. */
  private static final int SPARE_ROUNDS = 200;

  private HolisticAnalysis() {}

  /** Returns the tasks on whose budgets the bounds of others rest, highest first. */
  static List<Task> budgeted(TaskSet set) {
    Set<String> sources =
        set.joined().stream()
            .flatMap(
                task ->
                    Stream.concat(Influence.sources(task), TaskTimes.named(task, Step.Kind.JOIN)))
            .collect(Collectors.toSet());
    Set<Task> neighbours = new HashSet<>();
    Influence.cores(set).stream()
        .filter(Contention::usesOwnWindow)
        .forEach(core -> neighbours.addAll(Discipline.of(core).sharers));
    return Influence.cores(set).stream()
        .flatMap(core -> Level.inRankOrder(core).stream())
        .filter(task -> sources.contains(task.name()) || neighbours.contains(task))
        .toList();
  }

  /**
   * Sets the budgets of some tasks, given a response time that holds for each while all others keep
   * theirs.
   */
  static ResponseBudgets settle(
      ResponseBudgets budgets, List<Task> tasks, ToDoubleFunction<Task> response) {
    tasks.forEach(task -> budgets.set(task, 0));
    boolean rising = true;
    for (int round = 0; rising; round++) {
      rising = false;
      double margin =
          1
              + 0.05
                  * Math.max(
                      0,
                      round
                          + 1
                          - Math.max(
                              1, Math.min(EXACT_ROUNDS, EXACT_TRIES / Math.max(1, tasks.size()))));
      for (Task task : tasks) {
        double before = budgets.end(task);
        double now = before >= budgets.abortedBy(task) ? before : response.applyAsDouble(task);
        if (now > before) {
          budgets.set(
              task,
              round > tasks.size() + SPARE_ROUNDS
                  ? Double.POSITIVE_INFINITY
                  : Math.ceil(now * margin));
          rising = true;
        }
      }
    }
    return budgets;
  }

  /** Returns the longest response time that is worth following. */
  static double reach(Task task) {
    return Math.min(
        (double) Timebase.MAX_TICKS / 4,
        REACH * Math.max((double) task.minDeadline(), task.period().min()));
  }

  /**
   * Returns a task's longest response time if none of its jobs were aborted, or infinity if that
   * exceeds a limit.
   */
  static double longest(ResponseBudgets budgets, Task task, double limit, Work work) {
    return BusyPeriod.responseTime(
        new Contention(budgets.set, task).demands(budgets, true), limit, work);
  }

  /** Returns the budgets that hold for certain. */
  static ResponseBudgets certain(
      TaskSet set, List<Task> tasks, boolean cautious, Supplier<Work> allowance) {
    var budgets = new ResponseBudgets(set, cautious);
    return settle(
        budgets,
        tasks,
        task ->
            longest(
                budgets, task, Math.min(reach(task), budgets.abortedBy(task)), allowance.get()));
  }
}
