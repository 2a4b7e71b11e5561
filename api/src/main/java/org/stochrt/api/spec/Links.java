package org.stochrt.api.spec;

import static java.util.Objects.requireNonNull;

import java.text.Normalizer;
import java.util.ArrayList;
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
import org.stochrt.api.Step;

/**
 * Resolves the names by which tasks and chains refer to tasks, cores and locks. A name in two
 * Unicode forms is one name, and keeps the spelling that it has first.
 */
final class Links {
  private final Map<String, TaskSpec> tasks = new LinkedHashMap<>();
  private final Map<String, String> labels = new HashMap<>();
  private final Map<String, List<Link>> links = new HashMap<>();

  /** One way in which a task is released. */
  private record Link(TaskSpec source, String by, Place place) {}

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

  /** Returns the tasks, each that others release with the period of a root. */
  List<TaskSpec> tasks() {
    tasks.values().forEach(task -> StepRules.check(task, Links::key));
    tasks.values().forEach(this::link);
    Map<String, DistributionSpec> periods = new HashMap<>();
    tasks.values().forEach(task -> follow(task, new LinkedHashSet<>(), periods));
    return tasks.values().stream()
        .map(
            task ->
                task.linked(
                    requireNonNull(periods.get(task.name())),
                    name -> find(name, task.place()).name(),
                    this::label))
        .toList();
  }

  /** Returns the spelling of a core's or a lock's name. */
  String label(String typed) {
    return labels.computeIfAbsent(key(typed), unused -> typed);
  }

  private void link(TaskSpec task) {
    if (task.triggers().stream().map(Links::key).distinct().count() < task.triggers().size()) {
      throw new InputException(
          task.place(), "task " + task.name() + " comes after one task twice", "name each once");
    }
    task.triggers()
        .forEach(
            name -> sources(task).add(new Link(find(name, task.place()), "after", task.place())));
    StepRules.each(
        task,
        (step, label) -> {
          if (step.kind() == Step.Kind.SIGNAL) {
            TaskSpec target = find(step.name(), StepRules.place(task, step));
            if (target.hasPeriod()) {
              throw new InputException(
                  StepRules.place(task, step),
                  label + " names a task that has a period",
                  "remove the period of " + target.name() + ", or the signal");
            }
            sources(target).add(new Link(task, label, StepRules.place(task, step)));
          }
        });
  }

  private List<Link> sources(TaskSpec task) {
    return links.computeIfAbsent(task.name(), name -> new ArrayList<>());
  }

  /** Finds the period at a task's root, and refuses a cycle on the way. */
  private void follow(TaskSpec task, Set<String> passed, Map<String, DistributionSpec> periods) {
    if (task.hasPeriod()) {
      periods.put(task.name(), task.period());
    }
    if (periods.containsKey(task.name())) {
      return;
    }
    if (sources(task).isEmpty()) {
      throw new InputException(
          task.place(),
          "task " + task.name() + " has no 'period', and nothing releases it",
          "add 'period' or 'after', or signal it from another task's steps");
    }
    passed.add(task.name());
    for (Link link : sources(task)) {
      if (passed.contains(link.source.name())) {
        throw new InputException(
            link.place,
            (link.by.equals("after") ? "'after'" : link.by)
                + " forms a cycle: "
                + String.join(" after ", passed)
                + " after "
                + link.source.name(),
            "give one of these tasks a period instead");
      }
      follow(link.source, passed, periods);
    }
    passed.remove(task.name());
    periods.put(task.name(), requireNonNull(periods.get(sources(task).get(0).source.name())));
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
