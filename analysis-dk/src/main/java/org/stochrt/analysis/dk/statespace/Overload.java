package org.stochrt.analysis.dk.statespace;

import java.util.Comparator;
import java.util.Optional;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;

/**
 * A subsystem in which late jobs can pile up, so that its chain must be cut: all jobs are dropped
 * as soon as one is too late.
 *
 * <p>The cut system and the real one differ only from a cut until both are next idle. On one core
 * that takes no longer than it would with nothing dropped, and Wald's identity bounds its mean.
 */
final class Overload {
  private final Subsystem system;
  private final double utilization;

  /** No less than the mean work that can arrive ahead of the long-run rate. */
  private final double burst;

  private Overload(Subsystem system) {
    this.system = system;
    utilization = system.tasks().stream().mapToDouble(t -> meanWork(t) / t.period().mean()).sum();
    burst = system.tasks().stream().mapToDouble(t -> meanWork(t) * extraJobs(t)).sum();
  }

  /** Returns the overload, unless even the longest jobs leave room for those that run on. */
  static Optional<Overload> of(Subsystem system) {
    return system.tasks().stream()
        .filter(task -> task.onMiss() == OnMiss.CONTINUE)
        .max(Comparator.comparingDouble(system::rank))
        .filter(task -> mostLoad(system, task) > system.cores() + 1e-13)
        .map(task -> new Overload(system));
  }

  /** Returns the most load that can come before a task's jobs, theirs included. */
  private static double mostLoad(Subsystem system, Task task) {
    return system.tasks().stream()
        .filter(other -> system.rank(other) <= system.rank(task) || !other.preemptible())
        .mapToDouble(
            other -> Math.min(other.execution().max(), lifetime(other)) / other.period().min())
        .sum();
  }

  private static double lifetime(Task task) {
    return task.onMiss() == OnMiss.ABORT ? task.maxDeadline() : Double.POSITIVE_INFINITY;
  }

  /** A random deadline ties the work to the period, so only the longest one may cap it. */
  private static double meanWork(Task task) {
    return Math.min(task.execution().mean(), lifetime(task));
  }

  private static double extraJobs(Task task) {
    return 1 + task.period().max() / task.period().mean();
  }

  /** Returns why the effect of a cut cannot be bounded, if it cannot. */
  Optional<String> refusal() {
    boolean jitter = system.tasks().stream().anyMatch(task -> task.jitter().isPresent());
    return system.cores() > 1 || jitter || utilization > 1 - 1e-9
        ? Optional.of(
            "late jobs can pile up without bound, and so can the states; use on-miss: abort,"
                + " diaz-kim or simulation")
        : Optional.empty();
  }

  /** Returns how late a job may be in the first chain that is tried. */
  long firstMaxLateness() {
    return (long)
        system.tasks().stream().mapToDouble(task -> task.period().max()).max().orElseThrow();
  }

  /** Returns about how many times the work of the first chain a sharp answer takes. */
  double growth() {
    return 10 / Math.pow(1 - utilization, 2);
  }

  /** Returns no less than the mean number of a task's jobs whose fate a cut at a state changes. */
  double affectedJobs(State state, int task) {
    double work = burst;
    int pending = 0;
    for (int j = 0; j < state.size; j++) {
      Pending job = state.jobs[j];
      work +=
          job.isDrawn()
              ? (double) job.remaining
              : Math.min(job.task().execution().max(), lifetime(job.task()));
      pending += job.task == task ? 1 : 0;
    }
    Task own = system.tasks().get(task);
    return pending + work / (1 - utilization) / own.period().mean() + extraJobs(own);
  }
}
