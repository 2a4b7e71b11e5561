package org.stochrt.analysis.dk.diazkim;

import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.Lundberg;
import org.stochrt.analysis.dk.periodic.Truncation;
import org.stochrt.api.Distribution;
import org.stochrt.api.Request;
import org.stochrt.api.Timebase;
import org.stochrt.model.Work;

/**
 * Estimates the work of a pass from moments alone, with the demand taken as normal. That would miss
 * the rare long bursts of Markov times, which go by their {@link Lundberg} bounds.
 */
final class PassForecast {
  private static final double USUAL_TOLERANCE = 1e-12;

  private final LevelWorkload workload;
  private final List<Integer> tasks;
  private final long lattice;
  private final long coarseTick;
  private final double instants;

  private final Optional<Lundberg> bursts;

  PassForecast(Request request, LevelWorkload workload, List<Integer> tasks) {
    this.workload = workload;
    this.tasks = tasks;
    lattice = workload.lattice();
    coarseTick = request.taskSet().timebase().parts();
    instants =
        Math.min(workload.jobs(), (double) workload.hyperPeriod() / workload.releaseLattice());
    bursts =
        workload.isModulated() && workload.regime() == LevelWorkload.Regime.STABLE
            ? Optional.of(
                new Lundberg(
                    workload,
                    new Truncation(workload, USUAL_TOLERANCE),
                    new Work(request, Double.POSITIVE_INFINITY)))
            : Optional.empty();
  }

  /** Returns about how many hyper-periods it takes to forget an empty start. */
  double walks(double tolerance) {
    if (bursts.isPresent()) {
      return 1 + bursts.orElseThrow().warmUp(tolerance);
    }
    return workload.regime() == LevelWorkload.Regime.BOUNDED
        ? 1
        : 2 - 2 * workload.variance() * Math.log(tolerance) / Math.pow(workload.slack(), 2);
  }

  /** Returns the coarsest grid that is of any use. */
  long coarsest() {
    // Markov times are dear even with few jobs, and few jobs gather little rounding.
    long gap = (long) (workload.hyperPeriod() / instants / (workload.isModulated() ? 4 : 8));
    return grids(lattice).takeWhile(step -> step <= gap).max().orElse(lattice);
  }

  /**
   * Returns ever coarser grids, each about twice the last. On a fine tick they pass through that of
   * the coarse view, which holds every typed time, so that only the random ones are rounded.
   */
  LongStream grids(long finest) {
    long whole = finest == lattice && coarseTick % lattice == 0 ? coarseTick : finest;
    LongStream finer =
        LongStream.iterate(whole, step -> step > finest, step -> finer(step / finest) * finest)
            .map(step -> finer(step / finest) * finest)
            .sorted();
    return LongStream.concat(
        finer, LongStream.iterate(whole, step -> step <= Timebase.MAX_TICKS, step -> 2 * step));
  }

  private static long finer(long step) {
    return step % 2 == 0 || step % 5 != 0 ? step / 2 : step / 5 * 2;
  }

  /** Returns about the error that Fourier transforms add to a pass. */
  double noise() {
    return 1e-13 * instants * (1 + walks(1e-10));
  }

