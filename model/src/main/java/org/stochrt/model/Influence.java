package org.stochrt.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Chain;
import org.stochrt.api.Feature;
import org.stochrt.api.Objective;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.TaskTimes;

/** The one answer to which tasks can delay a task, and so which features it can feel. */
public final class Influence {
  private static final Map<TaskSet, Influence> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Map<String, Task> byName = new HashMap<>();
  private final Map<String, RankOrder> orders = new HashMap<>();
  private final Map<String, List<Task>> users = new HashMap<>();

  /**
   * On each core, how many tasks lie down to the lowest that cannot be preempted. A stateful policy
   * may drop even a reserved job for any other.
   */
  private final Map<String, Integer> blockers = new HashMap<>();

  private final Map<Task, Set<Feature>> features = new HashMap<>();
  private final Map<Task, List<Task>> partners = new ConcurrentHashMap<>();
  private final boolean joined;

  private Influence(TaskSet taskSet) {
    joined = taskSet.joined().size() > taskSet.tasks().size();
    cores(taskSet).forEach(core -> orders.put(label(core.tasks().get(0)), RankOrder.of(core)));
    for (Task task : taskSet.joined()) {
      byName.put(task.name(), task);
      TaskTimes.named(task, Step.Kind.LOCK)
          .forEach(lock -> users.computeIfAbsent(lock, key -> new ArrayList<>()).add(task));
      blockers.merge(
          label(task),
          task.preemptible() && !(taskSet.ranking() instanceof Ranking.Stateful)
              ? 0
              : order(task).notBelow(task),
          Math::max);
      Set<Feature> own = own(taskSet, task);
      if (!own.isEmpty()) {
        features.put(task, own);
      }
    }
  }

  private static Influence of(TaskSet taskSet) {
    Influence known = KNOWN.get(taskSet);
    if (known == null) {
      known = new Influence(taskSet);
      KNOWN.put(taskSet, known);
    }
    return known;
  }

