package org.stochrt.simulator.rare;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Supply;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.rules.Machine;
import org.stochrt.model.rules.Platform;
import org.stochrt.simulator.schedule.Scope;
import org.stochrt.simulator.schedule.Workload;

/**
 * All that the samples of one task or chain share: who can delay it, and which of their jobs
 * interfere.
 */
final class InterferingJobs {
  private static final double MOST_POINTS = 4e6;

  /**
   * A schedule goes on for this many deadlines of a source whose jobs run on, in wait for the job
   * that it triggers.
   */
  private static final int PATIENCE = 3;

  /**
   * The jobs that can keep the processor busy from one job's release until some time. Unless it
   * caps, it is only a likely way to a miss.
   */
  record Delay(int job, long until, IntPredicate interferes, boolean caps) {}

  final TaskSet set;

  /** The task that is asked about, and its chain if that is. */
  final Task target;

  final Optional<Chain> chain;

  /** The task with a period whose job is tagged, with the deadline that matters. */
  final Task task;

  /** Those with periods among all that can delay it, and what each of their jobs stands for. */
  final List<Task> tasks;

  final List<List<Family.Member>> members = new ArrayList<>();

  /** Whether the jobs need the general machine, and for how long after that deadline it runs. */
  final boolean general;

  final long beyond;
  final Optional<ChainCarriers> carriers;
  final List<TiltedWork> works;
  final Workload workload;
  final boolean byDeadline;

  private final Ranking policy;

  /** The tasks' levels, if their ranks are fixed. */
  private final int[] levels;

  /** Whether the jobs that outrank the tagged one are all that can delay it. */
  final boolean ranked;

  /** Whether those are the jobs that are due no later. */
  final boolean earliestDeadlineFirst;

  InterferingJobs(
      TaskSet set, Task target, Optional<Chain> chain, Function<Task, TiltedWork> tilted) {
    this.set = set;
    this.target = target;
    this.chain = chain;
    Set<Task> influence = Set.copyOf(influence(set, target, chain));
    List<Task> all = set.joined().stream().filter(influence::contains).toList();
    workload = new Workload(new Scope(set, all, List.of()), false, 0);
    Set<Task> families = Family.needed(all);
    general = chain.isPresent() || !families.isEmpty();
    List<Task> lineage =
        lineage(set, chain.map(own -> named(set, own.path().get(0))).orElse(target));
    Task root = lineage.get(lineage.size() - 1);
    task =
        chain.isEmpty() && root.equals(target)
            ? root
            : root.toBuilder()
                .deadline(chain.map(Chain::deadline).orElse(target.minDeadline()))
                .build();
    beyond =
        lineage.stream()
            .skip(1)
            .mapToLong(
                source -> source.minDeadline() * (source.onMiss() == OnMiss.ABORT ? 1 : PATIENCE))
            .sum();
    List<Task> roots = all.stream().filter(other -> other.trigger().isEmpty()).toList();
    tasks = roots.stream().map(other -> other.equals(root) ? task : other).toList();
    works = new ArrayList<>();
    for (Task other : roots) {
      Optional<Family> family =
          Optional.of(all.indexOf(other))
              .filter(place -> families.contains(other))
              .map(place -> new Family(workload.platform(), place));
      works.add(family.map(TiltedWork::new).orElseGet(() -> tilted.apply(other)));
      members.add(
          family
              .map(own -> own.members)
              .orElseGet(() -> List.of(new Family.Member(all.indexOf(other), -1, 0, 1))));
    }
    carriers = chain.map(own -> new ChainCarriers(set, own, roots, all));
    policy = set.ranking();
    levels =
        policy instanceof Ranking.PerTask ranking && !general
            ? Workload.levels(ranking, tasks)
            : new int[0];
    byDeadline = policy instanceof Ranking.PerJob;
    ranked =
        !general
            && set.cores() == 1
            && workload.platform().isPlain()
            && !(policy instanceof Ranking.Dynamic)
            && tasks.stream().allMatch(Task::preemptible);
    earliestDeadlineFirst =
        ranked
            && policy instanceof Ranking.PerJob ranking
            && ranking.ordersLike((of, release, deadline) -> deadline, tasks);
  }

  static List<Task> influence(TaskSet set, Task task, Optional<Chain> chain) {
    return chain.map(own -> Influence.on(set, task, own)).orElseGet(() -> Influence.on(set, task));
  }

  static Task named(TaskSet set, String name) {
    return set.joined().stream().filter(task -> task.name().equals(name)).findAny().orElseThrow();
  }

