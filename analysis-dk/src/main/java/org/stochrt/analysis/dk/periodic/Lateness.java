package org.stochrt.analysis.dk.periodic;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Level;
import org.stochrt.model.Work;

/**
 * Tells which tasks can never be late, and so whether a workload is the real schedule or only an
 * upper bound on it. No response time falls as an execution time grows, so the longest ones decide.
 */
public final class Lateness {
  private final TaskSet taskSet;
  private final Work work;
  private final Map<Task, Boolean> never = new HashMap<>();

  /** Starts a study that takes any task for late once {@code work} has run out. */
  public Lateness(TaskSet taskSet, Work work) {
    this.taskSet = taskSet;
    this.work = work;
  }

  /** Returns whether it is proven that no job of the task misses in the long run. */
  public boolean isNeverLate(Task task) {
    return never.computeIfAbsent(task, this::meetsEveryDeadline);
  }

  /** Returns a task whose aborted jobs would leave less work than the workload assumes. */
  public Optional<Task> abortingTask(LevelWorkload workload, Task task) {
    int own = workload.tasks().indexOf(task);
    boolean selfDelay =
        workload.isInBacklog(own) || !(taskSet.ranking() instanceof Ranking.PerTask);
    return workload.tasks().stream()
        .filter(other -> other.onMiss() == OnMiss.ABORT && (selfDelay || !other.equals(task)))
        .filter(other -> !isNeverLate(other))
        .findFirst();
  }

  /** Returns what an analysis takes for granted when there is a {@link #abortingTask}. */
  public static String assumption(Task abortingTask) {
    return "late jobs that would be aborted, such as those of "
        + abortingTask
        + ", still delay others, which overstates the misses";
  }

  private boolean meetsEveryDeadline(Task task) {
    if (task.execution().max() == 0 || task.execution().max() > task.maxDeadline()) {
      return task.execution().max() == 0;
    }
    try {
      work.charge(ExactCost.LEVEL_TASK.times(taskSet.tasks().size()));
      LevelWorkload workload = LevelWorkload.of(Level.of(taskSet, task));
      return workload.regime() == LevelWorkload.Regime.BOUNDED
          && (fitsInAnyPhase(workload, task) || longestFit(workload, task));
    } catch (Work.Exhausted e) {
      return false;
    }
  }

  /** A sufficient test that needs no hyper-period: some window holds all the work it can see. */
  private boolean fitsInAnyPhase(LevelWorkload workload, Task task) {
    double limit = Math.min(task.maxDeadline(), task.period().min());
    double window = 0;
    double demand = task.execution().max();
    while (demand > window && demand <= limit) {
      work.charge(ExactCost.DEMAND_TERM.times(workload.tasks().size()));
      window = demand;
      demand = 0;
      for (int i = 0; i < workload.tasks().size(); i++) {
        demand += Math.ceil(window / workload.period(i)) * workload.mostWork(i);
      }
    }
    return demand <= limit;
  }

  private boolean longestFit(LevelWorkload workload, Task task) {
    var timeline = new Timeline(workload, work);
    LongSupplier[] longest = new LongSupplier[workload.tasks().size()];
    for (int i = 0; i < longest.length; i++) {
      long ticks = (long) Math.min(workload.execution(i).max(), 2.0 * Timebase.MAX_TICKS);
      longest[i] = () -> ticks;
    }
    var path = new SamplePath(timeline, longest, work);
    var jobs = timeline.subjects(List.of(workload.tasks().indexOf(task)), work);
    long deadline = task.minDeadline();
    return Arrays.stream(path.responses(path.step().m(), jobs, deadline))
        .allMatch(response -> response <= deadline);
  }
}