  /** Returns the work of a pass, rounded both ways unless its grid is exact. */
  double work(Precision precision) {
    double depth = -Math.log(precision.tolerance());
    double step = (double) precision.step();
    double share = share();
    double taps = 0;
    double points = 0;
    double ranges = 0;
    double widest = 0;
    double variance = 0;
    double idle = (double) workload.hyperPeriod();
    for (int i = 0; i < workload.tasks().size(); i++) {
      Distribution execution = workload.execution(i);
      double range = range(i, depth);
      double own = execution.points(precision.step(), (long) (execution.min() + range));
      points += own;
      taps += workload.jobs(i) * Math.min(range / step + 1, 2 * own / workload.states(i).size());
      ranges += range;
      widest = Math.max(widest, range);
      variance += execution.variance() * (1 + workload.jobs(i) * share);
      idle -= workload.isInBacklog(i) ? workload.jobs(i) * execution.min() : 0;
    }
    boolean bounded = workload.regime() == LevelWorkload.Regime.BOUNDED;
    double tail =
        bursts
            .map(bounds -> bounds.backlog(precision.tolerance()))
            .orElse(bounded ? 0 : depth * workload.variance() / (2 * workload.slack()));
    double combinations = workload.combinations();
    double spread = Math.sqrt(2 * depth * variance);
    double width = 1 + (tail + Math.min(bounded ? ranges : 2 * ranges, widest / 2 + spread)) / step;
    if (combinations * Math.max(width, widest / step) > Grid.MOST_CELLS) {
      return Double.POSITIVE_INFINITY;
    }
    double walk = walk(precision, width, taps);
    double band = Math.min(width, spread / step + 1);
    double down = Math.max(0, Math.min(width, idle / step));
    double elimination =
        workload.isAperiodic()
            ? (down + 2) * combinations * walk(precision, band, taps)
                + StationaryBacklog.bandWork(width - 1, down, band, combinations)
            : Double.POSITIVE_INFINITY;
    double steady = Math.min(walks(precision.tolerance()) * walk, bounded ? walk : elimination);
    double once =
        ExactCost.POINT.times(points)
            + ExactCost.TIMELINE_JOB.times(workload.jobs())
            + ExactCost.PASS_TASK.times(workload.tasks().size());
    double pass = once + steady + walk * (1 + windows(tail + ranges));
    return lattice % precision.step() == 0 ? pass : 2 * (pass + fineSums(precision, walk, depth));
  }

  /** Returns the work of adding stretches of jobs on a finer grid. */
  private double fineSums(Precision precision, double walk, double depth) {
    if (!precision.fourier() || instants <= 1) {
      return 0;
    }
    long fine = Math.max(lattice, precision.step() / Demands.STRETCH_RATIO);
    double cells = 0;
    for (int i = 0; i < workload.tasks().size(); i++) {
      cells +=
          workload.chain(i).isPresent()
              ? 0
              : Math.min(Demands.STRETCH_CELLS, range(i, depth) / fine);
    }
    return cells > 0 ? walk + ExactCost.FINE_CELL.times(cells) : 0;
  }

  /** Returns the share of a hyper-period that one busy period covers. */
  private double share() {
    double longest = tasks.stream().mapToLong(workload::period).max().orElseThrow();
    return workload.regime() == LevelWorkload.Regime.BOUNDED ? 0 : longest / workload.hyperPeriod();
  }

  private double range(int task, double depth) {
    Distribution execution = workload.execution(task);
    double most = workload.mostWork(task);
    double reach = execution.mean() + 2 * depth * Math.sqrt(execution.variance());
    return Math.max(
        0,
        (execution.max() < Double.POSITIVE_INFINITY ? most : Math.min(most, reach))
            - execution.min());
  }

  private double walk(Precision precision, double width, double taps) {
    double direct =
        width * (ExactCost.WALK_PRODUCT.times(taps) + ExactCost.WALK_CELL.times(instants));
    double cells = (double) workload.hyperPeriod() / precision.step() + width;
    // No stretch of releases reaches past a job with Markov times.
    double turns = 0;
    double mixing = 0;
    for (int i = 0; i < workload.tasks().size() && workload.isModulated(); i++) {
      if (workload.chain(i).isPresent()) {
        turns += workload.jobs(i);
        mixing += workload.jobs(i) * (double) workload.states(i).size();
      }
    }
    double fourier =
        ExactCost.WALK_FOURIER_CELL.times(
            Math.min(width * instants, 2 * Math.log(2 + instants) * cells) + width * turns);
    return workload.combinations()
        * (ExactCost.WALK_INSTANT.times(instants + turns)
            + ExactCost.MIXED_CELL.times(width * mixing)
            + (precision.fourier() ? Math.min(direct, fourier) : direct));
  }

  /** Returns how many hyper-periods the windows of the analysed jobs add up to. */
  private double windows(double backlog) {
    double idle = Math.max(0.1, workload.slack() / workload.hyperPeriod());
    double windows = 0;
    for (int task : tasks) {
      double longest = (backlog + workload.meanWork(task)) / idle / 4;
      double window =
          workload.aborts(task) ? Math.min(longest, (double) workload.deadline(task)) : longest;
      windows += (window + workload.hyperPeriod() / instants) / workload.period(task);
    }
    return windows;
  }
}
