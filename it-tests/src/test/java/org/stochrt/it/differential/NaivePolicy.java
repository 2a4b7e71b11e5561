package org.stochrt.it.differential;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.stochrt.it.differential.Scenario.Load;

/**
 * Chooses who runs for one tick, by the rules of the manual and with none of the product's code.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record NaivePolicy(
    Scenario set,
    NaiveSteps steps,
    List<NaiveJob> pending,
    int[] budgets,
    int[] serverDeadlines,
    boolean highMode) {
  static final Comparator<NaiveJob> BY_RELEASE =
      Comparator.<NaiveJob>comparingInt(job -> -job.sinceRelease())
          .thenComparingInt(job -> job.task)
          .thenComparingInt(job -> -job.age)
          .thenComparingInt(job -> job.serial);

  List<NaiveJob> choose(int core) {
    List<NaiveJob> ready = ready(core);
    return ready.stream().flatMap(job -> inPlaceOf(job, ready).stream()).limit(set.cores).toList();
  }

  /** Returns whether a job of the first core would run rather than the thread inside it. */
  boolean outranksThread() {
    List<NaiveJob> ready = ready(0);
    return ready.stream()
        .filter(job -> inPlaceOf(job, ready).isPresent())
        .limit(1)
        .anyMatch(job -> isPinned(job) || rank(job) < set.threadPriority);
  }

  private boolean isPinned(NaiveJob job) {
    return !load(job).preemptible && job.running && !job.yields;
  }

  private List<NaiveJob> ready(int core) {
    return pending.stream()
        .filter(
            job ->
                load(job).core == core
                    && isReady(job)
                    && (job.owner || !set.policy(load(job)).equals("ros2")))
        .sorted(
            Comparator.<NaiveJob, Boolean>comparing(job -> !isPinned(job))
                .thenComparingDouble(this::rank)
                .thenComparing(job -> !job.running)
                .thenComparing(BY_RELEASE))
        .toList();
  }

  private Load load(NaiveJob job) {
    return set.tasks.get(job.task);
  }

  private boolean isReady(NaiveJob job) {
    return !job.isAsleep()
        && steps.hasItsTurn(job)
        && (load(job).budget < 0 || budgets[job.task] > 0);
  }

  /** Returns the best level among the users of the locks that a job holds. */
  private double ceiling(NaiveJob job, ToDoubleFunction<Load> level) {
    int held = steps.holds(job);
    return held == 0
        ? Double.POSITIVE_INFINITY
        : set.tasks.stream()
            .filter(
                user ->
                    IntStream.range(0, NaiveSteps.LOCKS)
                        .anyMatch(lock -> (held >> lock & 1) == 1 && user.uses(lock)))
            .mapToDouble(level)
            .min()
            .orElseThrow();
  }

  private Optional<NaiveJob> inPlaceOf(NaiveJob job, List<NaiveJob> ready) {
    boolean stack =
        !set.inheritance
            && set.policy(load(job)).matches("edf|fifo")
            && !job.resumed
            && load(job).budget < 0;
    if (stack
        && pending.stream()
            .anyMatch(
                other ->
                    load(other).core == load(job).core
                        && ceiling(other, this::shortestDeadline) <= shortestDeadline(load(job)))) {
      return ready.stream()
          .filter(other -> other.resumed)
          .findFirst()
          .flatMap(other -> inPlaceOf(other, ready));
    }
    Optional<NaiveJob> holder = steps.blocker(job);
    return holder.isEmpty()
        ? Optional.of(job)
        : holder.filter(ready::contains).flatMap(other -> inPlaceOf(other, ready));
  }

  private double shortestDeadline(Load task) {
    return task.deadline >= 0
        ? task.deadline
        : Arrays.stream(task.period.values).min().orElseThrow();
  }

  private double level(Load task) {
    DoubleSupplier period = () -> Math.rint(set.meanGap(task) * 1e10) / 1e10;
    return switch (set.policy(task)) {
      case "rate-monotonic" -> period.getAsDouble();
      case "deadline-monotonic" -> task.deadline >= 0 ? task.deadline : period.getAsDouble();
      default -> task.priority;
    };
  }

  private double rank(NaiveJob job) {
    Load task = load(job);
    if (task.budget >= 0) {
      return serverDeadlines[job.task] - 1e6;
    }
    boolean stated = task.parameter >= 0;
    return switch (set.policy(task)) {
      case "edf" -> job.deadline - job.age;
      case "fifo" -> -job.sinceRelease();
      case "least-laxity" -> job.deadline - job.age - steps.work(job);
      case "shortest-remaining" -> steps.work(job);
      case "round-robin" -> pending.indexOf(job);
      case "dual-priority" ->
          task.priority + (!stated ? 100 : job.sinceRelease() < task.parameter ? 200 : 0);
      case "preemption-threshold" ->
          job.done > 0 ? (stated ? task.parameter : task.priority) - 0.5 : task.priority;
      case "edf-vd" ->
          stated && !highMode ? task.virtualDeadline - job.sinceRelease() : job.deadline - job.age;
      default ->
          set.inheritance ? level(task) : Math.min(level(task), ceiling(job, this::level) - 1e-11);
    };
  }
}
