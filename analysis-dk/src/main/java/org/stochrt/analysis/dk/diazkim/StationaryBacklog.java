package org.stochrt.analysis.dk.diazkim;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.stochrt.analysis.dk.BandedChain;
import org.stochrt.analysis.dk.periodic.BusyStarts;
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
  private static final int MANY_INSTANTS = 16;
  private static final int FEW_WALKS = 100;

  private final Timeline timeline;
  private final Grid grid;
  private final JointWalk walk;
  private final List<JointWalk.Leg> route;
  private final JointMass empty;
  private final long length;
  private final double tolerance;

  /** The bounds, unless one hyper-period erases the past. */
  private final Optional<Lundberg> bounds;

  private final BusyStarts starts;

  StationaryBacklog(
      Timeline timeline, Grid grid, JointWalk walk, Truncation truncation, double tolerance) {
    this.tolerance = tolerance;
    this.timeline = timeline;
    this.grid = grid;
    this.walk = walk;

    LevelWorkload workload = timeline.workload();
    bounds =
        workload.regime() == LevelWorkload.Regime.BOUNDED
            ? Optional.empty()
            : Optional.of(new Lundberg(timeline, truncation, grid.work()));
    starts =
        bounds
            .filter(known -> addsStretches())
            .map(
                known ->
                    new BusyStarts(
                        timeline, known, tolerance / (20 * known.warmUp(tolerance)), grid.work()))
            .orElseGet(BusyStarts::new);
    route = walk.backlogRoute(0, timeline.size(), starts::includes);
    empty = walk.empty();
    length = grid.origin(timeline.workload().hyperPeriod());
  }

  /** Returns whether a hyper-period's jobs are many, and a transform can add them at once. */
  private boolean addsStretches() {
    return grid.fourier() && timeline.size() >= MANY_INSTANTS && !timeline.workload().isModulated();
  }

  JointMass solve() {
    JointMass fromEmpty = next(empty);
    if (bounds.isEmpty()) {
      return fromEmpty;
    }
    // The first walk also expanded the distributions, so only the second shows what one costs.
    double before = grid.work().spent();
    JointMass backlog = next(fromEmpty);
    double walkWork = grid.work().spent() - before;
    Lundberg lundberg = bounds.orElseThrow();
    double walks = lundberg.warmUp(tolerance);
    double ceiling = Math.ceil(lundberg.ceiling(tolerance) / grid.step());
    double down = Math.min(ceiling, (double) walk.longestIdle(route, length));
    double up = Math.min(ceiling, (double) fromEmpty.last());
    double elimination =
        (down + 1) * empty.size() * walkWork + bandWork(ceiling, down, up, empty.size());
    // Later walks are longer, as the tail grows.
    double width = (double) backlog.cells() / backlog.size();
    double tail = Math.min(ceiling, Math.sqrt(walks / 2) * width);
    if (timeline.workload().isAperiodic()
        && elimination < walks * walkWork * Math.max(1, tail / width)) {
      JointMass solved = eliminate((int) ceiling, (int) down, (int) up);
      double lost = solved.sum(Mass::error) * lundberg.drain(ceiling * grid.step());
      return solved.withError(lost + tolerance);
    }
    WarmUp warmUp =
        addsStretches() && walks > 2 && walks < FEW_WALKS
            ? WarmUp.shortened(
                lundberg,
                tolerance,
                fromEmpty.part(0),
                walk.total(route.get(0).arrivals()).shifted(-length),
                grid)
            : new WarmUp(walks, tolerance);
    grid.work().require((warmUp.walks() - 2) * walkWork);
    for (long n = 2; n < warmUp.walks(); n++) {
      backlog = next(backlog);
    }
    return backlog.withError(warmUp.error());
  }

  /** Returns the work of solving a chain with this many combinations of states at each backlog. */
  static double bandWork(double ceiling, double down, double up, double combinations) {
    return BandedChain.work(
        (ceiling + 1) * combinations, (down + 1) * combinations - 1, (up + 1) * combinations - 1);
  }

  private JointMass next(JointMass backlog) {
    return walk.backlog(backlog, route)
        .map(part -> part.shifted(-length).atLeast(0).withError(starts.error()));
  }

  /**
   * Solves the chain held below a ceiling. From {@code down} on its rows repeat. The error is the
   * most that any one step loses.
   */
  private JointMass eliminate(int ceiling, int down, int usualUp) {
    int size = empty.size();
    // A rare combination may rise further than the stationary start showed.
    long highest = usualUp;
    for (int combination = 0; combination < size && size > 1; combination++) {
      highest = Math.max(highest, row(0, combination).last());
    }
    int up = (int) Math.min(ceiling, highest);
    grid.work().require(bandWork(ceiling, down, up, size));
    var chain = new BandedChain((ceiling + 1) * size, (down + 1) * size - 1, (up + 1) * size - 1);
    double error = 0;
    for (int combination = 0; combination < size; combination++) {
      JointMass row = empty;
      for (int from = 0; from <= ceiling; from++) {
        row = from <= down ? row(from, combination) : row.map(part -> part.shifted(1));
        double outside = 0;
        for (int target = 0; target < size; target++) {
          Mass part = row.part(target);
          for (int i = 0; i < part.length(); i++) {
            long to = Math.min(ceiling, part.first() + i);
            long inBand = Math.max(from - down, Math.min(from + up, to));
            chain.add(from * size + combination, (int) inBand * size + target, part.cell(i));
            outside += to == inBand ? 0 : part.cell(i);
          }
        }
        error = Math.max(error, row.sum(Mass::error) + outside);
      }
    }
    double[] stationary = chain.stationary(grid.work());
    return empty
        .withParts(
            combination -> {
              double[] cells = new double[ceiling + 1];
              Arrays.setAll(cells, backlog -> stationary[backlog * size + combination]);
              return Mass.of(0, cells);
            })
        .withError(2 * error);
  }

  /**
   * Returns the steps from one state. What was trimmed is put back under its own combination: an
   * error in the backlog alone ends as that is worked off, and one in the chains would not.
   */
  private JointMass row(int backlog, int combination) {
    JointMass row = next(empty.at(backlog, combination));
    if (row.size() == 1) {
      return row;
    }
    JointMass states = walk.states(empty.at(0, combination), route);
    return row.withParts(
        target -> {
          Mass part = row.part(target);
          double total = part.total();
          Mass shape = total > Double.MIN_NORMAL ? part.withError(-part.error()) : Mass.at(backlog);
          double weight = states.part(target).total() / shape.total();
          return grid.mix(List.of(shape), only -> weight).withError(2 * part.error());
        });
  }
}
