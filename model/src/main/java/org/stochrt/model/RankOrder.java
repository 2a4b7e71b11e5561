package org.stochrt.model;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;

/** The tasks of a set by rank. It is kept, since every analyzer asks for every task's level. */
final class RankOrder {
  private static final Map<TaskSet, RankOrder> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Highest first, with tied ones in their listed order. */
  final List<Task> tasks;

  private final Map<Task, Double> ranks = new HashMap<>();
  private final Map<Double, Integer> firstOfRank = new HashMap<>();
  private final Map<Double, Integer> endOfRank = new HashMap<>();

  private RankOrder(TaskSet taskSet) {
    // Adding zero turns -0.0, which would sort apart from 0.0, into 0.0.
    taskSet
        .tasks()
        .forEach(
            task ->
                ranks.put(
                    task,
                    task.reservation().isPresent()
                        ? -Double.MAX_VALUE
                        : taskSet.ranking() instanceof Ranking.PerTask ranking
                            ? ranking.rank(task) + 0.0
                            : 0.0));
    tasks = taskSet.tasks().stream().sorted(Comparator.comparing(this::rank)).toList();
    for (int i = 0; i < tasks.size(); i++) {
      firstOfRank.putIfAbsent(rank(tasks.get(i)), i);
      endOfRank.put(rank(tasks.get(i)), i + 1);
    }
  }

  static RankOrder of(TaskSet taskSet) {
    return KNOWN.computeIfAbsent(taskSet, RankOrder::new);
  }

  private Double rank(Task task) {
    return requireNonNull(ranks.get(task), "the task is not of this set");
  }

  /** Returns the number of tasks that outrank this one. */
  int above(Task task) {
    return requireNonNull(firstOfRank.get(rank(task)));
  }

  /** Returns the number of tasks that this one does not outrank, itself included. */
  int notBelow(Task task) {
    return requireNonNull(endOfRank.get(rank(task)));
  }
}
