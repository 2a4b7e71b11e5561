package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Locking;
import org.stochrt.api.Ranking;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.Stretched;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.policy.ThresholdRanking;

/**
 * Finds what can delay one job of a task, in two ways: over its busy window, and from its own
 * release on.
 */
final class Contention {
  private static final double ALL = Double.POSITIVE_INFINITY;

  private final Task task;
  private final TaskSet core;
  private final Discipline discipline;
  private final Discipline.Order order;

  /** The other tasks of its level, and those below. */
  private final List<Task> others;

  private final List<Task> lower;
  private final Blocking blocking;

  Contention(TaskSet set, Task task) {
    this.task = task;
    core = Influence.coreOf(set, task);
    discipline = Discipline.of(core);
    Level level = Level.of(core, task);
    boolean thresholds = core.ranking() instanceof ThresholdRanking;
    List<Task> ranked =
        thresholds
            ? level.interfering().stream()
                .filter(other -> other.priority() <= task.priority())
                .toList()
            : level.interfering();
    List<Task> below =
        thresholds
            ? level.interfering().stream()
                .filter(other -> other.priority() > task.priority())
                .toList()
            : level.lower();
    blocking = new Blocking(core, task, ranked, below);
    boolean narrow =
        discipline.order != Discipline.Order.ANY
            && (!discipline.locks || blocksSimply())
            && Double.isFinite(blocking.afterWait());
    order = narrow ? discipline.order : Discipline.Order.ANY;
    // Where blocking has no simple bound, all that could block joins the level.
    others = narrow ? ranked : neighbours().filter(other -> !other.equals(task)).toList();
    lower = narrow ? below : List.of();
  }

  private Stream<Task> neighbours() {
    return Influence.on(core, task).stream().filter(discipline.sharers::contains);
  }

  private boolean blocksSimply() {
    List<Task> all = neighbours().toList();
    if (all.stream().noneMatch(Discipline::usesLocks)) {
      return true;
    }
    // A holder that is preempted time and again could pile up switches without end.
    return discipline.switchCost == 0
        && all.stream().allMatch(Contention::keepsItsOrder)
        && (discipline.order == Discipline.Order.PRIORITY
            || all.stream().noneMatch(TaskTimes::sleeps))
        && (all.stream().noneMatch(LockSection::sleepsWithLock)
            || all.stream().allMatch(other -> other.preemptible() && LockSection.areSimple(other)));
  }

  /** Returns whether no job of a task can pass an earlier one between its steps. */
  private static boolean keepsItsOrder(Task task) {
    return task.steps().isEmpty()
        || task.isSequential()
        || ResponseBudgets.isGoneByNextRelease(task);
  }

  /** Returns whether all tasks of the core share their windows, by the distance from a deadline. */
  boolean isByDeadline() {
    return order == Discipline.Order.DEADLINE && task.reservation().isEmpty();
  }

  /**
   * Returns whether the window from a job's release is worth having on a core. It needs a budget
   * for each task there.
   */
  static boolean usesOwnWindow(TaskSet core) {
    Discipline discipline = Discipline.of(core);
    return (core.cores() > 1 || discipline.sleepers || !discipline.reserved.isEmpty())
        && discipline.switchCost == 0;
  }

  /**
   * Returns each way to bound the job.
   *
   * @param largest whether every job counts at its largest
   */
  List<Demand> demands(ResponseBudgets budgets, boolean largest) {
    return discipline.refusal.isPresent()
        ? List.of()
        : Stream.concat(Stream.of(busyWindow(budgets)), ownWindow(budgets, largest).stream())
            .filter(Demand::isBounded)
            .toList();
  }

