package org.stochrt.analysis.dk.diazkim;

import java.util.List;
import org.stochrt.analysis.dk.BandedChain;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.Lundberg;
import org.stochrt.analysis.dk.periodic.Timeline;
import org.stochrt.analysis.dk.periodic.Truncation;
import org.stochrt.model.arithmetic.Mass;

/**
 * The stationary backlog at the start of a hyper-period, by iteration from an empty start or by
 * elimination, whichever costs less. What either leaves out is in the result's error.
 */
final class StationaryBacklog {
  private final Timeline timeline;
  private final Grid grid;
  private final Walk walk;

  private final List<Walk.Arrival> arrivals;
  private final long length;

  StationaryBacklog(Timeline timeline, Grid grid, Walk walk) {
    this.timeline = timeline;
    this.grid = grid;
    this.walk = walk;

    arrivals = walk.backlogArrivals(0, timeline.size());
    length = grid.origin(timeline.workload().hyperPeriod());
  }

  Mass solve(Truncation truncation, double tolerance) {
    Mass fromEmpty = next(Mass.at(0));
    if (timeline.workload().regime() == LevelWorkload.Regime.BOUNDED) {
      return fromEmpty;
    }
    // The first walk also expanded the distributions, so only the second shows what one costs.
    double before = grid.work().spent();
    Mass backlog = next(fromEmpty);
    double walkWork = grid.work().spent() - before;
    var lundberg = new Lundberg(timeline, truncation, grid.work());
    double walks = lundberg.warmUp(tolerance);
    double ceiling = Math.ceil(lundberg.ceiling(tolerance) / grid.step());
    double down = Math.min(ceiling, (double) longestIdle());
    double up = Math.min(ceiling, (double) fromEmpty.last());
    double elimination = (down + 1) * walkWork + BandedChain.work(ceiling + 1, down, up);
    // Later walks are longer, as the tail grows.
    double tail = Math.min(ceiling, Math.sqrt(walks / 2) * backlog.length());
    if (elimination < walks * walkWork * Math.max(1, tail / backlog.length())) {
      Mass solved = eliminate((int) ceiling, (int) down, (int) up);
      double lost = solved.error() * lundberg.drain(ceiling * grid.step());
      return solved.withError(lost + tolerance);
    }
    grid.work().require((walks - 2) * walkWork);
    for (long n = 2; n < walks; n++) {
      backlog = next(backlog);
    }
    return backlog.withError(tolerance);
  }

  private Mass next(Mass backlog) {
    return walk.backlog(backlog, arrivals).shifted(-length).atLeast(0);
  }

  /** Returns the backlog from which on the processor cannot idle, so that rows repeat. */
  private long longestIdle() {
    long leastWork = arrivals.stream().mapToLong(arrival -> arrival.jobs().least()).sum();
    return Math.max(walk.edge(arrivals) + 1, length - leastWork);
  }

  /** Solves the chain held below a ceiling. The error is the most that any one step loses. */
  private Mass eliminate(int ceiling, int down, int up) {
    var chain = new BandedChain(ceiling + 1, down, up);
    double error = 0;
    Mass row = Mass.NONE;
    for (int from = 0; from <= ceiling; from++) {
      row = from <= down ? next(Mass.at(from)) : row.shifted(1);
      double outside = 0;
      for (int i = 0; i < row.length(); i++) {
        long to = Math.min(ceiling, row.first() + i);
        if (to >= from - down && to <= from + up) {
          chain.add(from, (int) to, row.cell(i));
        } else {
          outside += row.cell(i);
        }
      }
      error = Math.max(error, row.error() + outside);
    }
    return Mass.of(0, chain.stationary(grid.work())).withError(2 * error);
  }
}
