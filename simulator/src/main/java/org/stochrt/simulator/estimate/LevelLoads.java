package org.stochrt.simulator.estimate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Feature;
import org.stochrt.api.Processor;
import org.stochrt.api.Ranking;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Supply;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.simulator.schedule.Workload;

/** The load that each task of a workload meets. Tasks are known by their place in the list. */
final class LevelLoads {
  /** After this many memories, the empty start is forgotten. */
  private static final double SETTLING = 5;

  /** With these, a level's load does not show whether its backlog stays finite. */
  private static final Set<Feature> UNWEIGHED =
      Set.of(Feature.STEPS, Feature.SWITCH_COSTS, Feature.WINDOWS, Feature.THREADS);

  private boolean restartable = true;
  private final Workload workload;
  private final List<Task> tasks;
  private final boolean replay;
  private final Map<Task, Integer> places = new HashMap<>();
  private final double[] longestRuns;
  private final Load[] loads;

  /** For each task, the load on one core that limits it beside that of its level, if any does. */
  private final List<Optional<Load>> ownCores;

  private final BitSet fallsBehind = new BitSet();

  /** For each task, the ticks' worth of its releases that its own delays and gaps can bunch. */
  private final double[] holds;

  /** For each task, the ticks for which it remembers its own past, whatever its level does. */
  private final double[] ownMemories;

  /**
   * For each task, a number for its core, and its level there. A reserved task has a core to
   * itself.
   */
  private final int[] cores;

  private final int[] levels;

  /** For each task, the one that triggers it, or −1. */
  private final int[] sources;

  /** For each task, those that can delay it. Tasks of one level share theirs. */
  private final BitSet[] influences;

  private final double[] memories;
  private final double[] aftermaths;

  LevelLoads(Workload workload, TaskSet stated, boolean replay) {
    this.workload = workload;
    this.replay = replay;
    tasks = workload.platform().tasks();
    tasks.forEach(task -> places.put(task, places.size()));
    longestRuns = tasks.stream().mapToDouble(Load::longestRun).toArray();
    loads = new Load[tasks.size()];
    ownCores = tasks.stream().map(task -> SequentialQueue.onOneCore(stated, task, replay)).toList();
    tasks.forEach(
        task -> fallsBehind.set(place(task), SequentialQueue.mayFallBehind(stated, task)));
    holds = tasks.stream().mapToDouble(Load::modulationHold).toArray();
    Map<String, Integer> byName = new HashMap<>();
    tasks.forEach(task -> byName.put(task.name(), place(task)));
    sources = tasks.stream().mapToInt(task -> task.trigger().map(byName::get).orElse(-1)).toArray();
    ownMemories = new double[tasks.size()];
    Arrays.setAll(
        ownMemories,
        task ->
            Math.max(
                Math.max(Load.modulationMemory(tasks.get(task)), holds[task]),
                ownCores.get(task).map(Load::memory).orElse(0.0)));
    cores = new int[tasks.size()];
    levels = new int[tasks.size()];
    influences = new BitSet[tasks.size()];
    memories = new double[tasks.size()];
    aftermaths = new double[tasks.size()];
    List<TaskSet> sets = Influence.cores(stated);
    for (int core = 0; core < sets.size(); core++) {
      weigh(sets.get(core), core);
    }

    for (int task = 0; task < tasks.size(); task++) {
      if (influences[task] == null) {
        follow(stated, task);
      }
    }
    allowForBunches();
  }

  /** Finds the load of each level of a core. */
  private void weigh(TaskSet set, int core) {
    Map<Integer, List<Task>> byLevel =
        Level.inRankOrder(set).stream()
            .filter(places::containsKey)
            .collect(
                Collectors.groupingBy(
                    task -> Level.of(set, task).higher().size(),
                    TreeMap::new,
                    Collectors.toList()));
    List<Task> above = new ArrayList<>();
    double release = 0;
    double deadline = 0;
    boolean ordered = set.cores() == 1 && workload.platform().isPlain();
    boolean sheds = set.ranking() instanceof Ranking.Stateful;
    for (Map.Entry<Integer, List<Task>> level : byLevel.entrySet()) {
      for (Task task : level.getValue()) {
        above.add(Load.withSwitches(set, Load.asOthersSeeIt(task)));
        release +=
            2 * Supply.switchCost(set, task)
                + longestRuns[place(task)]
                + Markov.headStart(task.execution());
        deadline = Math.max(deadline, Load.longestDeadline(task));
        ordered &= level.getValue().size() == 1 && task.preemptible() && task.trigger().isEmpty();
        sheds |=
            task.trigger().isPresent()
                || task.maxPending().isPresent()
                || task.keepLast().isPresent();
      }
      Task any = level.getValue().get(0);
      // Work also waits for a window, and for the jobs that its host runs first.
      double away =
          Supply.outwards(set, any).stream().mapToDouble(Processor::frame).sum()
              + (set.processors().stream().anyMatch(own -> own.host().isPresent())
                  ? Influence.on(set, any).stream()
                      .filter(other -> !other.core().equals(any.core()))
                      .mapToDouble(Load::longestRun)
                      .sum()
                  : 0);
      Load shared =
          Load.of(
              above,
              Math.max(Level.ROUND_OFF, Supply.capacity(set, any)),
              ordered,
              replay,
              release + away,
              deadline);
      for (Task task : level.getValue()) {
        int place = place(task);
        boolean reserved = task.reservation().isPresent();
        Load load = reserved ? Load.ofReserved(task, replay) : shared;
        // A job that waits for others can fall behind on an idle core.
        boolean limited =
            !Load.runsOn(task) || task.maxPending().isPresent() || task.keepLast().isPresent();
        restartable &=
            limited
                || (load.regime() == Load.Regime.STABLE
                    && TaskTimes.named(task, Step.Kind.JOIN).findAny().isEmpty());
        loads[place] =
            !Collections.disjoint(Influence.features(set, task), UNWEIGHED)
                ? load.unknown()
                : sheds ? load.undecided() : load;
        cores[place] = reserved ? -1 - place : core;
        levels[place] = level.getKey();
      }
    }
  }

