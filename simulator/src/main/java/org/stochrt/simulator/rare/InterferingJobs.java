package org.stochrt.simulator.rare;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Trait;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.rules.Machine;
import org.stochrt.model.rules.Platform;
import org.stochrt.simulator.schedule.Scope;
import org.stochrt.simulator.schedule.Workload;

/** All that the samples of one task share: who can delay it, and which of their jobs interfere. */
final class InterferingJobs {
  private static final double MOST_POINTS = 4e6;

  final Task task;
  final List<Task> tasks;
  final List<TiltedWork> works;
  final Workload workload;
  final boolean byDeadline;

  private final Ranking policy;

  /** Whether the jobs that outrank the tagged one are all that can delay it. */
  final boolean ranked;

  /** Whether those are the jobs that are due no later. */
  final boolean earliestDeadlineFirst;

  InterferingJobs(TaskSet set, Task task, Function<Task, TiltedWork> tilted) {
    this.task = task;
    Set<Task> influence = Set.copyOf(Influence.on(set, task));
    tasks = set.tasks().stream().filter(influence::contains).toList();
    works = tasks.stream().map(tilted).toList();
    workload = new Workload(new Scope(set, tasks, List.of()), false, 0);
    policy = set.ranking();
    byDeadline = policy instanceof Ranking.PerJob;
    ranked =
        set.cores() == 1
            && workload.platform().isPlain()
            && !(policy instanceof Ranking.Dynamic)
            && tasks.stream().allMatch(Task::preemptible);
    earliestDeadlineFirst =
        ranked
            && policy instanceof Ranking.PerJob ranking
            && ranking.ordersLike((of, release, deadline) -> deadline, tasks);
  }

  /** Returns why no weight can be capped, if none can. */
  static Optional<String> refusal(TaskSet set, Task task) {
    List<Task> tasks = Influence.on(set, task);
    if (!Trait.WORK_CONSERVING.holds(set, task)
        || (set.ranking() instanceof Ranking.Stateful stateful && stateful.dropsJobs())) {
      return Optional.of(
          "a miss must show that more work came than fitted, but "
              + set.policy()
              + " may drop jobs or hold them back");
    }
    if (tasks.stream()
            .mapToDouble(
                other ->
                    Math.min(
                            other.execution().mean(),
                            other.onMiss() == OnMiss.ABORT
                                ? other.maxDeadline() + 1
                                : Double.POSITIVE_INFINITY)
                        / other.period().mean())
            .sum()
        >= 1) {
      return Optional.of("it needs a load below that of one core, so that busy periods end");
    }
    if (fewestJobs(tasks, task) > Machine.MAX_PENDING) {
      return Optional.of(
          "each sample would hold too many jobs, since the periods, deadlines and delays lie far"
              + " apart; use simulation");
    }
    double points =
        tasks.stream()
            .flatMap(
                other ->
                    Stream.concat(
                        Stream.of(other.period()), TiltedWork.modulation(other).states().stream()))
            .flatMapToDouble(TiltableTime::tables)
            .sum();
    return Platform.refusal(set, tasks)
        .or(() -> tasks.stream().flatMap(other -> refusal(other).stream()).findFirst())
        .or(
            () ->
                points > MOST_POINTS
                    ? Optional.of(
                        "the times take too many values; give them a max, or use a coarser"
                            + " resolution")
                    : Optional.empty());
  }

  /** Returns about the jobs of a phasing that goes back no further than the longest period. */
  private static double fewestJobs(List<Task> tasks, Task tagged) {
    double span = span(tasks, tagged);
    return tasks.stream()
        .mapToDouble(
            task ->
                (span + task.jitter().map(TiltableTime::limit).orElse(0L)) / task.period().mean())
        .sum();
  }

  /**
   * Returns the least ticks of a sample: the longest period, and then the tagged job's deadline.
   */
  static double span(List<Task> tasks, Task tagged) {
    return tagged.minDeadline()
        + tasks.stream().mapToDouble(task -> task.period().mean()).max().orElseThrow();
  }

  private static Optional<String> refusal(Task task) {
    Optional<String> chains = TaskTimes.beyondOneChain(task);
    if (chains.isPresent()) {
      return chains;
    }
    return task.isSequential() && task.jitter().isPresent() && task.execution().min() == 0
        ? Optional.of(
            "releases must not depend on execution times, as they do in "
                + task
                + ", which is sequential with jitter and jobs of length zero")
        : Optional.empty();
  }

  /**
   * Returns sets of interfering jobs. A miss implies that the first overflows. Where that is all
   * jobs, a likelier set follows, which helps but caps nothing.
   */
  List<IntPredicate> interfering(Phasing phasing) {
    int own = phasing.tagged;
    IntToDoubleFunction rank =
        job -> {
          Task of = tasks.get(phasing.task[job]);
          return policy instanceof Ranking.PerTask perTask
              ? perTask.rank(of)
              : (double) phasing.deadline[job];
        };
    IntPredicate ahead =
        job -> {
          int order =
              policy instanceof Ranking.PerJob perJob
                  ? Long.compare(rank(perJob, phasing, job), rank(perJob, phasing, own))
                  : Double.compare(rank.applyAsDouble(job) + 0.0, rank.applyAsDouble(own) + 0.0);
          return order < 0
              || (order == 0
                  && (phasing.release[job] < phasing.release[own]
                      || (phasing.release[job] == phasing.release[own] && job < own)));
        };
    return ranked ? List.of(ahead) : List.of(job -> true, ahead);
  }

  private long rank(Ranking.PerJob ranking, Phasing phasing, int job) {
    return ranking.rank(tasks.get(phasing.task[job]), phasing.release[job], phasing.deadline[job]);
  }
}
