package org.stochrt.model;

import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.stochrt.api.Chain;
import org.stochrt.api.Distribution;
import org.stochrt.api.Feature;
import org.stochrt.api.Objective;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;

/**
 * A property of a schedule that an argument may rest on. It is unknown until each feature that is
 * present declares it, so a new feature takes every such argument away until it is thought through.
 */
public enum Trait {
  /**
   * More work is never better: no job ends sooner, and no data arrives sooner, if a job is longer.
   */
  MONOTONE,
  /** No core idles while a job is pending, and the past is forgotten whenever none is. */
  WORK_CONSERVING,
  /** It does not matter how the releases of different tasks, or a server's periods, line up. */
  PHASE_INDEPENDENT;

  /** What a set can have beside the {@link Feature features} that an analyzer must understand. */
  private enum Structure {
    FIXED_RANKS,
    RANKS_FROM_EXECUTION_TIMES,
    CHANGING_RANKS,
    WORK_CONSERVING_STATE,
    SHARED_CORES,
    NO_PREEMPTION,
    COMPETITION,
    LOGICAL_EXECUTION_TIME,
    IMPLICIT_COMMUNICATION,
    SEVERAL_PERIODS
  }

  /**
   * What each declares. On one preemptive core where each job keeps its rank, a job runs whenever
   * the higher ones leave the core free. By induction down the ranks, longer jobs then only take
   * free time away, with or without abort. Under implicit communication a later start reads newer
   * data.
   */
  private static final Map<Object, Set<Trait>> DECLARED =
      Map.ofEntries(
          Map.entry(Structure.FIXED_RANKS, EnumSet.allOf(Trait.class)),
          Map.entry(Structure.LOGICAL_EXECUTION_TIME, EnumSet.allOf(Trait.class)),
          Map.entry(Feature.MARKOV_TIMES, EnumSet.allOf(Trait.class)),
          Map.entry(Feature.PROCESSORS, EnumSet.allOf(Trait.class)),
          Map.entry(Feature.CLOCKS, Set.of(MONOTONE, WORK_CONSERVING)),
          Map.entry(Structure.COMPETITION, Set.of(MONOTONE, WORK_CONSERVING)),
          Map.entry(Structure.SEVERAL_PERIODS, Set.of(MONOTONE, WORK_CONSERVING)),
          Map.entry(
              Structure.RANKS_FROM_EXECUTION_TIMES, Set.of(WORK_CONSERVING, PHASE_INDEPENDENT)),
          Map.entry(Structure.CHANGING_RANKS, Set.of(WORK_CONSERVING, PHASE_INDEPENDENT)),
          Map.entry(Structure.WORK_CONSERVING_STATE, Set.of(WORK_CONSERVING, PHASE_INDEPENDENT)),
          Map.entry(Structure.SHARED_CORES, Set.of(WORK_CONSERVING, PHASE_INDEPENDENT)),
          Map.entry(Structure.NO_PREEMPTION, Set.of(WORK_CONSERVING, PHASE_INDEPENDENT)),
          Map.entry(Structure.IMPLICIT_COMMUNICATION, Set.of(WORK_CONSERVING, PHASE_INDEPENDENT)),
          Map.entry(Feature.SEQUENTIAL, Set.of(WORK_CONSERVING, PHASE_INDEPENDENT)),
          Map.entry(Feature.TRIGGERS, Set.of(WORK_CONSERVING, PHASE_INDEPENDENT)),
          Map.entry(Feature.DROPPED_RELEASES, Set.of(WORK_CONSERVING, PHASE_INDEPENDENT)),
          Map.entry(Feature.LOCKS, Set.of(WORK_CONSERVING)));

  private static final Map<TaskSet, Boolean> READS_EXECUTION =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Returns whether it is known to hold for a task and all that can delay it. */
  public boolean holds(TaskSet set, Task task) {
    return isDeclared(present(set, Influence.on(set, task)));
  }

  /** Returns the same for one of a task's objectives. */
  public boolean holds(TaskSet set, Task task, Objective objective) {
    List<Task> tasks = Influence.on(set, task, objective);
    Set<Object> present = present(set, tasks);
    if (objective instanceof Chain chain) {
      present.add(
          chain.communication() == Chain.Communication.LET
              ? Structure.LOGICAL_EXECUTION_TIME
              : Structure.IMPLICIT_COMMUNICATION);
      if (tasks.stream().filter(other -> other.trigger().isEmpty()).count() > 1) {
        present.add(Structure.SEVERAL_PERIODS);
      }
    }
    return isDeclared(present);
  }

  private boolean isDeclared(Set<Object> present) {
    return present.stream().allMatch(one -> DECLARED.getOrDefault(one, Set.of()).contains(this));
  }

  private static Set<Object> present(TaskSet set, List<Task> tasks) {
    Set<Object> present = new HashSet<>(Influence.features(set, tasks));
    present.remove(Feature.STATEFUL_POLICY);
    for (TaskSet core :
        tasks.stream().map(task -> Influence.coreOf(set, task)).distinct().toList()) {
      if (core.ranking() instanceof Ranking.Stateful policy) {
        present.add(
            policy.isWorkConserving() ? Structure.WORK_CONSERVING_STATE : Feature.STATEFUL_POLICY);
      }
      present.add(
          core.ranking() instanceof Ranking.Dynamic
              ? Structure.CHANGING_RANKS
              : READS_EXECUTION.computeIfAbsent(core, Trait::ranksReadExecution)
                  ? Structure.RANKS_FROM_EXECUTION_TIMES
                  : Structure.FIXED_RANKS);
      if (core.cores() > 1) {
        present.add(Structure.SHARED_CORES);
      }
    }
    if (!tasks.stream().allMatch(Task::preemptible)) {
      present.add(Structure.NO_PREEMPTION);
    }
    if (tasks.size() > 1
        && !(tasks.size() <= set.cores()
            && !present.contains(Feature.PROCESSORS)
            && tasks.stream().allMatch(Task::isSequential))) {
      present.add(Structure.COMPETITION);
    }
    return present;
  }

  /** Shows the policy execution times that note any look at them. */
  private static boolean ranksReadExecution(TaskSet set) {
    var read = new AtomicBoolean();
    TaskSet watched =
        set.withTasks(
            set.tasks().stream()
                .map(task -> task.toBuilder().execution(watch(task.execution(), read)).build())
                .toList());
    for (Task task : watched.tasks()) {
      if (watched.ranking() instanceof Ranking.PerTask ranking) {
        var unused = ranking.rank(task);
      } else if (watched.ranking() instanceof Ranking.PerJob ranking) {
        var unused = ranking.rank(task, 0, task.minDeadline());
      }
    }
    return read.get();
  }

  private static Distribution watch(Distribution time, AtomicBoolean read) {
    return (Distribution)
        Proxy.newProxyInstance(
            Distribution.class.getClassLoader(),
            new Class<?>[] {Distribution.class},
            (proxy, method, arguments) -> {
              read.set(true);
              return method.invoke(time, arguments);
            });
  }
}
