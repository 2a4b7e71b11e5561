package org.stochrt.analysis.dk.diazkim;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.analysis.dk.periodic.Timeline;
import org.stochrt.model.arithmetic.Mass;

/**
 * Carries the distribution of the instant at which some work ends through later releases.
 *
 * <p>Instants are absolute, so a release that falls between two cells costs one rounding in each
 * busy period, and not one at each release. Mass that ends after a whole stretch of releases takes
 * the stretch's total work in one convolution; splitting the stretches in turn makes a hyper-period
 * cost little more than one long transform for each depth.
 */
final class Walk {
  /**
   * Jobs that are released together.
   *
   * @param binding whether it matters if the earlier work has ended by then
   */
  record Arrival(long time, Demands.Group jobs, boolean binding) {}

  @FunctionalInterface
  interface Boundary {
    /** Returns what becomes of the mass as an arrival comes. */
    Mass at(Mass ends, long time);
  }

  private static final int LEAST_DEFERRED = 64;

  private final Timeline timeline;
  private final Grid grid;
  private final Demands demands;

  Walk(Timeline timeline, Grid grid, Demands demands) {
    this.timeline = timeline;
    this.grid = grid;
    this.demands = demands;
  }

  @FunctionalInterface
  interface Filter {
    boolean keeps(int task, long time);
  }

  /** Returns the releases that a filter keeps, from one instant and before another. */
  List<Arrival> arrivals(long from, long to, Filter filter, LongPredicate binding) {
    List<Arrival> arrivals = new ArrayList<>();
    for (long k = from; k < to; k++) {
      long time = timeline.time(k);
      int[] released = timeline.released(k);
      grid.work().charge(ExactCost.INSTANT.once() + ExactCost.RELEASE.times(released.length));
      var tasks = new BitSet();
      for (int task : released) {
        tasks.set(task, filter.keeps(task, time));
      }
      if (!tasks.isEmpty()) {
        arrivals.add(new Arrival(time, demands.group(tasks), binding.test(k)));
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

  /** Returns the last cell at which work can end and yet be done by an arrival that binds. */
  long edge(List<Arrival> arrivals) {
    long edge = Long.MIN_VALUE / 2;
    long leastWork = 0;
    for (Arrival arrival : arrivals) {
      if (arrival.binding()) {
        edge = Math.max(edge, grid.cellBy(arrival.time()) - leastWork);
      }
      leastWork += arrival.jobs().least();
    }
    return edge;
  }

  private Mass through(Mass ends, List<Arrival> arrivals, Boundary boundary) {
    if (!grid.fourier() || arrivals.size() <= 1 || ends.isEmpty()) {
      Mass rest = ends;
      for (int i = 0; i < arrivals.size() && !rest.isEmpty(); i++) {
        rest = demands.add(boundary.at(rest, arrivals.get(i).time()), arrivals.get(i).jobs());
      }
      return rest;
    }
    grid.work().charge(ExactCost.LOOK.times(arrivals.size()));
    long edge = edge(arrivals);
    Mass far = ends.above(edge);
    double span = (double) (edge - grid.cellBy(arrivals.get(0).time()));
    if (far.length() >= LEAST_DEFERRED && far.length() * (arrivals.size() - 1.0) > span / 2) {
      Mass near = inParts(ends.upTo(edge), arrivals, boundary);
      return grid.plus(near, grid.convolve(far, demands.total(arrivals)));
    }
    return inParts(ends, arrivals, boundary);
  }

  private Mass inParts(Mass ends, List<Arrival> arrivals, Boundary boundary) {
    Mass rest = ends;
    for (List<Arrival> part : parts(arrivals)) {
      rest = through(rest, part, boundary);
    }
    return rest;
  }

  /**
   * Splits two or more arrivals around a wide one near their middle, or after a first that is wider
   * still. Wide distributions so stay out of the totals of short stretches.
   */
  static List<List<Arrival>> parts(List<Arrival> arrivals) {
    int size = arrivals.size();
    int pivot = size / 2;
    for (int distance = 1; distance <= 0.4 * size; distance++) {
      pivot = wider(arrivals, pivot, size / 2 - distance);
      pivot = wider(arrivals, pivot, Math.min(size - 1, size / 2 + distance));
    }
    pivot = wider(arrivals, pivot, 0);
    return List.of(
        arrivals.subList(0, pivot),
        arrivals.subList(pivot, pivot + 1),
        arrivals.subList(pivot + 1, size));
  }

  /** Prefers the second only if it is clearly wider, which keeps the splits shallow. */
  private static int wider(List<Arrival> arrivals, int first, int second) {
    return arrivals.get(second).jobs().width() > 1.25 * arrivals.get(first).jobs().width()
        ? second
        : first;
  }
}
