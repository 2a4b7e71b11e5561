package org.stochrt.analysis.dk.statespace;

import com.google.common.math.LongMath;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Level;

/** The tasks that can affect one task's jobs, in their listed order, under their policy. */
record Subsystem(List<Task> tasks, Ranking ranking, int cores) {
  /** Returns a task's level, down to the lowest task that could block it. */
  static Subsystem of(TaskSet set, Task task) {
    Level level = Level.of(set, task);
    Task lowest = level.lower().stream().filter(t -> !t.preemptible()).reduce(task, (a, b) -> b);
    Set<Task> members =
        new HashSet<>((lowest.equals(task) ? level : Level.of(set, lowest)).tasks());
    return new Subsystem(
        set.tasks().stream().filter(members::contains).toList(), set.ranking(), set.cores());
  }

  /** Returns whether the policy sees more of a job than its task, release and deadline. */
  boolean isDynamic() {
    return ranking instanceof Ranking.Dynamic;
  }

  /** Returns the time beyond which a task's jitter makes no difference. */
  static long jitterCap(Task task) {
    return task.onMiss() == OnMiss.ABORT && task.maxDeadline() < Timebase.MAX_TICKS
        ? (long) task.maxDeadline() + 1
        : Timebase.MAX_TICKS;
  }

  /** Returns the execution time beyond which a task's jobs all behave alike. */
  long executionCap(Task task) {
    return isDynamic() ? Timebase.MAX_TICKS : jitterCap(task);
  }

  /** Returns why the chain has infinitely many states and cannot be cut, if that is so. */
  Optional<String> infinity() {
    for (Task task : tasks) {
      double jitter = task.jitter().map(Distribution::max).orElse(0.0);
      if (Double.isInfinite(task.period().max())
          || (Double.isInfinite(task.execution().max()) && executionCap(task) == Timebase.MAX_TICKS)
          || (Double.isInfinite(jitter) && jitterCap(task) == Timebase.MAX_TICKS)) {
        return Optional.of(
            "a time of " + task + " is unbounded, and so are the states; give it a max");
      }
    }
    return Overload.of(this).flatMap(Overload::refusal);
  }

  /** Returns a task's rank, or 0 if ranks are not fixed for each task. */
  double rank(Task task) {
    // Adding zero turns -0.0, which would sort apart from 0.0, into 0.0.
    return ranking instanceof Ranking.PerTask perTask ? perTask.rank(task) + 0.0 : 0;
  }

  /** Returns the number of ways in which a task's release can turn out. */
  double branches(Task task) {
    return PossibleTimes.count(task.period(), Timebase.MAX_TICKS)
        * PossibleTimes.count(task.execution(), executionCap(task))
        * task.jitter().map(delay -> PossibleTimes.count(delay, jitterCap(task))).orElse(1.0);
  }

  /** Returns the mean of {@link #branches} over all releases. */
  double branches() {
    return tasks.stream().mapToDouble(task -> branches(task) / task.period().mean()).sum()
        / tasks.stream().mapToDouble(task -> 1 / task.period().mean()).sum();
  }

  /** Returns about the number of different times to the next releases that a state can hold. */
  double phases() {
    List<Task> periodic = tasks.stream().filter(task -> task.period().isConstant()).toList();
    OptionalLong hyperPeriod = Level.hyperPeriod(periodic);
    if (hyperPeriod.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    long cycle = hyperPeriod.getAsLong();
    // The times of all tasks together, on the lattice of each, times the chance of a release.
    double combinations = (double) cycle;
    double releases = 0;
    for (Task task : tasks) {
      Distribution period = task.period();
      combinations *= period.isConstant() ? 1 : period.max() / Math.max(1, period.lattice());
      releases += 1 / period.max();
    }
    long common = periodic.isEmpty() ? 1 : cycle;
    for (Task task : tasks) {
      long lattice = Math.max(1, task.period().lattice());
      common = LongMath.saturatedMultiply(common / LongMath.gcd(common, lattice), lattice);
    }
    return Math.max(1, combinations * releases * ((double) common / cycle));
  }

  /** Returns how many outcomes the tasks that start together give, all but the last of them. */
  double firstBurst() {
    if (!isDynamic()) {
      return 1;
    }
    Map<Long, List<Task>> byOffset = tasks.stream().collect(Collectors.groupingBy(Task::offset));
    return byOffset.values().stream()
        .mapToDouble(
            burst ->
                burst.stream()
                    .limit(burst.size() - 1L)
                    .mapToDouble(this::branches)
                    .reduce(1, (a, b) -> a * b))
        .max()
        .orElseThrow();
  }
}