  /** Finds what can delay a task and the others of its level, and for how long they feel it. */
  private void follow(TaskSet stated, int task) {
    var influence = new BitSet();
    Influence.on(stated, tasks.get(task)).forEach(other -> influence.set(place(other)));
    // A level is felt through the lowest one of its core, and a saturated server is as steady as
    // can be.
    Map<Integer, Integer> lowest = new HashMap<>();
    influence.stream()
        .filter(other -> cores[other] >= 0 || loads[other].regime() == Load.Regime.STABLE)
        .forEach(
            other -> lowest.merge(cores[other], other, (a, b) -> levels[a] < levels[b] ? b : a));
    List<Load> felt =
        Stream.concat(
                Stream.concat(Stream.of(task), lowest.values().stream()).map(this::load),
                influence.stream().mapToObj(ownCores::get).flatMap(Optional::stream))
            .toList();
    double aftermath = felt.stream().mapToDouble(Load::aftermath).max().orElseThrow();

    double memory =
        Math.max(
            felt.stream().mapToDouble(Load::memory).max().orElseThrow(),
            influence.stream().mapToDouble(other -> ownMemories[other]).max().orElseThrow());

    for (int other = task; other < tasks.size(); other++) {
      if (cores[other] == cores[task] && levels[other] == levels[task]) {
        influences[other] = influence;
        memories[other] = memory;
        aftermaths[other] = aftermath;
      }
    }
  }

  /**
   * Releases that were held back come at once, and their work has an aftermath of its own. A source
   * on another core holds back the jobs that it triggers for as long as it is late itself.
   */
  private void allowForBunches() {
    double[] held = holds.clone();

    for (int task = 0; task < held.length; task++) {
      for (int at = task; sources[at] >= 0; at = sources[at]) {
        int source = sources[at];
        Task from = tasks.get(source);
        held[task] += holds[source];
        if (cores[source] != cores[task]) {
          double late = Math.min(memories[source], Load.lifetime(from));
          held[task] += Math.max(0, late - from.period().min());
        }
      }
    }
    for (int other = 0; other < held.length; other++) {
      double load = tasks.get(other).utilization();
      for (int task = 0; held[other] > 0 && load > 0 && task < held.length; task++) {
        if (delays(other, task)) {
          memories[task] = Math.max(memories[task], held[other] * (1 + load * aftermaths[task]));
        }
      }
    }
  }

  int place(Task task) {
    return requireNonNull(places.get(task));
  }

  /** Returns the task with a period from which a task's releases stem, which may be itself. */
  int root(int task) {
    return sources[task] < 0 ? task : root(sources[task]);
  }

  double longestRun(int task) {
    return longestRuns[task];
  }

  Load load(int task) {
    return loads[task];
  }

  /**
   * Returns whether no backlog can grow without end, which is the same under every plain policy.
   */
  boolean isStable() {
    return lowestLevels().allMatch(load -> load.regime() == Load.Regime.STABLE);
  }

  /** Returns whether any backlog, of a level or of one task, may grow without end. */
  boolean mayGrow() {
    return !isStable() || !fallsBehind.isEmpty();
  }

  /**
   * Returns whether each backlog stays finite even by the cautious load, so that short runs from an
   * empty start may stand for a long one.
   */
  boolean isRestartable() {
    return restartable && fallsBehind.isEmpty();
  }

  /** Returns the memory of whole cores, which is the same under every plain policy. */
  double wholeMemory() {
    return Math.max(
        lowestLevels().mapToDouble(Load::memory).max().orElseThrow(),
        Arrays.stream(ownMemories).max().orElseThrow());
  }

  private Stream<Load> lowestLevels() {
    return IntStream.range(0, tasks.size())
        .boxed()
        .collect(
            Collectors.toMap(
                task -> cores[task], task -> task, (a, b) -> levels[a] < levels[b] ? b : a))
        .values()
        .stream()
        .map(this::load);
  }

  /** Returns whether jobs of {@code other} can delay those of {@code task}, directly or not. */
  boolean delays(int other, int task) {
    return influences[task].get(other);
  }

  /** Returns the tasks that can delay one, itself included. */
  IntStream delaying(int task) {
    return influences[task].stream();
  }

  /** Returns whether the backlog of {@code other} is part of the level of {@code task}. */
  boolean isInLevel(int other, int task) {
    return cores[other] == cores[task] && levels[other] <= levels[task];
  }

  /** Returns whether a task {@link SequentialQueue#mayFallBehind}. */
  boolean mayFallBehind(int task) {
    return fallsBehind.get(task);
  }

  double memory(int task) {
    return memories[task];
  }

  /** Returns for how many ticks a task feels one tick of further work. */
  double aftermath(int task) {
    return aftermaths[task];
  }

  /**
   * Returns the miss probability of a task that starves in the long run: with a fixed priority in
   * an overloaded level, only a job of length zero can meet its deadline.
   */
  OptionalDouble starvedMiss(int index) {
    return workload.platform().isPlain()
            && workload.platform().ranking() instanceof Ranking.PerTask
            && load(index).regime() == Load.Regime.OVERLOADED
        ? Starvation.miss(tasks.get(index), replay)
        : OptionalDouble.empty();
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
