package org.stochrt.model.rules;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.stochrt.api.Feature;
import org.stochrt.api.Locking;
import org.stochrt.api.Processor;
import org.stochrt.api.Ranking;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.TaskTimes;

/**
 * Some tasks of a set on their processors, made ready for a {@link Machine}. Threads share it.
 * Tasks are known by their place in its list.
 */
public final class Platform {
  /** What the machine needs to know of one task. */
  static final class Placed {
    final Task task;
    final int processor;
    final Program[] programs;

    /** Its rank if that is fixed. Odd ones are left for ceilings. */
    final long rank;

    final int[] locks;

    /** The tasks that come after it, and for each its place among their triggers. */
    int[] successors = {};

    int[] inputs = {};

    Placed(Task task, int processor, Program[] programs, long rank, int[] locks) {
      this.task = task;
      this.processor = processor;
      this.programs = programs;
      this.rank = rank;
      this.locks = locks;
    }
  }

  private final TaskSet set;
  private final List<Task> tasks;
  private final Set<Feature> features;
  private final Ranking ranking;

  /**
   * One processor.
   *
   * @param set its tasks, unless it only hosts others
   * @param host the place of the processor that it is inside, or −1
   * @param rank its rank there
   */
  record Unit(Processor stated, Optional<TaskSet> set, int host, long rank) {}

  /** Those with tasks, and then those that only host. */
  final List<Unit> units = new ArrayList<>();

  /** The tasks of each processor, whose cores share one ranking. */
  private final List<TaskSet> processors;

  final Placed[] placed;
  final List<String> locks;

  /** For each lock, the best preemption level among its users. */
  final long[] ceilings;

  /** Takes some of a set's joined tasks, which include all that affect them. */
  public Platform(TaskSet set, Collection<Task> members) {
    this.set = set;
    Set<Task> wanted = Set.copyOf(members);
    tasks = set.joined().stream().filter(wanted::contains).toList();
    features = Influence.features(set, tasks);
    processors =
        Influence.cores(set).stream()
            .filter(core -> core.tasks().stream().anyMatch(wanted::contains))
            .toList();
    ranking =
        processors.stream()
            .map(TaskSet::ranking)
            .max(
                Comparator.comparingInt(
                    own ->
                        own instanceof Ranking.Stateful
                            ? 3
                            : own instanceof Ranking.Dynamic
                                ? 2
                                : own instanceof Ranking.PerJob ? 1 : 0))
            .orElseThrow();
    locks =
        tasks.stream().flatMap(task -> TaskTimes.named(task, Step.Kind.LOCK)).distinct().toList();
    Map<String, Integer> places = new HashMap<>();
    tasks.forEach(task -> places.put(task.name(), places.size()));
    Map<String, Integer> byLabel = new HashMap<>();
    processors.forEach(core -> byLabel.put(core.tasks().get(0).core(), byLabel.size()));
    List<Processor> stated =
        new ArrayList<>(
            processors.stream().map(core -> set.processor(core.tasks().get(0).core())).toList());
    for (int i = 0; i < stated.size(); i++) {
      Processor own = stated.get(i);
      int host =
          own.host()
              .map(
                  label ->
                      byLabel.computeIfAbsent(
                          label,
                          unused -> {
                            stated.add(set.processor(label));
                            return stated.size() - 1;
                          }))
              .orElse(-1);
      // Just above the host's next task, where a job at that one's ceiling would lie.
      long rank =
          host < 0 || host >= processors.size()
              ? -1
              : 2
                      * processors.get(host).tasks().stream()
                          .filter(
                              task ->
                                  task.reservation().isPresent()
                                      || task.priority() < own.priority())
                          .count()
                  - 1;
      units.add(
          new Unit(
              own,
              i < processors.size() ? Optional.of(processors.get(i)) : Optional.empty(),
              host,
              rank));
    }
    placed =
        tasks.stream()
            .map(
                task ->
                    place(
                        task,
                        byLabel.getOrDefault(task.core(), 0),
                        name -> places.getOrDefault(name, Program.NONE)))
            .toArray(Placed[]::new);
    ceilings = new long[locks.size()];
    Arrays.fill(ceilings, Long.MAX_VALUE);
    for (int task = 0; task < placed.length; task++) {
      for (int lock : placed[task].locks) {
        ceilings[lock] = Math.min(ceilings[lock], level(task));
      }
      List<String> triggers = tasks.get(task).triggers();
      for (int input = 0; input < triggers.size(); input++) {
        Placed source = placed[requireNonNull(places.get(triggers.get(input)))];
        source.successors = Ints.concat(source.successors, new int[] {task});
        source.inputs = Ints.concat(source.inputs, new int[] {input});
      }
    }
  }

