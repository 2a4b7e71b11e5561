package org.stochrt.model.ticks;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Objective;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Trait;

/**
 * The times that a view has rounded, and the one rule on what its results then say of the set as
 * typed. Tasks are known by name, so that a reordered core can be asked about too.
 *
 * @param kinds the times of each task that were rounded the usual way
 * @param distorted the tasks with a change that no bound allows for: another rank, or longer gaps
 */
public record RoundedTimes(Map<String, Set<TimeKind>> kinds, Set<String> distorted) {
  /** Returns the kinds for which a flag is set, in the order of {@link TimeKind}. */
  static Set<TimeKind> kinds(boolean... rounded) {
    return Arrays.stream(TimeKind.values())
        .filter(kind -> rounded[List.of(TimeKind.values()).indexOf(kind)])
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(TimeKind.class)));
  }

  /** Returns the tasks whose place among fixed priorities differs between two views. */
  static Stream<String> reranked(List<TaskSet> cores, List<TaskSet> finer) {
    Map<String, List<Integer>> places = places(cores);
    places.entrySet().removeAll(places(finer).entrySet());
    return places.keySet().stream();
  }

  private static Map<String, List<Integer>> places(List<TaskSet> cores) {
    Map<String, List<Integer>> places = new HashMap<>();
    for (TaskSet core : cores) {
      for (Task task : core.tasks()) {
        Level level = Level.of(core, task);
        places.put(task.name(), List.of(level.higher().size(), level.tied().size()));
      }
    }
    return places;
  }

  /** Returns whether anything was rounded that can affect a task, or else its objective. */
  public boolean affect(TaskSet core, Task task, Optional<Objective> objective) {
    return !(kinds.isEmpty() && distorted.isEmpty())
        && influences(core, task, objective)
            .anyMatch(name -> kinds.containsKey(name) || distorted.contains(name));
  }

  /**
   * Returns whether an upper end holds for the set as typed. Each kind of time that was rounded
   * must be one with which the result grows: because its analyzer says so, or because it is the
   * execution time under fixed priorities, where more work is never better. A lower end never
   * holds.
   */
  public boolean keepUpperEnd(
      TaskSet core, Task task, Optional<Objective> objective, Predicate<TimeKind> sustainable) {
    if (!affect(core, task, objective)) {
      return true;
    }
    boolean monotone =
        core.ranking() instanceof Ranking.PerTask
            && objective
                .map(own -> Trait.MONOTONE.holds(core, task, own))
                .orElseGet(() -> Trait.MONOTONE.holds(core, task));
    return influences(core, task, objective)
        .allMatch(
            name ->
                !distorted.contains(name)
                    && kinds.getOrDefault(name, Set.of()).stream()
                        .allMatch(
                            kind ->
                                sustainable.test(kind)
                                    || (monotone && kind == TimeKind.EXECUTION)));
  }

  private static Stream<String> influences(TaskSet core, Task task, Optional<Objective> objective) {
    return objective
        .map(own -> Influence.on(core, task, own))
        .orElseGet(() -> Influence.on(core, task))
        .stream()
        .map(Task::name);
  }
}
