package org.stochrt.model.ticks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Task;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.Influence;

/** Splits tasks among their cores, and finds the cores that triggers, chains and threads join. */
final class Partition {
  private final List<Task> tasks;
  private final Map<String, List<Task>> byCore = new LinkedHashMap<>();

  /** For each core, a label that it shares with all that are joined to it. */
  private final Map<String, String> components = new HashMap<>();

  private final Map<String, Task> byName = new HashMap<>();

  Partition(List<Task> tasks, List<ChainSpec> chains, TypedProcessors processors) {
    this.tasks = tasks;
    for (Task task : tasks) {
      byCore.computeIfAbsent(task.core(), core -> new ArrayList<>()).add(task);
      components.put(task.core(), processors.root(task.core()));
      byName.put(task.name(), task);
    }
    tasks.forEach(task -> Influence.sources(task).forEach(source -> join(task.name(), source)));
    chains.forEach(chain -> chain.path().forEach(name -> join(chain.path().get(0), name)));
  }

  private void join(String one, String other) {
    String from = component(one);
    String to = component(other);
    components.replaceAll((core, label) -> label.equals(from) ? to : label);
  }

  private String component(String task) {
    return requireNonNull(components.get(named(task).core()));
  }

  Task named(String task) {
    return requireNonNull(byName.get(task));
  }

  /** Returns the tasks of each core. */
  Collection<List<Task>> cores() {
    return byCore.values();
  }

  /** Returns the tasks of a task's core and of all joined to it. */
  List<Task> joined(Task task) {
    String own = component(task.name());
    return tasks.stream().filter(other -> component(other.name()).equals(own)).toList();
  }

  /** Returns whether two labels differ only in letter case. */
  boolean hasLookalikes() {
    return byCore.keySet().stream().map(core -> core.toLowerCase(Locale.ROOT)).distinct().count()
        < byCore.size();
  }

  /** Checks that cores and priorities are stated for all tasks or for none. */
  static void check(TaskSetSpec spec, TypedProcessors processors) {
    TaskSpec first = spec.tasks().get(0);
    Map<Optional<String>, TaskSpec> firstOfCore = new HashMap<>();
    for (TaskSpec task : spec.tasks()) {
      if (task.core().isPresent() && spec.cores() > 1 && !processors.describes(task.core().get())) {
        throw new InputException(
            task.place(),
            "task " + task.name() + " names a core, but 'cores' shares all cores among all tasks",
            "remove one of the two, or list the core under 'processors'");
      }
      if (task.core().isPresent() != first.core().isPresent()) {
        throw new InputException(
            task.place(),
            "only one of " + first.name() + " and " + task.name() + " names a core",
            "give a core to all tasks, or to none");
      }
      TaskSpec peer = firstOfCore.computeIfAbsent(task.core(), core -> task);
      if (task.priority().isPresent() != peer.priority().isPresent()) {
        throw new InputException(
            task.place(),
            "only one of " + peer.name() + " and " + task.name() + " has a priority",
            "give a priority to all tasks of a core, or to none");
      }
    }
  }
}
