package org.stochrt.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Chain;
import org.stochrt.api.Feature;
import org.stochrt.api.Objective;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Processor;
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

  /**
   * The other joined cores by label, with an empty place for this one, which as the key must not be
   * kept.
   */
  private final Map<String, Optional<TaskSet>> cores = new LinkedHashMap<>();

  private final Map<String, List<Processor>> outwards = new HashMap<>();

  private Influence(TaskSet taskSet) {
    joined = taskSet.joined().size() > taskSet.tasks().size();
    taskSet.joined().stream()
        .collect(Collectors.groupingBy(this::label, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (label, own) -> {
              TaskSet core =
                  taskSet.tasks().contains(own.get(0)) ? taskSet : taskSet.withTasks(own);
              cores.put(label, Optional.of(core).filter(other -> !other.equals(taskSet)));
              orders.put(label, RankOrder.of(core));
              outwards.put(label, Supply.outwards(taskSet, own.get(0)));
            });
    for (Task task : taskSet.joined()) {
      TaskSet core = core(taskSet, task);
      byName.put(task.name(), task);
      TaskTimes.named(task, Step.Kind.LOCK)
          .forEach(lock -> users.computeIfAbsent(lock, key -> new ArrayList<>()).add(task));
      blockers.merge(
          label(task),
          task.preemptible() && !(core.ranking() instanceof Ranking.Stateful)
              ? 0
              : order(task).notBelow(task),
          Math::max);
      Set<Feature> own = own(core, task);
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
    return of(taskSet).cores.values().stream().map(core -> core.orElse(taskSet)).toList();
  }

  /** Returns the task set of one of the joined tasks. */
  public static TaskSet coreOf(TaskSet taskSet, Task task) {
    return of(taskSet).core(taskSet, task);
  }

  private TaskSet core(TaskSet self, Task task) {
    return requireNonNull(cores.get(label(task))).orElse(self);
  }

  private List<Processor> outwards(Task task) {
    return requireNonNull(outwards.get(label(task)));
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
    return of(taskSet).features.isEmpty() && of(taskSet).together(taskSet.joined()).isEmpty()
        ? Set.of()
        : features(taskSet, on(taskSet, task));
  }

  /** Returns the features that some tasks use, in a fixed order. */
  public static Set<Feature> features(TaskSet taskSet, List<Task> tasks) {
    Map<Task, Set<Feature>> all = of(taskSet).features;
    return Stream.concat(
            tasks.stream().flatMap(task -> all.getOrDefault(task, Set.of()).stream()),
            of(taskSet).together(tasks).stream())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Returns the features that lie in how some tasks differ. */
  private List<Feature> together(List<Task> tasks) {
    Set<String> clocks = new HashSet<>();
    Set<List<Object>> kinds = new HashSet<>();
    String last = null;
    for (Task task : tasks) {
      if (task.trigger().isEmpty()) {
        clocks.add(task.clock());
      }
      if (!label(task).equals(last)) {
        last = label(task);
        outwards(task).stream()
            .filter(own -> own.frame() > 0)
            .forEach(own -> clocks.add(own.clock()));
        kinds.add(List.of(outwards(task).get(0).policy(), outwards(task).get(0).cores()));
      }
    }
    return Stream.concat(
            Stream.of(Feature.CLOCKS).filter(unused -> clocks.size() > 1),
            Stream.of(Feature.PROCESSORS).filter(unused -> kinds.size() > 1))
        .toList();
  }

  /** Returns why an analyzer cannot be shown some tasks, if they use a feature that it lacks. */
  public static Optional<String> refusal(Analyzer analyzer, TaskSet taskSet, List<Task> tasks) {
    Map<Task, Set<Feature>> all = of(taskSet).features;
    List<Feature> together = of(taskSet).together(tasks);
    if (all.isEmpty() && together.isEmpty()) {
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
                                    ? ", as " + coreOf(taskSet, task).policy() + " does"
                                    : ", which " + task + " brings in")))
        .findFirst()
        .or(
            () ->
                together.stream()
                    .filter(feature -> !understood.contains(feature))
                    .findFirst()
                    .map(feature -> "it does not model " + feature));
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

  /**
   * Returns the tasks that release one, that it joins, or with which it shares a lock or a host.
   */
  private List<Task> partners(Task task) {
    return Stream.concat(
            coupled(task).stream(),
            outwards.values().stream().allMatch(own -> own.size() == 1)
                ? Stream.empty()
                : byName.values().stream()
                    .filter(
                        other ->
                            savesASwitch(other, task)
                                || (!label(other).equals(label(task))
                                    && takesTheHost(other, task))))
        .toList();
  }

  /**
   * Returns whether a task, of any rank, can keep another's thread on a host that charges for it.
   */
  private boolean savesASwitch(Task other, Task task) {
    List<Processor> mine = outwards(task);
    return IntStream.range(1, mine.size())
        .anyMatch(i -> mine.get(i).switchCost() > 0 && outwards(other).contains(mine.get(i - 1)));
  }

  /** Returns whether a task can keep one of another processor off a host that both run on. */
  private boolean takesTheHost(Task other, Task task) {
    List<Processor> mine = outwards(task);
    List<Processor> theirs = outwards(other);
    for (int i = 0; i < mine.size() && mine.size() + theirs.size() > 2; i++) {
      int j = theirs.indexOf(mine.get(i));
      if (j >= 0) {
        return (j == 0 && (!other.preemptible() || other.reservation().isPresent()))
            || (j == 0 ? other.priority() : theirs.get(j - 1).priority())
                < (i == 0 ? task.priority() : mine.get(i - 1).priority());
      }
    }
    return false;
  }

  private List<Task> coupled(Task task) {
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

  private Set<Feature> own(TaskSet taskSet, Task task) {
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
    uses.accept(
        Feature.RUN_TO_COMPLETION,
        taskSet.ranking() instanceof Ranking.Stateful policy && policy.runsToCompletion());
    uses.accept(
        Feature.SWITCH_COSTS,
        outwards(task).stream().anyMatch(processor -> processor.switchCost() > 0));
    uses.accept(
        Feature.WINDOWS, outwards(task).stream().anyMatch(processor -> processor.frame() > 0));
    uses.accept(Feature.THREADS, outwards(task).size() > 1);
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
