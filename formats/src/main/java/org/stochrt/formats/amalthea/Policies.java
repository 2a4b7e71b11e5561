package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;

/** Finds the one policy that stands for the schedulers of a core. */
final class Policies {
  private static final String OVERHEAD = "the overheads of the operating system are not modelled";
  static final String FIXED_PRIORITY = "fixed-priority";

  private Policies() {}

  static String choose(List<Allocation> tasks, Notes notes) {
    String chosen =
        tasks.stream()
            .filter(task -> !task.isInterrupt())
            .flatMap(task -> policy(task).stream())
            .findFirst()
            .orElse(FIXED_PRIORITY);
    Map<List<Object>, Optional<Long>> groups = new HashMap<>();
    for (Allocation task : tasks) {
      if (!policy(task).equals(Optional.of(chosen))) {
        String own =
            task.isInterrupt()
                ? "interrupt handling"
                : "scheduler " + Numbers.quote(task.algorithm());
        notes.onCore(task.name, EITHER, chosen + " stands in for the " + own + " of %s");
      }
      if (task.group() != 0
          && !groups
              .computeIfAbsent(List.of(task.cores, task.group()), unused -> task.priority())
              .equals(task.priority())) {
        notes.onCore(
            task.name,
            EITHER,
            "the OSEK group of %s, whose tasks do not preempt each other, is not modelled");
      }
      if (task.hasOverhead()) {
        notes.onAll(UNDERSTATES, OVERHEAD);
      }
    }
    return chosen;
  }

  /** Notes the load of the operating system that belongs to no task's scheduler. */
  static void noteOverhead(Model model, Notes notes) {
    if (model.all("osmodel", "operatingsystems").stream()
            .anyMatch(os -> !model.references(os, "overhead").isEmpty())
        || model.all("osmodel", "interruptcontrollers").stream()
            .anyMatch(controller -> controller.child("computationitems").isPresent())
        || model.all("osmodel", "osdataconsistency").stream()
            .anyMatch(each -> each.text("mode").matches("(automatic|custom)Protection"))) {
      notes.onAll(UNDERSTATES, OVERHEAD);
    }
  }

  private static Optional<String> policy(Allocation task) {
    return Optional.ofNullable(
        switch (task.algorithm()) {
          case "", "OSEK", "FixedPriorityPreemptive", "PriorityBased" -> FIXED_PRIORITY;
          case "RateMonotonic" -> "rate-monotonic";
          case "DeadlineMonotonic" -> "deadline-monotonic";
          case "EarliestDeadlineFirst" -> "edf";
          default -> null;
        });
  }
}