  /**
   * While a job of the level is pending, one of them runs or sleeps, a lower job blocks, or there
   * is no supply.
   */
  Demand busyWindow(ResponseBudgets budgets) {
    boolean reserved = task.reservation().isPresent();
    double again =
        reserved
            ? Math.ceil(LeastSupply.burst(task.reservation().orElseThrow())) + 1
            : order == Discipline.Order.ANY ? 0 : blocking.afterWait();
    List<Task> holders =
        discipline.locks
                && discipline.sleepers
                && lower.stream().anyMatch(LockSection::sleepsWithLock)
            ? lower
            : List.of();
    List<DemandTerm> loads = new ArrayList<>();
    Consumer<Task> add =
        other -> {
          double extra =
              2.0 * discipline.switchCost
                  + (other.steps().isPresent() || !holders.isEmpty() || discipline.switchCost > 0
                      ? extra(other, budgets, again, holders)
                      : 0);
          for (ArrivalCurve stream : budgets.releases(other)) {
            loads.add(
                new DemandTerm(
                    other,
                    other.steps().isEmpty() ? other.execution() : TaskTimes.length(other),
                    JobSums.abortCap(other),
                    extra,
                    stream,
                    lead(other, stream),
                    1));
          }
        };
    others.stream().filter(other -> !reserved && other.reservation().isEmpty()).forEach(add);
    add.accept(task);
    LeastSupply supply = LeastSupply.of(discipline, task);
    return new Demand(
        loads,
        supply,
        false,
        ResponseBudgets.jitter(task),
        reserved || order == Discipline.Order.ANY || order == Discipline.Order.RELEASE
            ? (from, to) -> 0
            : order == Discipline.Order.PRIORITY ? (from, to) -> again : blocking::underEdf,
        order != Discipline.Order.ANY
            && core.cores() == 1
            && supply.isWhole()
            && discipline.switchCost == 0
            && task.steps().isEmpty()
            && !task.preemptible()
            && Double.isFinite(loads.get(loads.size() - 1).lead())
            && !(core.locking() == Locking.INHERITANCE && Discipline.usesLocks(task)));
  }

  /** Returns what a job's steps add: blocking anew after each sleep, joins, and switches. */
  private double extra(Task other, ResponseBudgets budgets, double again, List<Task> holders) {
    ToDoubleFunction<Step.Kind> count =
        kind -> (double) ResponseBudgets.count(other, step -> step.kind() == kind).getMax();
    double sleeps = count.applyAsDouble(Step.Kind.WAIT) + count.applyAsDouble(Step.Kind.JOIN);
    List<LockSection> sections = LockSection.of(other);
    double extra =
        sleeps * again
            + 2
                * discipline.switchCost
                * (sleeps + count.applyAsDouble(Step.Kind.YIELD) + sections.size());
    // Aborts come before releases at one instant, so even an empty job is too late for the last.
    for (Task joined : budgets.joined(other)) {
      extra +=
          Math.max(1, budgets.end(joined))
              * ResponseBudgets.count(
                      other,
                      step -> step.kind() == Step.Kind.JOIN && step.name().equals(joined.name()))
                  .getMax();
    }
    // A lower job that sleeps with a lock lets others take theirs, so then each request can be
    // blocked.
    for (LockSection own : sections) {
      extra +=
          holders.stream()
              .mapToDouble(holder -> Blocking.longestSection(holder, Set.of(own.lock())))
              .max()
              .orElse(0);
    }
    return extra + lastTick(other);
  }

  /**
   * A job with no work left may still wait for a lock or to be chosen, and then needs a tick that
   * is free.
   */
  private int lastTick(Task other) {
    return other.steps().isPresent()
            && (Discipline.usesLocks(other) || Discipline.isSerial(Influence.coreOf(core, other)))
        ? 1
        : 0;
  }

  private double lead(Task other, ArrivalCurve stream) {
    boolean own = other.equals(task);
    double delay = ResponseBudgets.jitter(task);
    boolean inOrder = task.isSequential() || task.reservation().isPresent();
    if (own && inOrder) {
      return stream.jitter();
    }
    return switch (order) {
      case DEADLINE -> stream.jitter() + task.maxDeadline() - other.minDeadline();
      case RELEASE -> stream.jitter() + delay;
      case PRIORITY, ANY ->
          own
                  && (order == Discipline.Order.PRIORITY
                      ? keepsItsOrder(task)
                      : core.ranking() instanceof Ranking.PerTask
                          && !discipline.sleepers
                          && task.steps().isEmpty())
              ? stream.jitter() + (delay > stream.period() ? delay : 0)
              : ALL;
    };
  }

