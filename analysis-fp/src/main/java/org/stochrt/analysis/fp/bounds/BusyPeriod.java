package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.Work;

/**
 * The longest response time if every job takes its largest time. Times are whole ticks in doubles,
 * so that an unbounded one is simply infinite; past 2^53 they are no longer exact, and the job
 * counts as late.
 */
final class BusyPeriod {
  private static final double LATE = Double.POSITIVE_INFINITY;

  /**
   * Where more loads than this have a say in the job's place, places that lie close together count
   * as one.
   */
  private static final int FEW = 32;

  private static final int FINENESS = 32;

  private final Demand demand;
  private final Task task;
  private final DemandTerm[] loads;
  private final double[] costs;
  private final double limit;
  private final Work work;

  private BusyPeriod(Demand demand, double limit, Work work) {
    this.demand = demand;
    this.limit = Math.min(limit, (double) Timebase.MAX_TICKS);
    this.work = work;
    task = demand.own().task();
    loads = demand.loads().stream().filter(load -> load.cost() > 0).toArray(DemandTerm[]::new);
    costs = Arrays.stream(loads).mapToDouble(DemandTerm::cost).toArray();
  }

  /**
   * Returns the least response time that any of some demands proves, or infinity if that exceeds a
   * limit.
   */
  static double responseTime(List<Demand> demands, double limit, Work work) {
    double least = LATE;
    for (Demand demand : demands) {
      var period = new BusyPeriod(demand, Math.min(limit, least), work);
      double longest =
          (period.task.steps().isEmpty() && period.task.execution().max() == 0)
                  || demand.own().cost() == 0
              ? demand.delay()
              : demand.single()
                  ? demand.delay() + period.fromRelease()
                  : demand.isOverloaded() ? LATE : period.overAllPlaces();
      least = longest <= period.limit ? longest : least;
    }
    return least;
  }

  /**
   * Tries the job's nominal release at each distance from the start of the busy period at which
   * more jobs come to count.
   */
  private double overAllPlaces() {
    double own = demand.own().cost();
    boolean many = Arrays.stream(loads).filter(load -> Double.isFinite(load.lead())).count() > FEW;
    double worst = 0;
    double end = own;
    double busy = own;
    // From there on, no place is worse than the one a common multiple of all periods before it.
    double last =
        LongStream.concat(
                    demand.supply().cycles(),
                    Arrays.stream(loads).mapToLong(load -> (long) load.releases().period()))
                .reduce(
                    1,
                    (a, b) ->
                        (double) a / ArithmeticUtils.gcd(a, b) * b > (double) Timebase.MAX_TICKS
                            ? Long.MAX_VALUE
                            : ArithmeticUtils.lcm(a, b))
            + Arrays.stream(loads)
                .mapToDouble(load -> Math.max(0, load.releases().inherited() - load.lead()))
                .max()
                .orElse(0);
    for (double place = -demand.delay(); worst <= limit; ) {
      double next =
          nextPlace(place + (many ? Math.floor((place + task.minDeadline()) / FINENESS) : 0));
      double blocking = demand.blocking().applyAsDouble(place, next - 1);
      if (demand.keepsTheCore()) {
        worst =
            Math.max(
                worst,
                own
                    - place
                    + fixedPoint(
                        0, place + limit, start -> blocking - own + work(start + 1, next)));
      } else {
        end = fixedPoint(end, place + limit, length -> blocking + work(length, next));
        worst = Math.max(worst, end - place);
      }
      // The level stays busy until the work that came meanwhile is done as well.
      double first = Math.max(blocking, demand.blocking().applyAsDouble(next, LATE));
      busy =
          next > last || worst > limit
              ? 0
              : advance(busy, next, length -> first + work(length, LATE));
      if (busy <= next) {
        return worst;
      }
      place = next;
      worst = work.left() < 0 ? LATE : worst;
    }
    return worst;
  }

  private double nextPlace(double place) {
    double next = LATE;
    for (DemandTerm load : loads) {
      if (Double.isFinite(load.lead())) {
        next = Math.min(next, load.sameUpTo(place + 1));
      }
    }
    return next;
  }

  /** Returns the work in a window that starts less than a distance before the job. */
  private double work(double length, double distance) {
    work.spend(
        FixedPriorityCost.DEMAND_TERM.times(loads.length + (demand.supply().isWhole() ? 4 : 60)));
    double sum = 0;
    for (int i = 0; i < loads.length; i++) {
      DemandTerm load = loads[i];
      // All earlier jobs of the task have come by the time of this one.
      boolean all = load.task().equals(task) && Double.isFinite(distance + load.lead());
      sum += costs[i] * (all ? load.most(distance) : load.jobs(length, distance));
    }
    return sum;
  }

  private double fixedPoint(double start, double last, DoubleUnaryOperator wanted) {
    double length = advance(start, last, wanted);
    return length <= last ? length : LATE;
  }

  /**
   * Returns the first length whose supply covers what is wanted in it, or else one beyond the last.
   */
  private double advance(double start, double last, DoubleUnaryOperator wanted) {
    double length = start;
    while (length <= last) {
      double needed = wanted.applyAsDouble(length);
      if (demand.supply().in(length) >= needed) {
        break;
      }
      length = work.left() < 0 ? LATE : Math.max(demand.supply().lengthFor(needed), length + 1);
    }
    return length;
  }

  /**
   * No load can keep more cores from the job than it has jobs at once, nor for longer than the job
   * waits.
   */
  private double fromRelease() {
    int cores = demand.supply().cores;
    double own = demand.own().cost();
    for (double length = demand.supply().lengthFor(own); length <= limit && work.left() >= 0; ) {
      work.spend(FixedPriorityCost.DEMAND_TERM.times(loads.length));
      double wait = (demand.supply().in(length) - own) / cores;
      double sum = 0;
      double saturated = 0;
      for (int i = 0; i < loads.length - 1; i++) {
        double jobs = loads[i].jobs(length, 1);
        boolean more = cores > 1 && jobs * costs[i] > loads[i].parallel() * wait;
        sum += more ? loads[i].parallel() * wait : jobs == 0 ? 0 : jobs * costs[i];
        saturated += more ? loads[i].parallel() : 0;
      }
      if (sum < cores * wait || (sum == cores * wait && saturated < cores)) {
        return length;
      }
      length =
          Math.max(
              demand.supply().lengthFor(own + sum),
              length + 1 + (saturated > 0 ? Math.floor(wait / FINENESS * 4) : 0));
    }
    return LATE;
  }
}
