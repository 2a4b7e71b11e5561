package org.stochrt.model.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Feature;
import org.stochrt.api.Locking;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;

/**
 * Some tasks of a set as one ranking on identical cores, which is all that the simulator and the
 * state space need to run them. Locks, reservations, sequential tasks and the cores' labels become
 * part of the ranking.
 *
 * @param tasks the tasks, in their listed order
 * @param ranking the policy's own, unless a rule has to be added to it
 * @param cores the number of cores
 */
public record Platform(List<Task> tasks, Ranking ranking, int cores) {
  /** Returns the platform of some of a set's joined tasks, which include all that affect them. */
  public static Platform of(TaskSet set, Collection<Task> members) {
    Set<Task> wanted = Set.copyOf(members);
    List<Task> tasks = set.joined().stream().filter(wanted::contains).toList();
    List<TaskSet> cores =
        Influence.cores(set).stream()
            .filter(core -> core.tasks().stream().anyMatch(wanted::contains))
            .toList();
    Set<Feature> features = Influence.features(set, tasks);
    Ranking policy = cores.get(0).ranking();
    // A sequential task's jobs are released in order, so tied ranks keep them so on one core.
    boolean reorders =
        features.contains(Feature.SEQUENTIAL)
            && !(policy instanceof Ranking.PerTask && set.cores() == 1);
    boolean plain =
        cores.size() == 1
            && !reorders
            && !features.contains(Feature.LOCKS)
            && !features.contains(Feature.RESERVATIONS);
    return new Platform(
        tasks, plain ? policy : new Arbiter(cores, tasks), cores.size() * set.cores());
  }

  /** Returns why some of a set's joined tasks cannot be run together, if they cannot. */
  public static Optional<String> refusal(TaskSet set, List<Task> members) {
    boolean dynamic = set.ranking() instanceof Ranking.Dynamic;
    if (dynamic
        && set.joined().size() > set.tasks().size()
        && members.stream().map(Task::core).distinct().count() > 1) {
      return Optional.of(
          "triggers and chains across cores need each job to keep its rank, which "
              + set.policy()
              + " does not do");
    }
    return members.stream()
        .filter(task -> !task.sections().isEmpty())
        .flatMap(
            task ->
                task.reservation().isPresent()
                    ? Stream.of("it does not model a lock in a reservation, which " + task + " has")
                    : dynamic && set.locking() == Locking.CEILING
                        ? Stream.of(
                            "a ceiling needs each job to keep its rank, which "
                                + set.policy()
                                + " does not do; use 'locking: inheritance'")
                        : Stream.empty())
        .findFirst();
  }

  /** Returns the tasks as a set of their own, under this ranking and the name of a set's policy. */
  public TaskSet asTaskSet(TaskSet set) {
    if (tasks.equals(set.tasks()) && ranking.equals(set.ranking())) {
      return set;
    }
    return TaskSet.builder(new Fixed(set.policy(), ranking), tasks)
        .cores(cores)
        .timebase(set.timebase())
        .build();
  }

  /** Returns a dynamic ranking with no state that schedules one core as a given one does. */
  public static Optional<Ranking.Dynamic> jobByJob(Ranking ranking) {
    if (ranking instanceof Ranking.Stateful) {
      return ranking instanceof Arbiter arbiter ? arbiter.jobByJob() : Optional.empty();
    }
    return ranking instanceof Ranking.Dynamic dynamic ? Optional.of(dynamic) : Optional.empty();
  }

  private record Fixed(String name, Ranking fixed) implements Scheduler {
    @Override
    public String description() {
      return name;
    }

    @Override
    public Ranking ranking(Context context) {
      return fixed;
    }
  }

  /** Returns for each task the places of those that it triggers. */
  public static int[][] successors(List<Task> tasks) {
    Map<String, List<Integer>> byTrigger = new HashMap<>();
    IntStream.range(0, tasks.size())
        .forEach(
            i ->
                tasks
                    .get(i)
                    .trigger()
                    .ifPresent(
                        name -> byTrigger.computeIfAbsent(name, key -> new ArrayList<>()).add(i)));
    return tasks.stream()
        .map(
            task ->
                byTrigger.getOrDefault(task.name(), List.of()).stream()
                    .mapToInt(Integer::intValue)
                    .toArray())
        .toArray(int[][]::new);
  }
}
