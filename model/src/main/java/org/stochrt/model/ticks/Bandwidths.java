package org.stochrt.model.ticks;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.stochrt.api.InputException;
import org.stochrt.api.Task;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** Checks that the reservations of a core fit it. */
final class Bandwidths {
  /** Linux refuses more by default. */
  private static final double ADMITTED = 0.95;

  private static final double ROUND_OFF = 1e-12;

  private Bandwidths() {}

  static void check(TaskSetSpec set, int cores, List<Task> core, Consumer<String> warnings) {
    List<Task> reserved = core.stream().filter(task -> task.reservation().isPresent()).toList();
    double share =
        reserved.stream().mapToDouble(task -> task.reservation().orElseThrow().bandwidth()).sum()
            / cores;
    if (share <= ADMITTED + ROUND_OFF) {
      return;
    }
    String label = core.get(0).core();
    String problem =
        String.format(
            Locale.ROOT,
            "the reservations take %.1f%% of %s",
            100 * share,
            cores > 1 ? "the " + cores + " cores" : label.isEmpty() ? "the core" : "core " + label);
    Set<String> names = reserved.stream().map(Task::name).collect(Collectors.toSet());
    List<TaskSpec> stated =
        set.tasks().stream().filter(task -> names.contains(task.name())).toList();
    // An import says that the kernel would refuse them, and so holds their verdicts back itself.
    if (share > 1 + ROUND_OFF && stated.stream().allMatch(task -> task.unmodelled().isEmpty())) {
      throw new InputException(
          stated.get(stated.size() - 1).place(),
          problem,
          "lower the budgets until the bandwidths fit");
    }
    warnings.accept(
        problem + ", and by default Linux refuses more than 0.95 of each core; lower a budget");
  }
}
