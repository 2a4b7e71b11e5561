package org.stochrt.model.policy;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Contender;
import org.stochrt.api.InputException;
import org.stochrt.api.Job;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Task;

/**
 * The single-threaded executor of rclcpp. It keeps a list of the tasks that were ready when it last
 * looked, runs the oldest job of each to its end, and looks again only when the list is empty.
 */
public final class Ros2Executor implements Scheduler {
  @Override
  public String name() {
    return "ros2";
  }

  @Override
  public String description() {
    return "the single-threaded executor of ROS 2: what was ready at its last look, timers first";
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Ranking ranking(Context context) {
    check(context);
    List<Task> order =
        context.tasks().stream()
            .sorted(
                Comparator.comparing((Task task) -> task.trigger().isPresent())
                    .thenComparingLong(Task::priority))
            .toList();
    Map<Task, Integer> places = new HashMap<>();
    order.forEach(task -> places.put(task, places.size()));
    return new Ranking.Stateful() {
      /** One word for each task: whether it is on the list. */
      @Override
      public long[] start() {
        return new long[order.size()];
      }

      @Override
      public void decide(long[] listed, List<? extends Contender> jobs) {
        var ready = new BitSet();
        jobs.forEach(job -> ready.set(place(job)));
        boolean looks = ready.stream().allMatch(task -> listed[task] == 0);
        for (int task = 0; task < order.size(); task++) {
          listed[task] = ready.get(task) && (looks || listed[task] == 1) ? 1 : 0;
        }
        jobs.forEach(job -> job.rank(listed[place(job)] == 1 ? place(job) : order.size()));
        ready.stream()
            .filter(task -> listed[task] == 1)
            .findFirst()
            .ifPresent(chosen -> listed[chosen] = 0);
      }

      private int place(Contender job) {
        return places.getOrDefault(job.task(), 0);
      }

      @Override
      public boolean runsToCompletion() {
        return true;
      }

      @Override
      public boolean isWorkConserving() {
        return true;
      }

      @Override
      public boolean dropsJobs() {
        return false;
      }

      @Override
      public boolean isClairvoyant() {
        return false;
      }

      @Override
      public Set<Job.History> reads() {
        return Set.of();
      }
    };
  }

  private static void check(Context context) {
    Set<String> names = context.tasks().stream().map(Task::name).collect(Collectors.toSet());
    if (context.cores() > 1) {
      throw new InputException(
          "ros2 is one thread, and there are " + context.cores() + " cores",
          "give each executor a processor with one");
    }
    for (Task task : context.tasks()) {
      if (task.reservation().isPresent()
          || task.steps().stream()
              .flatMap(Steps::all)
              .anyMatch(step -> step.kind() == Step.Kind.JOIN && names.contains(step.name()))) {
        throw new InputException(
            "under ros2, "
                + task
                + (task.reservation().isPresent()
                    ? " can have no reservation"
                    : " would wait for ever for a job of its own executor"),
            "move one task to another processor");
      }
    }
  }
}
