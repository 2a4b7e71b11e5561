package org.stochrt.analysis.fp.bounds;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.stochrt.api.Locking;
import org.stochrt.api.Processor;
import org.stochrt.api.Ranking;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Supply;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.policy.ThresholdRanking;

/**
 * How a processor is shared, with its host and that one's other threads, as far as a bound can rely
 * on it.
 */
final class Discipline {
  /** Which jobs can run ahead of a job. */
  enum Order {
    /** Those of higher or tied tasks. */
    PRIORITY,
    /** Those that are due no later. */
    DEADLINE,
    /** Those that were released no later. */
    RELEASE,
    /** Any, but the core never idles while one is ready. */
    ANY
  }

  /** Probing a ranking takes a millisecond, and every task of the set asks. */
  private static final Map<TaskSet, Discipline> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  final Order order;

  /** The tasks that run on the same real cores. */
  final Set<Task> sharers = new LinkedHashSet<>();

  final List<Task> reserved;

  /** The processors among them that have windows. */
  final List<Processor> partitions;

  final boolean nested;
  final boolean sleepers;
  final boolean locks;

  /** Whether some job cannot be preempted. */
  final boolean pinned;

  final long switchCost;
  final Optional<String> refusal;

  private Discipline(TaskSet core) {
    Processor root = root(core);
    List<TaskSet> cores =
        Influence.cores(core).stream()
            .filter(
                other ->
                    other.equals(core)
                        || (!root.label().isEmpty() && root(other).label().equals(root.label())))
            .toList();
    cores.forEach(other -> sharers.addAll(other.tasks()));
    List<Processor> processors =
        cores.stream()
            .flatMap(other -> Supply.outwards(other, other.tasks().get(0)).stream())
            .distinct()
            .toList();
    reserved = sharers.stream().filter(task -> task.reservation().isPresent()).toList();
    partitions = processors.stream().filter(processor -> processor.frame() > 0).toList();
    nested = processors.size() > 1;
    sleepers = sharers.stream().anyMatch(TaskTimes::sleeps);
    locks = sharers.stream().anyMatch(Discipline::usesLocks);
    pinned = !sharers.stream().allMatch(Task::preemptible);
    switchCost = processors.stream().mapToLong(Processor::switchCost).sum();
    order = order(core);
    refusal =
        cores.stream()
            .flatMap(other -> policy(other).stream())
            .findFirst()
            .or(() -> switches(core))
            .or(() -> reservations(core));
  }

  static Discipline of(TaskSet core) {
    Discipline known = KNOWN.get(core);
    if (known == null) {
      known = new Discipline(core);
      KNOWN.put(core, known);
    }
    return known;
  }

  /** Returns why no bound covers the processors of some tasks. */
  static Optional<String> refusal(TaskSet set, List<Task> tasks) {
    Set<String> labels = new HashSet<>();
    return tasks.stream()
        .filter(task -> labels.add(task.core()))
        .flatMap(task -> of(Influence.coreOf(set, task)).refusal.stream())
        .findFirst();
  }

  static boolean usesLocks(Task task) {
    return TaskTimes.named(task, Step.Kind.LOCK).findAny().isPresent();
  }

  /** Returns whether a job keeps its processor while it sleeps. */
  static boolean isSerial(TaskSet core) {
    return core.ranking() instanceof Ranking.Stateful policy && policy.runsToCompletion();
  }

  private static Processor root(TaskSet core) {
    List<Processor> outwards = Supply.outwards(core, core.tasks().get(0));
    return outwards.get(outwards.size() - 1);
  }

  private Order order(TaskSet core) {
    if (nested) {
      return Order.ANY;
    }
    if (core.ranking() instanceof Ranking.PerJob ranking) {
      return ranking.ordersLike((task, release, deadline) -> deadline, core.tasks())
          ? Order.DEADLINE
          : core.cores() == 1
                  && !sleepers
                  && !locks
                  && ranking.ordersLike((task, release, deadline) -> release, core.tasks())
              ? Order.RELEASE
              : Order.ANY;
    }
    // A job that wakes gets its threshold back, and so could block more than once.
    return core.ranking() instanceof Ranking.PerTask
            || (core.ranking() instanceof ThresholdRanking && core.cores() == 1 && !sleepers)
        ? Order.PRIORITY
        : Order.ANY;
  }

  private static Optional<String> policy(TaskSet core) {
    if (core.ranking() instanceof Ranking.Stateful policy
        && (policy.dropsJobs() || !policy.isWorkConserving())) {
      return Optional.of(
          "it needs a policy that never idles and drops no job, unlike " + core.policy());
    }
    return Optional.of(
            "a ceiling needs each job to keep its rank, which " + core.policy() + " does not do")
        .filter(
            unused ->
                core.ranking() instanceof Ranking.Dynamic
                    && !(core.ranking() instanceof ThresholdRanking)
                    && core.locking() == Locking.CEILING
                    && core.tasks().stream().anyMatch(Discipline::usesLocks));
  }

  private Optional<String> switches(TaskSet core) {
    if (switchCost > 0
        && (nested || !reserved.isEmpty() || core.ranking() instanceof Ranking.Dynamic)) {
      return Optional.of(
          "it can count switches only where each job keeps its rank, with no reservation and no"
              + " processor inside another");
    }
    return partitions.stream()
        .filter(
            own ->
                IntStream.range(0, own.edges().size() / 2)
                    .anyMatch(
                        i -> own.edges().get(2 * i + 1) - own.edges().get(2 * i) < switchCost))
        .findFirst()
        .map(own -> "a window of " + own.label() + " is shorter than a switch");
  }

  private Optional<String> reservations(TaskSet core) {
    return Supply.whyNoBudget(core)
        .or(
            () ->
                Optional.of("a reservation's budget is certain only on a core that is always there")
                    .filter(unused -> !reserved.isEmpty() && (nested || !partitions.isEmpty())));
  }
}