  /** Returns a task set for each of the cores that are joined to this one, itself included. */
  public static List<TaskSet> cores(TaskSet taskSet) {
    if (taskSet.joined().size() == taskSet.tasks().size()) {
      return List.of(taskSet);
    }
    return taskSet.joined().stream()
        .collect(Collectors.groupingBy(Task::core, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(own -> taskSet.tasks().contains(own.get(0)) ? taskSet : taskSet.withTasks(own))
        .toList();
  }

  /**
   * Returns the tasks whose times can change a task's, itself included, core by core and highest
   * first.
   */
  public static List<Task> on(TaskSet taskSet, Task task) {
    return of(taskSet).on(List.of(task));
  }

  /** Returns the tasks whose times can change one of a task's objectives. */
  public static List<Task> on(TaskSet taskSet, Task task, Objective objective) {
    Influence influence = of(taskSet);
    return influence.on(
        objective instanceof Chain chain
            ? chain.path().stream().map(influence::named).toList()
            : List.of(task));
  }

  /** Returns the features that can affect a task. */
  public static Set<Feature> features(TaskSet taskSet, Task task) {
    return of(taskSet).features.isEmpty() ? Set.of() : features(taskSet, on(taskSet, task));
  }

  /** Returns the features that some tasks use, in a fixed order. */
  public static Set<Feature> features(TaskSet taskSet, List<Task> tasks) {
    Map<Task, Set<Feature>> all = of(taskSet).features;
    return tasks.stream()
        .flatMap(task -> all.getOrDefault(task, Set.of()).stream())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Returns why an analyzer cannot be shown some tasks, if they use a feature that it lacks. */
  public static Optional<String> refusal(Analyzer analyzer, TaskSet taskSet, List<Task> tasks) {
    Map<Task, Set<Feature>> all = of(taskSet).features;
    if (all.isEmpty()) {
      return Optional.empty();
    }
    Set<Feature> understood = analyzer.understands();
    return tasks.stream()
        .flatMap(
            task ->
                all.getOrDefault(task, Set.of()).stream()
                    .filter(feature -> !understood.contains(feature))
                    .map(
                        feature ->
                            "it does not model "
                                + feature
                                + (feature.equals(Feature.STATEFUL_POLICY)
                                    ? ", as " + taskSet.policy() + " does"
                                    : ", which " + task + " brings in")))
        .findFirst();
  }

  private List<Task> on(List<Task> roots) {
    // On each core, the tasks that matter are the first so many by rank.
    Map<String, Integer> depths = new TreeMap<>();
    Deque<Task> open = new ArrayDeque<>(roots);
    while (!open.isEmpty()) {
      Task task = open.remove();
      int before = depths.getOrDefault(label(task), 0);
      int depth = Math.max(order(task).notBelow(task), blockers.getOrDefault(label(task), 0));
      depths.merge(label(task), depth, Math::max);
      for (int i = before; i < depth && !features.isEmpty(); i++) {
        Task added = order(task).tasks.get(i);
        open.addAll(partners.computeIfAbsent(added, this::partners));
      }
    }
    List<List<Task>> byCore =
        depths.entrySet().stream()
            .map(
                entry ->
                    requireNonNull(orders.get(entry.getKey())).tasks.subList(0, entry.getValue()))
            .toList();
    return byCore.size() == 1 ? byCore.get(0) : byCore.stream().flatMap(List::stream).toList();
  }

  /** Returns the tasks that release one, that it joins, or with which it shares a lock. */
  private List<Task> partners(Task task) {
    return Stream.concat(
            Stream.concat(sources(task), TaskTimes.named(task, Step.Kind.JOIN)).map(this::named),
            TaskTimes.named(task, Step.Kind.LOCK)
                .flatMap(lock -> users.getOrDefault(lock, List.of()).stream()))
        .toList();
  }

  /** Returns the names of the tasks whose jobs release those of one. */
  public static Stream<String> sources(Task task) {
    return Stream.concat(task.triggers().stream(), task.signallers().stream()).distinct();
  }

  private static Set<Feature> own(TaskSet taskSet, Task task) {
    Set<Feature> own = new LinkedHashSet<>();
    BiConsumer<Feature, Boolean> uses =
        (feature, used) -> {
          if (used) {
            own.add(feature);
          }
        };
    uses.accept(Feature.STATEFUL_POLICY, taskSet.ranking() instanceof Ranking.Stateful);
    uses.accept(
        Feature.STEPS,
        task.steps().isPresent() || !task.signallers().isEmpty() || task.triggers().size() > 1);
    uses.accept(
        Feature.DROPPED_RELEASES, task.maxPending().isPresent() || task.keepLast().isPresent());
    uses.accept(Feature.RESERVATIONS, task.reservation().isPresent());
    uses.accept(Feature.TRIGGERS, task.trigger().isPresent());
    uses.accept(Feature.LOCKS, TaskTimes.named(task, Step.Kind.LOCK).findAny().isPresent());
    uses.accept(Feature.SEQUENTIAL, task.isSequential() && !runsInOrderAnyway(taskSet, task));
    uses.accept(Feature.MARKOV_TIMES, !TaskTimes.modulations(task).isEmpty());
    return own;
  }

  private static boolean runsInOrderAnyway(TaskSet taskSet, Task task) {
    boolean alone =
        task.onMiss() == OnMiss.ABORT
            && task.trigger().isEmpty()
            && task.minDeadline() <= task.period().min();
    boolean releasedInOrder =
        task.jitter().stream().allMatch(delay -> delay.max() - delay.min() <= task.period().min());
    boolean servedInOrder =
        task.reservation().isPresent()
            || (taskSet.cores() == 1 && taskSet.ranking() instanceof Ranking.PerTask);
    return alone || (releasedInOrder && servedInOrder);
  }

  private String label(Task task) {
    return joined ? task.core() : "";
  }

  private RankOrder order(Task task) {
    return requireNonNull(orders.get(label(task)));
  }

  private Task named(String name) {
    return requireNonNull(byName.get(name), name);
  }
}
