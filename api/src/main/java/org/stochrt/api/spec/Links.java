package org.stochrt.api.spec;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;

/** Checks the names by which triggers and chains refer to tasks. */
final class Links {
  private final Map<String, TaskSpec> tasks = new LinkedHashMap<>();

  Links(List<TaskSpec> all) {
    for (TaskSpec task : all) {
      if (tasks.put(task.name(), task) != null) {
        throw new InputException(
            task.place(),
            "duplicate task name '" + task.name() + "'",
            "give each task its own name");
      }
    }
  }

  /** Returns the tasks, each triggered one with the period of its root. */
  List<TaskSpec> rooted() {
    return tasks.values().stream()
        .map(task -> task.trigger().isEmpty() ? task : task.withPeriodOf(root(task)))
        .toList();
  }

  private TaskSpec root(TaskSpec task) {
    Set<String> passed = new LinkedHashSet<>();
    TaskSpec root = task;
    while (root.trigger().isPresent()) {
      if (!passed.add(root.name())) {
        throw new InputException(
            root.place(),
            "'after' forms a cycle: " + String.join(" after ", passed) + " after " + root.name(),
            "give one of these tasks a period instead");
      }
      root = find(root.trigger().orElseThrow(), root.place());
    }
    return root;
  }

  void check(List<ChainSpec> chains) {
    Set<String> names = new HashSet<>();
    for (ChainSpec chain : chains) {
      if (!names.add(chain.name())) {
        throw new InputException(
            chain.place(),
            "duplicate chain name '" + chain.name() + "'",
            "give each chain its own name");
      }
      chain.path().forEach(name -> find(name, chain.place()));
    }
  }

  private TaskSpec find(String name, Place place) {
    return Optional.ofNullable(tasks.get(name))
        .orElseThrow(() -> InputException.unknown("task", name, tasks.keySet()).at(place));
  }
}