  /** Returns a task, the first that releases it, and so on up to one with a period. */
  static List<Task> lineage(TaskSet set, Task task) {
    return Stream.iterate(
            task,
            Objects::nonNull,
            later ->
                Influence.sources(later).findFirst().map(name -> named(set, name)).orElse(null))
        .toList();
  }

  /** Returns why no weight can be capped, if none can. */
  static Optional<String> refusal(TaskSet set, Task task, Optional<Chain> chain) {
    List<Task> tasks = influence(set, task, chain);
    Set<Task> families = Family.needed(tasks);
    List<Task> subjects =
        chain
            .map(own -> own.path().stream().map(name -> named(set, name)).toList())
            .orElse(List.of(task));
    Optional<String> reason =
        tasks.stream()
            .map(other -> Influence.coreOf(set, other))
            .distinct()
            .flatMap(core -> refusal(core).stream())
            .findFirst()
            .or(
                () ->
                    subjects.stream()
                        .flatMap(one -> refusal(set, one, tasks, families).stream())
                        .findFirst())
            .or(() -> chain.flatMap(own -> ChainCarriers.refusal(set, own)));
    if (reason.isPresent()) {
      return reason;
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
        .or(
            () ->
                tasks.stream()
                    .flatMap(
                        other ->
                            refusal(other, chain.isPresent() || !families.isEmpty(), families)
                                .stream())
                    .findFirst())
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

  private static Optional<String> refusal(TaskSet core) {
    return core.ranking() instanceof Ranking.Stateful policy
            && (policy.dropsJobs() || !policy.isWorkConserving())
        ? Optional.of(
            "a miss must show that more work came than fitted, but "
                + core.policy()
                + " may drop jobs or hold them back")
        : Supply.whyNoBudget(core);
  }

  private static Optional<String> refusal(
      TaskSet set, Task subject, List<Task> all, Set<Task> families) {
    if (lineage(set, subject).stream()
        .anyMatch(task -> task.triggers().size() + task.signallers().size() > 1)) {
      return Optional.of("it needs one source for the jobs of " + subject);
    }
    List<Task> roots =
        Influence.on(set, subject).stream().filter(task -> task.trigger().isEmpty()).toList();
    return roots.stream()
                .mapToDouble(
                    task ->
                        (families.contains(task)
                                ? Family.mean(task, all)
                                : Math.min(
                                    task.execution().mean(), (double) TiltedWork.lifetime(task)))
                            / task.period().mean())
                .sum()
            >= 1
        ? Optional.of("it needs a load below that of one core, so that busy periods end")
        : Optional.empty();
  }

  private static Optional<String> refusal(Task task, boolean general, Set<Task> families) {
    if (general
        && (TaskTimes.hasTable(task)
            || task.triggers().size() > 1
            || ((task.trigger().isPresent() || families.contains(task))
                && !TaskTimes.modulations(task).isEmpty())
            || (task.deadline().isEmpty() && !task.period().isConstant())
            || ((task.isSequential() || task.reservation().isPresent())
                && task.jitter().stream().anyMatch(delay -> delay.max() > task.period().min())))) {
      return Optional.of(
          "beside steps, triggers, reservations or a chain it needs independent times, one trigger,"
              + " a fixed deadline and releases in order, unlike "
              + task);
    }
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
   * Returns sets of interfering jobs. A miss implies that one of those that cap overflows. Where
   * that is all jobs, a likelier set follows.
   */
  List<Delay> delays(Phasing phasing) {
    int own = phasing.tagged;
    var all = new Delay(own, phasing.deadline[own], job -> true, true);
    if (general) {
      return carriers.map(path -> path.delays(phasing)).orElse(List.of(all));
    }
    long mine = rank(phasing, own);
    IntPredicate ahead =
        job -> {
          int order = Long.compare(rank(phasing, job), mine);
          return order < 0
              || (order == 0
                  && (phasing.release[job] < phasing.release[own]
                      || (phasing.release[job] == phasing.release[own] && job < own)));
        };
    var likelier = new Delay(own, all.until, ahead, ranked);
    return ranked ? List.of(likelier) : List.of(all, likelier);
  }

  private long rank(Phasing phasing, int job) {
    if (levels.length > 0) {
      return levels[phasing.task[job]];
    }
    return policy instanceof Ranking.PerJob ranking
        ? ranking.rank(tasks.get(phasing.task[job]), phasing.release[job], phasing.deadline[job])
        : phasing.deadline[job];
  }
}
