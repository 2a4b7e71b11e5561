package org.stochrt.analysis.dk.diazkim;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.stochrt.analysis.dk.periodic.Timeline;
import org.stochrt.model.arithmetic.Mass;

/**
 * Carries the distribution of the instant at which some work ends through later releases.
 *
 * <p>Instants are absolute, so a release that falls between two cells costs one rounding in each
 * busy period, and not one at each release. Mass that ends after a whole stretch of releases takes
 * the stretch's total work in one convolution; halving the stretches so makes a hyper-period cost
 * little more than one long transform for each halving.
 */
final class Walk {
  /** Jobs that are released together. */
  record Arrival(long time, BitSet tasks) {}

  @FunctionalInterface
  private interface Boundary {
    /** Returns what becomes of the mass as an arrival comes. */
    Mass at(Mass ends, long time);
  }

  private static final int LEAST_DEFERRED = 64;

  private final Timeline timeline;
  private final Grid grid;
  private final Demands demands;
  private final Map<BitSet, BitSet> groups = new HashMap<>();

  Walk(Timeline timeline, Grid grid, Demands demands) {
    this.timeline = timeline;
    this.grid = grid;
    this.demands = demands;
  }

  /** Returns the releases that join the backlog, from one instant and before another. */
  List<Arrival> carried(int from, int to) {
    return arrivals(from, to, (task, time) -> timeline.workload().carries(task));
  }

  /** Returns the releases that outrank a job, from one instant and before another. */
  List<Arrival> outranking(long from, long to, Timeline.Subject job) {
    return arrivals(
        from,
        to,
        (task, time) -> timeline.workload().outranks(task, time, job.task(), job.release()));
  }

  @FunctionalInterface
  private interface Filter {
    boolean keeps(int task, long time);
  }

  private List<Arrival> arrivals(long from, long to, Filter filter) {
    List<Arrival> arrivals = new ArrayList<>();
    for (long k = from; k < to; k++) {
      long time = timeline.time(k);
      int[] released = timeline.released(k);
      grid.work().charge(50 + 6.0 * released.length);
      var tasks = new BitSet();
      for (int task : released) {
        tasks.set(task, filter.keeps(task, time));
      }
      if (!tasks.isEmpty()) {
        arrivals.add(new Arrival(time, groups.computeIfAbsent(tasks, same -> same)));
      }
    }
    return arrivals;
  }

  /** Returns when the processor falls idle after the arrivals. It waits for each if it is early. */
  Mass backlog(Mass idleAt, List<Arrival> arrivals) {
    return through(idleAt, arrivals, (ends, time) -> ends.atLeast(grid.cell(time)));
  }

  /** Returns when a job ends that the arrivals preempt, less the part that ends before the last. */
  Mass preempt(Mass finishAt, List<Arrival> arrivals, Consumer<Mass> finished) {
    return through(finishAt, arrivals, (ends, time) -> unfinished(ends, time, finished));
  }

  /** Hands over the mass that has ended by a time, and returns the rest. */
  Mass unfinished(Mass finishAt, long time, Consumer<Mass> finished) {
    finished.accept(finishAt.upTo(grid.cellBy(time)));
    return finishAt.above(grid.cellBy(time));
  }

  private Mass through(Mass ends, List<Arrival> arrivals, Boundary boundary) {
    if (ends.isEmpty() || arrivals.isEmpty()) {
      return ends;
    }
    long first = arrivals.get(0).time();
    if (arrivals.size() == 1) {
      return demands.add(boundary.at(ends, first), arrivals.get(0).tasks());
    }
    long edge = grid.cellBy(arrivals.get(arrivals.size() - 1).time());
    Mass far = ends.above(edge);
    double span = (double) (edge - grid.cellBy(first));
    if (grid.fourier()
        && far.length() >= LEAST_DEFERRED
        && far.length() * (arrivals.size() - 1.0) > span / 2) {
      Mass near = byHalves(ends.upTo(edge), arrivals, boundary);
      return grid.plus(near, grid.convolve(far, demands.total(arrivals)));
    }
    return byHalves(ends, arrivals, boundary);
  }

  private Mass byHalves(Mass ends, List<Arrival> arrivals, Boundary boundary) {
    int half = arrivals.size() / 2;
    Mass midway = through(ends, arrivals.subList(0, half), boundary);
    return through(midway, arrivals.subList(half, arrivals.size()), boundary);
  }
}
