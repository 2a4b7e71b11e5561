package org.stochrt.model;

import com.google.common.math.LongMath;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;

/**
 * A task with all those that can outrank it: level k of the paper. Unless ranks are fixed per task,
 * that is the whole task set, and every other task counts as tied. Reserved tasks tie above all
 * others.
 */
public final class Level {
  /** Utilizations such as 0.1 + 0.2 + 0.7 miss a whole number by round-off alone. */
  public static final double ROUND_OFF = 1e-13;

  private final TaskSet taskSet;
  private final Task task;
  private final List<Task> higher;
  private final List<Task> tasks;
  private final List<Task> lower;

  private Level(TaskSet taskSet, Task task) {
    this.taskSet = taskSet;
    this.task = task;
    RankOrder order = RankOrder.of(taskSet);
    higher = order.tasks.subList(0, order.above(task));
    lower = order.tasks.subList(order.notBelow(task), order.tasks.size());
    List<Task> level = order.tasks.subList(0, order.notBelow(task));
    tasks =
        level.get(level.size() - 1).equals(task)
            ? level
            : Stream.concat(level.stream().filter(other -> !other.equals(task)), Stream.of(task))
                .toList();
  }

  /** Returns the level of one of the set's tasks. */
  public static Level of(TaskSet taskSet, Task task) {
    return new Level(taskSet, task);
  }

  /** Returns the tasks, highest first, with tied ones in their listed order. */
  public static List<Task> inRankOrder(TaskSet taskSet) {
    return RankOrder.of(taskSet).tasks;
  }

  /** Returns how many jobs some tasks release in a tick. */
  public static double rate(List<Task> tasks) {
    return tasks.stream().mapToDouble(task -> 1 / task.period().mean()).sum();
  }

  /** Returns the mean utilization of some tasks. */
  public static double utilization(List<Task> tasks) {
    return whole(tasks.stream().mapToDouble(Task::utilization).sum());
  }

  private static double whole(double sum) {
    return sum > 0.5 && Math.abs(sum - Math.rint(sum)) < ROUND_OFF ? Math.rint(sum) : sum;
  }

  /** Returns the whole task set. */
  public TaskSet taskSet() {
    return taskSet;
  }

  /** Returns task k. */
  public Task task() {
    return task;
  }

  /** Returns the tasks that always outrank it, highest first. */
  public List<Task> higher() {
    return higher;
  }

  /** Returns the other tasks of its rank. */
  public List<Task> tied() {
    return tasks.subList(higher.size(), tasks.size() - 1);
  }

  /** Returns the tasks that it always outranks. */
  public List<Task> lower() {
    return lower;
  }

  /** Returns the higher tasks and then the tied ones. */
  public List<Task> interfering() {
    return tasks.subList(0, tasks.size() - 1);
  }

  /** Returns the interfering tasks and then task k. */
  public List<Task> tasks() {
    return tasks;
  }

  /** Returns the mean utilization ū. */
  public double utilization() {
    return utilization(tasks());
  }

  /** Returns the maximum utilization, which may be infinite. */
  public double maxUtilization() {
    return whole(tasks().stream().mapToDouble(Task::maxUtilization).sum());
  }

  /** Returns whether ū, with one switch for each job, is below what the processor supplies. */
  public boolean isStable() {
    return utilization() + Supply.switchCost(taskSet, task) * rate(tasks)
        < Supply.capacity(taskSet, task);
  }

  /** Returns the least common multiple of the periods, unless one is random or it overflows. */
  public static OptionalLong hyperPeriod(List<Task> tasks) {
    long multiple = 1;
    for (Task task : tasks) {
      if (!task.period().isConstant()) {
        return OptionalLong.empty();
      }
      long period = (long) task.period().min();
      multiple = LongMath.saturatedMultiply(multiple / LongMath.gcd(multiple, period), period);
      if (multiple > Timebase.MAX_TICKS) {
        return OptionalLong.empty();
      }
    }
    return OptionalLong.of(multiple);
  }
}
