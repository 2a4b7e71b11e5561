package org.stochrt.simulator.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.simulator.schedule.Workload;

/** The load that each task of a workload meets. Tasks are known by their place in the list. */
final class Levels {
  /** After this many memories, the empty start is forgotten. */
  private static final double SETTLING = 5;

  private final Workload workload;
  private final List<Task> tasks;
  private final boolean replay;
  private final double[] longestRuns;
  private final List<Load> loads = new ArrayList<>();

  /** The lowest level with a job that cannot be preempted. Down to it, all tasks interfere. */
  private final int blocking;

  Levels(Workload workload, boolean replay) {
    this.workload = workload;
    this.replay = replay;
    tasks = workload.taskSet().tasks();
    longestRuns = tasks.stream().mapToDouble(Load::longestRun).toArray();
    Map<Integer, List<Integer>> byLevel = new TreeMap<>();
    int lowest = 0;
    for (int i = 0; i < tasks.size(); i++) {
      byLevel.computeIfAbsent(workload.level(i), level -> new ArrayList<>()).add(i);
      lowest = tasks.get(i).preemptible() ? lowest : Math.max(lowest, workload.level(i));
    }
    blocking = lowest;
    List<Task> above = new ArrayList<>();
    double release = 0;
    double deadline = 0;
    boolean ordered = workload.taskSet().cores() == 1;
    for (List<Integer> own : byLevel.values()) {
      for (int index : own) {
        Task task = tasks.get(index);
        above.add(task);
        ordered &= own.size() == 1 && task.preemptible();
        release += longestRuns[index];
        deadline = Math.max(deadline, Load.longestDeadline(task));
      }
      loads.add(Load.of(above, workload.taskSet().cores(), ordered, replay, release, deadline));
    }
  }

  double longestRun(int task) {
    return longestRuns[task];
  }

  Load load(int task) {
    return loads.get(workload.level(task));
  }

  /** Returns the load of all tasks, which is the same under every policy. */
  Load whole() {
    return loads.get(loads.size() - 1);
  }

  /** Returns whether jobs of {@code other} can delay those of {@code task}, directly or not. */
  boolean delays(int other, int task) {
    return workload.level(other) <= Math.max(blocking, workload.level(task));
  }

  /** Returns whether the backlog of {@code other} is part of the level of {@code task}. */
  boolean isInLevel(int other, int task) {
    return workload.level(other) <= workload.level(task);
  }

  double memory(int task) {
    return Math.max(load(task).memory(), loads.get(blocking).memory());
  }

  /** Returns for how many ticks a task feels one tick of further work. */
  double aftermath(int task) {
    int cores = workload.taskSet().cores();
    return Math.max(load(task).aftermath(cores), loads.get(blocking).aftermath(cores));
  }

  /**
   * Returns the miss probability of a task that starves in the long run: with a fixed priority in
   * an overloaded level, only a job of length zero can meet its deadline.
   */
  OptionalDouble starvedMiss(int index) {
    Task task = tasks.get(index);
    double empty = task.execution().cumulative(0);
    boolean plain = empty == 0 || task.jitter().isEmpty() || task.deadline().isPresent();
    if (!(workload.taskSet().ranking() instanceof Ranking.PerTask)
        || load(index).regime() != Load.Regime.OVERLOADED
        || !plain
        || (replay && empty > 0 && task.jitter().isPresent())) {
      return OptionalDouble.empty();
    }
    double tooLate = task.jitter().map(delay -> delay.survival(task.maxDeadline())).orElse(0.0);
    return OptionalDouble.of(Math.min(1, task.execution().survival(0) + empty * tooLate));
  }

  /** Returns whether a task's estimate holds only once the backlog has filled its capacity. */
  boolean needsSaturation(int task) {
    return load(task).regime() == Load.Regime.OVERLOADED && starvedMiss(task).isEmpty();
  }

  /** Returns the ticks after which the empty start no longer shows in any estimate. */
  double settling() {
    return IntStream.range(0, tasks.size())
        .filter(task -> starvedMiss(task).isEmpty())
        .mapToDouble(task -> settling(memory(task)))
        .max()
        .orElse(0);
  }

  static double settling(double memory) {
    return SETTLING * memory;
  }
}
