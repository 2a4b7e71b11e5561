package org.stochrt.analysis.dk.statespace;

import com.google.common.math.LongMath;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.TaskTimes;

/** What the times of a subsystem say of the size of its chain, with no state explored. */
record Counts(Subsystem system) {
  /** Returns the number of ways in which a task's release can turn out. */
  double branches(Task task) {
    return (task.trigger().isPresent() ? 1 : PossibleTimes.count(task.period(), Timebase.MAX_TICKS))
        * jobs(task)
        * task.jitter()
            .map(delay -> PossibleTimes.count(delay, Subsystem.jitterCap(task)))
            .orElse(1.0);
  }

  /** Steps are drawn one by one, unless the policy sees them or a table holds them. */
  private double jobs(Task task) {
    DoubleStream counts =
        TaskTimes.ofJob(task)
            .mapToDouble(time -> PossibleTimes.count(time, system.executionCap(task)));
    return system.platform().isClairvoyant() && !TaskTimes.hasTable(task)
        ? counts.reduce(1, (a, b) -> a * b)
        : Math.max(1, counts.sum());
  }

  /** Returns the mean of {@link #branches} over all releases. */
  double branches() {
    return system.tasks().stream().mapToDouble(task -> branches(task) / task.period().mean()).sum()
        / Level.rate(system.tasks());
  }

  /** Returns about the number of different times to the next releases that a state can hold. */
  static double phases(List<Task> tasks) {
    List<Task> clocked = tasks.stream().filter(task -> task.trigger().isEmpty()).toList();
    List<Task> periodic = clocked.stream().filter(task -> task.period().isConstant()).toList();
    OptionalLong hyperPeriod = Level.hyperPeriod(periodic);
    if (hyperPeriod.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    long cycle = hyperPeriod.getAsLong();
    // The times of all tasks together, on the lattice of each, times the chance of a release.
    double combinations = (double) cycle;
    double releases = 0;
    for (Task task : clocked) {
      Distribution period = task.period();
      combinations *= period.isConstant() ? 1 : period.max() / Math.max(1, period.lattice());
      releases += 1 / period.max();
    }
    long common = periodic.isEmpty() ? 1 : cycle;
    for (Task task : clocked) {
      long lattice = Math.max(1, task.period().lattice());
      common = LongMath.saturatedMultiply(common / LongMath.gcd(common, lattice), lattice);
    }
    return Math.max(1, combinations * releases * ((double) common / cycle));
  }

  /** Returns how many outcomes the tasks that start together give, all but the last of them. */
  double atFirstRelease() {
    if (!system.platform().isClairvoyant()) {
      return 1;
    }
    Map<Long, List<Task>> byOffset =
        system.clocked().stream().collect(Collectors.groupingBy(Task::offset));
    return byOffset.values().stream()
        .mapToDouble(
            together ->
                together.stream()
                    .limit(together.size() - 1L)
                    .mapToDouble(this::branches)
                    .reduce(1, (a, b) -> a * b))
        .max()
        .orElseThrow();
  }
}
