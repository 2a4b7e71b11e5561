package org.stochrt.model.ticks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** What one task states for the policy. A file may also hold parameters for other policies. */
record TypedParameters(TaskSetSpec set, TaskSpec task, Scheduler policy) {
  /** Returns the values that the policy declares, with priorities on the scale of the tasks'. */
  Options parse() {
    Map<String, String> typed = new HashMap<>();
    for (Option<?> option : policy.parameters()) {
      Optional.ofNullable(task.parameters().get(option.name()))
          .ifPresent(text -> typed.put(option.name(), text));
    }
    Options stated = Options.parseParameters(policy, typed);
    for (Option<?> option : policy.parameters()) {
      if (option.syntax().equals("PRIORITY")) {
        stated
            .find(option)
            .ifPresent(number -> typed.put(option.name(), Long.toString(priority((Long) number))));
      }
    }
    return Options.parseParameters(policy, typed);
  }

  /** Without stated priorities, a number is a place in the list, counted from 1. */
  private long priority(long stated) {
    return task.priority().isEmpty()
        ? stated - 1
        : set.highestPriority() == HighestPriority.LOWEST_NUMBER ? stated : -stated;
  }

  /** Returns a warning about the parameters that each policy does not declare. */
  static List<String> unused(TaskSetSpec set, TypedProcessors processors) {
    Map<String, Set<String>> keys = new TreeMap<>();
    for (TaskSpec task : set.tasks()) {
      Scheduler policy = processors.scheduler(task.core().orElse(""));
      task.parameters().keySet().stream()
          .filter(
              key -> policy.parameters().stream().noneMatch(option -> option.name().equals(key)))
          .forEach(key -> keys.computeIfAbsent(policy.name(), name -> new TreeSet<>()).add(key));
    }
    return keys.entrySet().stream()
        .map(
            own ->
                own.getKey()
                    + " makes no use of the tasks' "
                    + String.join(", ", own.getValue())
                    + "; remove that, or see in stochrt list which policy does")
        .toList();
  }
}
