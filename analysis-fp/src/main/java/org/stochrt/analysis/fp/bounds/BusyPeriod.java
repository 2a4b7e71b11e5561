package org.stochrt.analysis.fp.bounds;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Distribution;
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
    static Load of(Task task) {
      return new Load(
          task.execution().max(),
          task.period().min(),
          task.jitter().map(Distribution::max).orElse(0.0));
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
  private final double deadline;
  private final Work work;

  BusyPeriod(Level level, Work work) {
    this.level = level;
    own = Load.of(level.task());
    higher = level.interfering().stream().map(Load::of).toList();
    // The whole job, and not a tick less, so that it holds for any phasing between ticks too.
    blocking =
        level.lower().stream()
            .filter(task -> !task.preemptible())
            .mapToDouble(task -> task.execution().max())
            .max()
            .orElse(0);
    deadline = (double) level.task().minDeadline();
    this.work = work;
  }

  boolean isExhausted() {
    return work.left() < 0;
  }

  /** Returns the longest response time, or infinity if it exceeds the deadline. */
  double responseTime() {
    double worst =
        own.cost == 0
            ? own.jitter
            : level.maxUtilization() > 1 ? LATE : own.jitter > own.period ? overtaken() : inOrder();
    return worst <= deadline ? worst : LATE;
  }

  /** Jitter beyond the period reorders the task's jobs, so any of them may be served last. */
  private double overtaken() {
    return own.jitter + fixedPoint(1, deadline, this::levelDemand);
  }

  private double inOrder() {
    double worst = 0;
    double end = own.cost;
    for (long job = 0; worst <= deadline; job++) {
      double ahead = blocking + job * own.cost;
      double nominal = job * own.period - own.jitter;
      // The level stays busy until the work that came during this job is done as well.
      end = fixedPoint(end, (double) Timebase.MAX_TICKS, t -> ahead + own.cost + interference(t));
      double finish =
          level.task().preemptible()
              ? end
              : own.cost
                  + fixedPoint(ahead, nominal + deadline, start -> ahead + interference(start + 1));
      worst = Math.max(worst, finish - nominal);
      if (end <= nominal + own.period) {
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

  private double fixedPoint(double start, double limit, DoubleUnaryOperator demand) {
    double t = start;
    while (t <= Math.min(limit, (double) Timebase.MAX_TICKS) && !isExhausted()) {
      double next = demand.applyAsDouble(t);
      if (next <= t) {
        return t;
      }
      t = next;
    }
    return LATE;
  }
}
