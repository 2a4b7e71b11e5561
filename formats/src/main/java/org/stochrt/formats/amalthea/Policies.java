package org.stochrt.formats.amalthea;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.imported.Notes;
import org.stochrt.formats.text.Numbers;

/** Finds the one policy that stands for a model's schedulers. */
final class Policies {
  static final String OVERHEAD = "the overheads of the operating system are not modelled";
  private static final String FIXED_PRIORITY = "fixed-priority";

  private Policies() {}

  static void choose(List<Allocation> tasks, TaskSetSpec.Builder set, Notes notes) {
    String chosen =
        tasks.stream()
            .filter(task -> !task.isInterrupt())
            .flatMap(task -> policy(task).stream())
            .findFirst()
            .orElse(FIXED_PRIORITY);
    set.policy(Selection.parse(chosen));
    Map<List<Object>, Optional<Long>> groups = new HashMap<>();
    for (Allocation task : tasks) {
      if (!policy(task).equals(Optional.of(chosen))) {
        String own =
            task.isInterrupt()
                ? "interrupt handling"
                : "scheduler " + Numbers.quote(task.algorithm());
        notes.unmodelled(task.name, chosen + " stands in for the " + own + " of %s");
      } else if (chosen.equals(FIXED_PRIORITY) && task.priority().isEmpty() && tasks.size() > 1) {
        notes.assume(task.name, "no priority is given for %s, so 0 is taken");
      }
      if (task.algorithm().isEmpty() && !task.isInterrupt()) {
        notes.assume(
            task.name, "no scheduling algorithm is given for %s, so fixed priority is taken");
      }
      if (task.group() != 0
          && !groups
              .computeIfAbsent(List.of(task.cores, task.group()), unused -> task.priority())
              .equals(task.priority())) {
        notes.unmodelled(
            task.name,
            "the OSEK group of %s, whose tasks do not preempt each other, is not modelled");
      }
      if (task.hasOverhead()) {
        notes.unmodelled(OVERHEAD);
      }
    }
  }

  private static Optional<String> policy(Allocation task) {
    return Optional.ofNullable(
        switch (task.isInterrupt() ? "" : task.algorithm()) {
          case "", "OSEK", "FixedPriorityPreemptive", "PriorityBased" -> FIXED_PRIORITY;
          case "RateMonotonic" -> "rate-monotonic";
          case "DeadlineMonotonic" -> "deadline-monotonic";
          case "EarliestDeadlineFirst" -> "edf";
          default -> null;
        });
  }
}
