package org.stochrt.analysis.fp.bounds;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Locking;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.Level;
import org.stochrt.model.Work;

/**
 * The longest busy period of a level. Times are whole ticks in doubles, so that an unbounded one is
 * simply infinite; past 2^53 they are no longer exact, and the job counts as late.
 */
final class BusyPeriod {
  private static final double LATE = Double.POSITIVE_INFINITY;

  private record Load(double cost, double period, double jitter) {
    static Load of(Task task, double jitter) {
      return new Load(task.execution().max(), task.period().min(), jitter);
    }

    /** Returns the most work released in [0, t). */
    double before(double t) {
      return cost == 0 ? 0 : Math.ceil((t + jitter) / period) * cost;
    }
  }

  private final Level level;
  private final Load own;
  private final List<Load> higher;
  private final double blocking;
  private final double limit;
  private final boolean triggered;
  private final boolean keepsTheCore;
  private final Work work;

  /**
   * Follows the task's jobs until one takes longer than a limit.
   *
   * @param counted the level's tasks as their work counts, with its own task last
   */
  BusyPeriod(
      Level level, List<Task> counted, ToDoubleFunction<Task> jitter, double limit, Work work) {
    this.level = level;
    Task task = level.task();
    own = Load.of(counted.get(counted.size() - 1), jitter.applyAsDouble(task));
    higher =
        counted.subList(0, counted.size() - 1).stream()
            .map(other -> Load.of(other, jitter.applyAsDouble(other)))
            .toList();
    blocking = Blocking.of(level);
    triggered = task.trigger().isPresent();
    keepsTheCore =
        !task.preemptible()
            && task.steps().isEmpty()
            && !(level.taskSet().locking() == Locking.INHERITANCE && Blocking.lendsTheCore(task));
    this.limit = limit;
    this.work = work;
  }

  boolean isExhausted() {
    return work.left() < 0;
  }

  /** Returns the longest response time, or infinity if it exceeds the limit. */
  double responseTime() {
    double worst;
    if (own.cost == 0) {
      worst = triggered ? 0 : own.jitter;
    } else if (isOverloaded() || own.jitter == LATE) {
      worst = LATE;
    } else {
      boolean ordered = own.jitter <= own.period || triggered || level.task().isSequential();
      worst = ordered ? inOrder() : overtaken();
    }
    return worst <= limit ? worst : LATE;
  }

  private boolean isOverloaded() {
    return own.cost / own.period
            + higher.stream().mapToDouble(load -> load.cost / load.period).sum()
        >= 1 + Level.ROUND_OFF;
  }

  /**
   * Returns the response time of a job that meets none of its own task, or infinity if it exceeds
   * the limit.
   */
  double firstResponse() {
    double delay = triggered ? 0 : own.jitter;
    return delay + fixedPoint(own.cost, limit - delay, t -> own.cost + interference(t));
  }

  /** Jitter beyond the period reorders the task's jobs, so any of them may be served last. */
  private double overtaken() {
    return own.jitter + fixedPoint(1, limit, this::levelDemand);
  }

  private double inOrder() {
    double worst = 0;
    double end = own.cost;
    for (long job = 0; worst <= limit; job++) {
      double ahead = blocking + job * own.cost;
      double earliest = job * own.period - own.jitter;
      // A triggered job's response counts from its own release, which lies in the busy period.
      double nominal = triggered ? Math.max(0, earliest) : earliest;
      // The level stays busy until the work that came during this job is done as well.
      end = fixedPoint(end, (double) Timebase.MAX_TICKS, t -> ahead + own.cost + interference(t));
      double finish =
          keepsTheCore
              ? own.cost
                  + fixedPoint(ahead, nominal + limit, start -> ahead + interference(start + 1))
              : end;
      worst = Math.max(worst, finish - nominal);
      if (end <= earliest + own.period) {
        break;
      }
    }
    return worst;
  }

  private double levelDemand(double t) {
    return blocking + own.before(t) + interference(t);
  }

  private double interference(double t) {
    work.spend(FixedPriorityCost.DEMAND_TERM.times(higher.size() + 1));
    double sum = 0;
    for (Load load : higher) {
      sum += load.before(t);
    }
    return sum;
  }

  private double fixedPoint(double start, double last, DoubleUnaryOperator demand) {
    double t = start;
    while (t <= Math.min(last, (double) Timebase.MAX_TICKS) && !isExhausted()) {
      double next = demand.applyAsDouble(t);
      if (next <= t) {
        return t;
      }
      t = next;
    }
    return LATE;
  }
}
