package org.stochrt.api.spec;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;

/**
 * Resolves the names by which tasks and chains refer to tasks, cores and locks. A name in two
 * Unicode forms is one name, and keeps the spelling that it has first.
 */
final class Links {
  private final Map<String, TaskSpec> tasks = new LinkedHashMap<>();
  private final Map<String, String> labels = new HashMap<>();

  Links(List<TaskSpec> all) {
    for (TaskSpec task : all) {
      if (tasks.put(key(task.name()), task) != null) {
        throw new InputException(
            task.place(),
            "duplicate task name '" + task.name() + "'",
            "give each task its own name");
      }
    }
  }

  private static String key(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /** Returns the tasks, each triggered one with the period of its root. */
  List<TaskSpec> tasks() {
    return tasks.values().stream()
        .map(
            task ->
                task.linked(
                    root(task).period(),
                    trigger -> find(trigger, task.place()).name(),
                    label -> labels.computeIfAbsent(key(label), unused -> label)))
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

  List<ChainSpec> chains(List<ChainSpec> chains) {
    Set<String> names = new HashSet<>();
    for (ChainSpec chain : chains) {
      if (!names.add(key(chain.name()))) {
        throw new InputException(
            chain.place(),
            "duplicate chain name '" + chain.name() + "'",
            "give each chain its own name");
      }
    }
    return chains.stream()
        .map(chain -> chain.linked(name -> find(name, chain.place()).name()))
        .toList();
  }

  private TaskSpec find(String name, Place place) {
    return Optional.ofNullable(tasks.get(key(name)))
        .orElseThrow(
            () ->
                InputException.unknown(
                        "task", name, tasks.values().stream().map(TaskSpec::name).toList())
                    .at(place));
  }
}