  /**
   * A job that is ready waits only while every core runs others, and each of those runs only within
   * its budget. So their waits count as jitter. After Bertogna and Cirinei, "Response-time analysis
   * for globally scheduled symmetric multiprocessor platforms".
   */
  private Optional<Demand> ownWindow(ResponseBudgets budgets, boolean largest) {
    if (!usesOwnWindow(core) || task.reservation().isPresent()) {
      return Optional.empty();
    }
    boolean alone = budgets.isAlone(task);
    boolean markov = Markov.within(TaskTimes.length(task)).size() > 0;
    boolean blocks =
        discipline.locks || discipline.pinned || core.ranking() instanceof ThresholdRanking;
    List<Task> rivals =
        blocks ? neighbours().filter(other -> !other.equals(task)).toList() : others;
    if ((!alone && (task.isSequential() || markov))
        || (discipline.locks && neighbours().anyMatch(LockSection::sleepsWithLock))) {
      return Optional.empty();
    }
    // Under strict priorities on one core, a task that never sleeps is late only for work that
    // counts anyway.
    boolean strict =
        largest
            && alone
            && !blocks
            && core.cores() == 1
            && order == Discipline.Order.PRIORITY
            && discipline.partitions.isEmpty()
            && discipline.reserved.isEmpty()
            && Requirement.firstBroken(Level.of(core, task), Requirement.STRICT_ORDER).isEmpty();
    List<DemandTerm> loads = new ArrayList<>();
    for (Task other : alone ? rivals : Stream.concat(rivals.stream(), Stream.of(task)).toList()) {
      boolean serial = discipline.sleepers && Discipline.isSerial(Influence.coreOf(core, other));
      Distribution time = serial ? TaskTimes.length(other) : other.execution();
      double joins = serial ? extra(other, budgets, 0, List.of()) : 0;
      for (ArrivalCurve stream : budgets.releases(other)) {
        double span = stream.inherited() + budgets.end(other);
        double jitter =
            strict && !TaskTimes.sleeps(other)
                ? stream.jitter()
                : stream.inherited()
                    + Math.max(
                        0,
                        budgets.end(other)
                            - (largest && time.max() <= stream.period() ? time.max() : 0));
        loads.add(
            new DemandTerm(
                other,
                time,
                JobSums.abortCap(other),
                joins,
                new ArrivalCurve(stream.period(), jitter, false),
                order == Discipline.Order.DEADLINE && !blocks && other.reservation().isEmpty()
                    ? span + task.maxDeadline() - other.minDeadline()
                    : ALL,
                other.isSequential() || ResponseBudgets.isGoneByNextRelease(other)
                    ? 1
                    : Math.ceil(span / stream.period())));
      }
    }
    int cores = largest ? core.cores() : withoutHeavy(loads);
    loads.add(
        new DemandTerm(
            task,
            Stretched.of(TaskTimes.length(task), cores),
            cores * JobSums.abortCap(task),
            cores * extra(task, budgets, 0, List.of()),
            new ArrivalCurve((double) Timebase.MAX_TICKS, 0, false),
            0,
            1));
    return Optional.of(
        new Demand(
            loads,
            LeastSupply.of(discipline, cores),
            true,
            ResponseBudgets.jitter(task),
            (from, to) -> 0,
            false));
  }

  /**
   * Gives the heaviest loads the cores that they can use at once, and returns how many are left.
   */
  private int withoutHeavy(List<DemandTerm> loads) {
    if (loads.stream().mapToDouble(DemandTerm::parallel).sum() < core.cores()) {
      loads.clear();
      return 1;
    }
    double reach = (double) task.minDeadline();
    int[] left = {core.cores()};
    loads.removeIf(
        load -> {
          boolean heavy =
              load.parallel() < left[0]
                  && load.jobs(reach, 1) * load.time().mean() > load.parallel() * reach;
          left[0] -= heavy ? (int) load.parallel() : 0;
          return heavy;
        });
    return left[0];
  }
}
