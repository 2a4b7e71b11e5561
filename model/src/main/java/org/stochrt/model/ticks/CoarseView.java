package org.stochrt.model.ticks;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.stochrt.api.Chain;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Distribution;
import org.stochrt.api.Reservation;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.model.Influence;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Divided;
import org.stochrt.model.distribution.Mixture;
import org.stochrt.model.distribution.Rounded;
import org.stochrt.model.distribution.TaskTimes;

/**
 * Makes the coarse view of a core from its exact one. A coarse tick is a whole number of exact
 * ones, so rounding twice comes to the same as rounding once.
 */
public final class CoarseView {
  private final long parts;
  private final Function<List<Task>, TaskSet.Builder> start;
  private final Map<Task, Task> tasks = Collections.synchronizedMap(new WeakHashMap<>());
  private final Map<TaskSet, TaskSet> cores = Collections.synchronizedMap(new WeakHashMap<>());

  private final Map<TaskSet, RoundedTimes> rounded =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Prepares the view, given how to start a core of some tasks in coarse ticks. */
  CoarseView(long parts, Function<List<Task>, TaskSet.Builder> start) {
    this.parts = parts;
    this.start = start;
  }

  /** Returns the coarse view of a core, which may be one that the engine has changed. */
  public TaskSet of(TaskSet exact) {
    return parts == 1 ? exact : cores.computeIfAbsent(exact, this::make);
  }

  /** Returns that of a task. */
  public Task of(Task exact) {
    return parts == 1 ? exact : tasks.computeIfAbsent(exact, this::make);
  }

  /** Returns that of a chain. */
  public Chain of(Chain exact) {
    return new Chain(
        exact.name(),
        exact.path(),
        exact.from(),
        exact.communication(),
        exact.deadline() / parts,
        exact.limit());
  }

  private TaskSet make(TaskSet exact) {
    return start
        .apply(exact.tasks().stream().map(this::of).toList())
        .joined(exact.joined().stream().map(this::of).toList())
        .chains(
            exact.tasks().stream()
                .flatMap(task -> exact.objectives(task).stream())
                .filter(Chain.class::isInstance)
                .map(chain -> of((Chain) chain))
                .toList())
        .build();
  }

  private Task make(Task exact) {
    Task.Builder task =
        TaskTimes.map(exact, time -> of(time, Role.EXECUTION))
            .period(of(exact.period(), Role.PERIOD))
            .offset(exact.offset() / parts)
            .sections(
                exact.sections().stream()
                    .map(
                        own ->
                            new CriticalSection(
                                own.lock(), own.start() / parts, own.length() / parts))
                    .toList());
    exact.deadline().ifPresent(deadline -> task.deadline(deadline / parts));
    exact.jitter().ifPresent(delay -> task.jitter(of(delay, Role.JITTER)));
    exact
        .reservation()
        .ifPresent(
            own -> task.reservation(new Reservation(own.budget() / parts, own.period() / parts)));
    return task.build();
  }

  private Distribution of(Distribution time, Role role) {
    return of(time, role.rounding, role.least);
  }

  private Distribution of(Distribution time, Rounding rounding, long least) {
    return DistributionRounder.sum(
        time.summands(),
        (part, floor) ->
            part instanceof Discrete values
                ? values.coarser(parts, rounding, floor)
                : part instanceof Mixture mixture
                    ? mixture.map(branch -> of(branch, rounding, floor))
                    : Rounded.of(new Divided(part, parts), rounding, floor),
        least);
  }

  /** Returns what the coarse view of a core rounds that its exact one holds. */
  public RoundedTimes rounded(TaskSet exact) {
    return rounded.computeIfAbsent(exact, this::compare);
  }

  private RoundedTimes compare(TaskSet exact) {
    Map<String, Set<TimeKind>> kinds = new HashMap<>();
    Set<String> distorted = new HashSet<>();
    if (parts > 1) {
      Predicate<Distribution> between = time -> time.lattice() % parts != 0;
      for (Task task : exact.joined()) {
        kinds.put(
            task.name(),
            RoundedTimes.kinds(
                between.test(task.period()),
                task.offset() % parts != 0,
                task.deadline().orElse(0) % parts != 0,
                task.jitter().filter(between).isPresent(),
                TaskTimes.ofJob(task).anyMatch(between)));
        if (task.period().min() < parts) {
          distorted.add(task.name());
        }
      }
      kinds.values().removeIf(Set::isEmpty);
      RoundedTimes.reranked(Influence.cores(of(exact)), Influence.cores(exact))
          .forEach(distorted::add);
    }
    return new RoundedTimes(kinds, distorted);
  }
}
