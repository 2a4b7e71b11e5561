package org.stochrt.model.ticks;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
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

  /** Returns a warning about the parameters that the policy does not declare. */
  static Optional<String> unused(TaskSetSpec set, Scheduler policy) {
    Set<String> keys =
        set.tasks().stream()
            .flatMap(task -> task.parameters().keySet().stream())
            .collect(Collectors.toCollection(TreeSet::new));
    policy.parameters().forEach(option -> keys.remove(option.name()));
    return keys.isEmpty()
        ? Optional.empty()
        : Optional.of(
            policy.name()
                + " makes no use of the tasks' "
                + String.join(", ", keys)
                + "; remove that, or see in stochrt list which policy does");
  }
}
