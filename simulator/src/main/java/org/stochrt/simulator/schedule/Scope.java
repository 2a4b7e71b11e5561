package org.stochrt.simulator.schedule;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.Feature;
import org.stochrt.api.Objective;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.rules.Platform;

/**
 * The tasks that one schedule runs: those of a core, with those of other cores where they matter.
 *
 * @param stated the task set of the request
 * @param tasks the tasks to run
 * @param tracked the objectives that can be followed, each with its task
 */
public record Scope(TaskSet stated, List<Task> tasks, List<Tracked> tracked) {
  /** An objective of a task. */
  public record Tracked(Task task, Objective objective) {}

  /**
   * Returns what must run to answer some tasks, and their objectives as far as that can be done. A
   * schedule of all joined cores follows all their objectives, so that it serves each of them.
   */
  public static Scope of(TaskSet set, List<Task> wanted) {
    List<Tracked> asked = objectives(set, wanted);
    if (set.joined().size() == set.tasks().size()) {
      return new Scope(set, set.tasks(), asked);
    }
    Set<Task> own = Set.copyOf(set.tasks());
    List<Task> local =
        set.tasks().stream().filter(task -> own.containsAll(Influence.on(set, task))).toList();
    List<Tracked> near =
        asked.stream()
            .filter(one -> own.containsAll(Influence.on(set, one.task, one.objective)))
            .toList();
    boolean whole =
        !local.containsAll(wanted)
            || (near.size() < asked.size() && Platform.refusal(set, set.joined()).isEmpty());
    return whole
        ? new Scope(set, set.joined(), objectives(set, set.joined()))
        : new Scope(set, local, near);
  }

  private static List<Tracked> objectives(TaskSet set, List<Task> tasks) {
    return tasks.stream()
        .flatMap(
            task -> set.objectives(task).stream().map(objective -> new Tracked(task, objective)))
        .toList();
  }

  /** Returns the tasks whose answers take several cores, if this schedule has several. */
  public List<Task> joined() {
    return tasks.size() > stated.tasks().size()
        ? tasks.stream().filter(this::feelsOtherCores).toList()
        : List.of();
  }

  private boolean feelsOtherCores(Task task) {
    return Stream.concat(
            Influence.on(stated, task).stream(),
            stated.objectives(task).stream()
                .flatMap(objective -> Influence.on(stated, task, objective).stream()))
        .anyMatch(other -> !other.core().equals(task.core()));
  }

  /** Returns all joined tasks if they can run together, so that each core shows one schedule. */
  public static Scope whole(TaskSet set) {
    boolean together = Platform.refusal(set, set.joined()).isEmpty();
    return new Scope(set, together ? set.joined() : of(set, set.tasks()).tasks, List.of());
  }

  /** Returns why the tasks cannot be run. */
  public Optional<String> refusal() {
    return Platform.refusal(stated, tasks);
  }

  /** Returns the tasks on their processors. */
  public Platform platform() {
    return new Platform(stated, tasks);
  }

  /** Returns whether the {@link #platform} is beyond what the fast loops for one core take. */
  public boolean needsMachine(Platform platform) {
    return !(platform.isPlain() || Ceilings.suit(platform))
        || platform.cores() > 1
        || platform.has(Feature.TRIGGERS)
        || tracked.stream().anyMatch(one -> one.objective() instanceof Chain);
  }
}
