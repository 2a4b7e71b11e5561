package org.stochrt.engine.search;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.stochrt.api.Processor;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Level;
import org.stochrt.model.Supply;
import org.stochrt.model.distribution.TaskTimes;

/** The headroom of a task set without limits, which follows from its mean loads alone. */
final class Stability {

  private Stability() {}

  /** Returns the factor on some tasks' execution times at which a level becomes unstable. */
  static Threshold threshold(List<TaskSet> cores, Predicate<String> scaled) {
    double least = Double.POSITIVE_INFINITY;
    Optional<String> lowest = Optional.empty();
    for (TaskSet core : cores) {
      // A thread's load counts against its host too.
      for (Processor processor : Supply.outwards(core, core.tasks().get(0))) {
        List<Task> sharing =
            processor.label().isEmpty()
                ? core.tasks()
                : cores.stream()
                    .filter(
                        other ->
                            Supply.outwards(other, other.tasks().get(0)).stream()
                                .anyMatch(own -> own.label().equals(processor.label())))
                    .flatMap(other -> other.tasks().stream())
                    .toList();
        double moving =
            Level.utilization(sharing.stream().filter(task -> scaled.test(task.name())).toList());
        double factor =
            Math.max(
                    0,
                    processor.cores() * processor.openShare() - Level.utilization(sharing) + moving)
                / moving;
        if (moving > 0 && factor < least) {
          least = factor;
          lowest = Optional.of(Level.inRankOrder(core).get(core.tasks().size() - 1).name());
        }
      }
      for (Task task : core.tasks()) {
        // However idle the cores, a task falls behind once it outgrows its bandwidth, or the one
        // core that it can use at once between its waits.
        double room =
            task.reservation()
                .map(server -> server.bandwidth() / task.utilization())
                .orElse(
                    task.isSequential()
                        ? Math.max(
                                0,
                                1
                                    - (TaskTimes.length(task).mean() - task.execution().mean())
                                        / task.period().mean())
                            / task.utilization()
                        : Double.POSITIVE_INFINITY);
        double own = scaled.test(task.name()) ? room : room < 1 ? 0 : Double.POSITIVE_INFINITY;
        if (own < least * (1 - 1e-12)) {
          least = own;
          lowest = Optional.of(task.name());
        }
      }
    }
    return new Threshold(
        Double.isFinite(least) ? FactorSearch.roundedDown(least * (1 + 1e-12)) : least,
        lowest,
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }
}