  private Placed place(Task task, int processor, ToIntFunction<String> places) {
    return new Placed(
        task,
        processor,
        TaskTimes.steps(task).shapes().stream()
            .map(shape -> new Program(shape, task.sections(), places, locks::indexOf))
            .toArray(Program[]::new),
        2L * Level.of(processors.get(processor), task).higher().size(),
        TaskTimes.named(task, Step.Kind.LOCK).mapToInt(locks::indexOf).toArray());
  }

  /**
   * Returns a task's preemption level. Without ranks for each task, the shorter deadline has the
   * better one.
   */
  public long level(int task) {
    return processors.get(placed[task].processor).ranking() instanceof Ranking.PerTask
        ? placed[task].rank
        : tasks.get(task).minDeadline();
  }

  /** Returns why some of a set's joined tasks cannot be run, if they cannot. */
  public static Optional<String> refusal(TaskSet set, List<Task> members) {

    return members.stream()
        .filter(task -> TaskTimes.named(task, Step.Kind.LOCK).findAny().isPresent())
        .filter(
            task ->
                (Influence.coreOf(set, task).ranking() instanceof Ranking.Dynamic
                        && set.locking() == Locking.CEILING)
                    || task.reservation().isPresent())
        .map(
            task ->
                task.reservation().isPresent()
                    ? "it does not model a lock in a reservation, which " + task + " has"
                    : "a ceiling needs each job to keep its rank, which "
                        + Influence.coreOf(set, task).policy()
                        + " does not do; use 'locking: inheritance'")
        .findFirst();
  }

  /** Returns the tasks, in their listed order. */
  public List<Task> tasks() {
    return tasks;
  }

  /** Returns the program of a task's jobs of one shape. */
  public Program program(int task, int shape) {
    return placed[task].programs[shape];
  }

  /** Returns the ranking of the processor whose decisions take the most work. */
  public Ranking ranking() {
    return ranking;
  }

  /**
   * Returns its processors, in the order in which a {@link Machine} takes the starts of their
   * frames.
   */
  public List<Processor> processors() {
    return units.stream().map(Unit::stated).toList();
  }

  /** Returns the processor of one of its tasks. */
  public Processor processor(Task task) {
    return set.processor(task.core());
  }

  /** Returns the cores of all processors. */
  public int cores() {
    return processors.stream().mapToInt(TaskSet::cores).sum();
  }

  /** Returns the best level among the users of a lock. */
  public long ceiling(String lock) {
    return ceilings[locks.indexOf(lock)];
  }

  /** Returns the protocol of the locks. */
  public Locking locking() {
    return set.locking();
  }

  /** Returns whether its tasks use a feature. */
  public boolean has(Feature feature) {
    return features.contains(feature);
  }

  /**
   * Returns whether they use no other features than these, and clocks, which only set where a run
   * starts.
   */
  public boolean hasOnly(Feature... known) {
    return features.stream()
        .allMatch(feature -> feature.equals(Feature.CLOCKS) || List.of(known).contains(feature));
  }

  /**
   * Returns whether a ranking with no state decides alone who runs, among jobs that only run, on
   * one processor. A feature that is not listed here takes that away.
   */
  public boolean isPlain() {
    // A sequential task's jobs are released in order, so tied ranks keep them so on one core.
    boolean ordered = ranking() instanceof Ranking.PerTask && cores() == 1;
    return processors.size() == 1
        && (ordered
            ? hasOnly(Feature.MARKOV_TIMES, Feature.TRIGGERS, Feature.SEQUENTIAL)
            : hasOnly(Feature.MARKOV_TIMES, Feature.TRIGGERS));
  }

  /** Returns whether each decision ranks every pending job again. */
  public boolean reranks() {
    return ranking() instanceof Ranking.Dynamic || has(Feature.RESERVATIONS);
  }

  /** Returns whether the policy sees a job's length, which must then be drawn at its release. */
  public boolean isClairvoyant() {
    return processors.stream()
        .map(TaskSet::ranking)
        .anyMatch(
            own ->
                own instanceof Ranking.Stateful stateful
                    ? stateful.isClairvoyant()
                    : own instanceof Ranking.Dynamic);
  }
}
