package org.stochrt.analysis.dk.statespace;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Reservation;
import org.stochrt.api.Task;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.rules.ActiveJob;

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
  private final double headStart;

  /** No less than the mean work that the end of one job can trigger. */
  private final double triggeredWork;

  private Overload(Subsystem system) {
    this.system = system;
    utilization = system.tasks().stream().mapToDouble(t -> meanWork(t) / t.period().mean()).sum();
    headStart =
        system.tasks().stream()
            .mapToDouble(t -> meanWork(t) * extraJobs(t) + Markov.headStart(t.execution()))
            .sum();
    triggeredWork =
        system.tasks().stream()
            .filter(t -> t.trigger().isPresent())
            .mapToDouble(Overload::meanWork)
            .sum();
  }

  /** Returns the overload, unless even the longest jobs leave room for those that run on. */
  static Optional<Overload> of(Subsystem system) {
    return system.tasks().stream()
        .filter(task -> task.onMiss() == OnMiss.CONTINUE && !isLimited(task))
        .collect(
            Collectors.toMap(
                task -> task.reservation().isPresent() ? task : (Object) task.core(),
                task -> task,
                (a, b) -> system.rank(a) < system.rank(b) ? b : a))
        .values()
        .stream()
        .filter(task -> pilesUp(system, task))
        .findAny()
        .map(task -> new Overload(system));
  }

  /**
   * The jobs of such a task may still grow old without end, which then shows as too many states.
   */
  private static boolean isLimited(Task task) {
    return task.maxPending().isPresent() || task.keepLast().isPresent();
  }

  private static boolean pilesUp(Subsystem system, Task task) {

    return task.reservation()
        .map(server -> task.maxUtilization() > server.bandwidth())
        .orElseGet(
            () -> mostLoad(system, task) > system.platform().processor(task).cores() + 1e-13);
  }

  /** Returns the most load that can come before a task's jobs, theirs included. */
  private static double mostLoad(Subsystem system, Task task) {
    return system.tasks().stream()
        .filter(other -> system.platform().cores() == 1 || other.core().equals(task.core()))
        .filter(other -> system.rank(other) <= system.rank(task) || !other.preemptible())
        .mapToDouble(
            other ->
                Math.min(
                    other
                        .reservation()
                        .map(Reservation::bandwidth)
                        .orElse(Double.POSITIVE_INFINITY),
                    Math.min(other.execution().max(), lifetime(other)) / other.period().min()))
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
    return system.platform().cores() > 1
            || jitter
            || !system.workConserving()
            || utilization > 1 - 1e-9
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
  double affectedJobs(List<ActiveJob> jobs, int task) {
    Task own = system.tasks().get(task);
    long pending =
        jobs.stream().filter(job -> job.task == task || own.trigger().isPresent()).count();
    return (double) pending + affectedTime(jobs) / own.period().mean() + extraJobs(own);
  }

  /** Returns no less than the mean time from a cut at a state until the real system is idle. */
  private double affectedTime(List<ActiveJob> jobs) {
    double work = headStart + triggeredWork * jobs.size();
    for (ActiveJob job : jobs) {
      work +=
          job.isPending() && job.work() > 0
              ? (double) job.work()
              : Math.min(job.task().execution().max(), lifetime(job.task()));
    }
    return work / (1 - utilization);
  }

  /**
   * Returns no less than the mean number of an objective's outcomes that a cut at a state changes.
   */
  double affectedOutcomes(List<ActiveJob> jobs, Subsystem.TrackedObjective tracked) {
    if (tracked.objective() instanceof Burst burst) {
      return affectedJobs(jobs, system.tasks().indexOf(tracked.task()))
          + burst.within()
          + BurstTracker.MOST_JOBS;
    }
    var chain = (Chain) tracked.objective();
    int first = system.tasks().stream().map(Task::name).toList().indexOf(chain.path().get(0));
    double past = (double) tracked.horizon() + 1;
    return switch (chain.from()) {
      case EVENT -> past + affectedTime(jobs);
      case RELEASE -> past + affectedJobs(jobs, first);
      // Old data may be written again for as long as a stage gets no new.
      case AGE -> Double.MAX_VALUE / 1e100;
    };
  }
}
