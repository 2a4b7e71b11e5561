package org.stochrt.model.ticks;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.InputException;
import org.stochrt.api.Objective;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;

/**
 * What the results for a set in ticks say of the set as it was typed. Rounding is safe only where
 * more is provably worse. Tasks are known by name, so that a reordered core can be asked about too.
 */
public final class RoundingLoss {
  /** The times of each task that ticks changed. */
  private final Map<String, Set<TimeKind>> rounded;

  /** The tasks with a change that no bound allows for: another rank, or gaps that grew. */
  private final Set<String> distorted;

  /** The tasks that a gap of 0 takes out of step with another, which no finer tick would mend. */
  private final Set<String> drifting;

  /** Whether the user chose the tick. The default changes no time by over a thousandth. */
  private final boolean coarse;

  private RoundingLoss(
      Map<String, Set<TimeKind>> rounded,
      Set<String> distorted,
      Set<String> drifting,
      boolean coarse) {
    this.rounded = rounded;
    this.distorted = distorted;
    this.drifting = drifting;
    this.coarse = coarse;
  }

  /**
   * Compares the tasks as stated with the cores in ticks.
   *
   * @param byDefault gives the cores with the default tick, if the user chose another
   */
  static RoundingLoss of(
      TaskSetSpec spec,
      List<StatedTask> tasks,
      List<TaskSet> cores,
      Optional<Supplier<List<TaskSet>>> byDefault) {
    Timebase timebase = cores.get(0).timebase();
    var phasing = new RoundedPhasing(spec, tasks, timebase);
    Map<String, Set<TimeKind>> rounded = new HashMap<>();
    Set<String> distorted = new HashSet<>();
    Set<String> drifting = new HashSet<>();
    for (StatedTask task : tasks) {
      Set<TimeKind> kinds = task.blame(() -> task.rounded(timebase));
      kinds.addAll(task.blame(() -> phasing.coarse(task)));
      if (task.blame(() -> phasing.changesStep(task))) {
        kinds.add(TimeKind.PERIOD);
        if (task.period.hasGapOfZero(timebase)) {
          drifting.add(task.spec.name());
        }
      }
      if (!kinds.isEmpty()) {
        rounded.put(task.spec.name(), kinds);
      }
      if (kinds.contains(TimeKind.PERIOD) && task.hasStretchedGaps(timebase)) {
        distorted.add(task.spec.name());
      }
    }
    boolean coarse = byDefault.isPresent() && !rounded.isEmpty();
    if (coarse && cores.get(0).ranking() instanceof Ranking.PerTask) {
      distorted.addAll(reranked(cores, byDefault.orElseThrow()));
    }
    return new RoundingLoss(rounded, distorted, drifting, coarse);
  }

  /**
   * Returns the tasks that have another place than with the default tick, as when two periods
   * merge.
   */
  private static Set<String> reranked(List<TaskSet> cores, Supplier<List<TaskSet>> byDefault) {
    Map<String, List<Integer>> places = places(cores);
    try {
      places.entrySet().removeAll(places(byDefault.get()).entrySet());
    } catch (InputException e) {
      // No default tick fits, so only an order that the times do not set is known to be kept.
      cores.forEach(
          core ->
              core.tasks().stream()
                  .filter(
                      task ->
                          core.ranking() instanceof Ranking.PerTask ranking
                              && ranking.rank(task) == (double) task.priority())
                  .forEach(task -> places.remove(task.name())));
    }
    return places.keySet();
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

  /** Returns a test of whether a result's upper end holds for the set as typed. */
  public Predicate<Result> covering(TaskSet core, Task task) {
    return rounded.isEmpty()
        ? result -> true
        : covering(core, Influence.on(core, task), Level.of(core, task).isMonotone(), Set.of());
  }

  /** Returns such a test for one of a task's objectives. */
  public Predicate<Result> covering(TaskSet core, Task task, Objective objective) {
    if (rounded.isEmpty() || !(objective instanceof Chain chain)) {
      return covering(core, task);
    }
    // Under logical execution time, the deadlines on the path say when data is written.
    return covering(
        core,
        Influence.on(core, task, chain),
        Level.isMonotone(core, chain),
        chain.communication() == Chain.Communication.LET
                && chain.path().stream()
                    .anyMatch(
                        name -> rounded.getOrDefault(name, Set.of()).contains(TimeKind.DEADLINE))
            ? Set.of(TimeKind.DEADLINE)
            : Set.of());
  }

  private Predicate<Result> covering(
      TaskSet core, List<Task> influences, boolean monotone, Set<TimeKind> further) {
    Set<TimeKind> unsafe =
        Stream.concat(
                further.stream(),
                influences.stream().flatMap(other -> unsafe(core, other, monotone).stream()))
            .collect(Collectors.toSet());
    boolean faithful = influences.stream().map(Task::name).noneMatch(distorted::contains);
    return result -> faithful && unsafe.stream().allMatch(result::isSustainable);
  }

  /** Returns whether the set in ticks may miss notably more than the set as typed. */
  public boolean mayOverstate(TaskSet core, Task task) {
    return coarse && mayOverstate(Influence.on(core, task));
  }

  /** Returns the same of whatever some tasks can affect. */
  public boolean mayOverstate(List<Task> influences) {
    return coarse
        && !rounded.isEmpty()
        && influences.stream()
            .map(Task::name)
            .anyMatch(name -> rounded.containsKey(name) || distorted.contains(name));
  }

  private List<TimeKind> unsafe(TaskSet core, Task task, boolean monotone) {
    return rounded.getOrDefault(task.name(), Set.of()).stream()
        .filter(
            kind ->
                switch (kind) {
                  case EXECUTION -> !monotone;
                  // Unless a deadline aborts or ranks a job, it only judges it.
                  case DEADLINE ->
                      task.onMiss() == OnMiss.ABORT || !(core.ranking() instanceof Ranking.PerTask);
                  case PERIOD, OFFSET, JITTER -> true;
                })
        .toList();
  }

  /** Returns a warning for each task of a core whose rounding can hide misses. */
  Stream<String> warnings(TaskSet core) {
    return core.tasks().stream()
        .filter(task -> rounded.containsKey(task.name()))
        .flatMap(task -> warning(core, task).stream());
  }

  private Optional<String> warning(TaskSet core, Task task) {
    Task lowest = Level.inRankOrder(core).get(core.tasks().size() - 1);
    String times =
        unsafe(core, task, Level.of(core, lowest).isMonotone()).stream()
            .map(
                kind ->
                    kind == TimeKind.EXECUTION
                        ? "execution time"
                        : kind.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(" and "));
    return times.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "rounding the "
                + times
                + " of "
                + task
                + " to ticks of "
                + core.timebase()
                + " changes the phasing and can hide misses, so limits may stay open; "
                + (drifting.contains(task.name())
                    ? "give its gap of 0 a length"
                    : "use a finer resolution"));
  }
}
