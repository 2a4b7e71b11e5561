package org.stochrt.model;

import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.Processor;
import org.stochrt.api.Reservation;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.TaskTimes;

/** How much of the time the processors leave to a task. */
public final class Supply {
  private Supply() {}

  /** Returns a task's processor, and then those that it is inside. */
  public static List<Processor> outwards(TaskSet set, Task task) {
    return Stream.iterate(
            set.processor(task.core()),
            Objects::nonNull,
            inner -> inner.host().map(set::processor).orElse(null))
        .toList();
  }

  /** Returns the most that a task's job pays each time that it is put on a core. */
  public static long switchCost(TaskSet set, Task task) {
    return outwards(set, task).stream().mapToLong(Processor::switchCost).sum();
  }

  /** Returns the cores' worth of time that a task's level has in the long run, at the least. */
  public static double capacity(TaskSet set, Task task) {
    List<Processor> own = outwards(set, task);
    Processor root = own.get(own.size() - 1);
    double open =
        Math.max(0, 1 - own.stream().mapToDouble(processor -> 1 - processor.openShare()).sum());
    double others =
        set.processors().stream().allMatch(processor -> processor.host().isEmpty())
            ? 0
            : Level.utilization(
                Influence.on(set, task).stream()
                    .filter(
                        other ->
                            !other.core().equals(task.core())
                                && outwards(set, other).contains(root))
                    .toList());
    return Math.max(0, Math.min(own.get(0).cores() * open, root.cores() * open - others));
  }

  /** Returns why the reserved tasks of a core may get less than their budgets, if they may. */
  public static Optional<String> whyNoBudget(TaskSet core) {
    List<Task> reserved =
        core.tasks().stream().filter(task -> task.reservation().isPresent()).toList();
    BigInteger above = BigInteger.ZERO;
    BigInteger below = BigInteger.ONE;
    for (Task task : reserved) {
      Reservation server = task.reservation().orElseThrow();
      above =
          above
              .multiply(BigInteger.valueOf(server.period()))
              .add(below.multiply(BigInteger.valueOf(server.budget())));
      below = below.multiply(BigInteger.valueOf(server.period()));
    }
    boolean overbooked = above.compareTo(below) > 0;
    return reserved.stream()
        .findFirst()
        .flatMap(
            task ->
                Requirement.firstBroken(
                    Level.of(core, task), Requirement.ONE_CORE, Requirement.PREEMPTION))
        .or(() -> Optional.of("the bandwidths add up to more than 1").filter(unused -> overbooked))
        .or(
            () ->
                reserved.stream()
                    .filter(task -> TaskTimes.named(task, Step.Kind.LOCK).findAny().isPresent())
                    .findFirst()
                    .map(task -> task + " can wait for a lock"))
        .map(reason -> reason + ", so the budget of the reservation is not guaranteed");
  }
}
