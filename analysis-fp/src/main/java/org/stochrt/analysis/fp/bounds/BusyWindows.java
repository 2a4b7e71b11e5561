package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;

/**
 * The busy windows that can end in a miss, by their distance: how far back they start. Distances
 * are cut into stretches, as many as are asked for. Not safe for several threads.
 */
abstract class BusyWindows {
  /**
   * The distances from where the stretch before ends up to {@code end}, exclusive.
   *
   * @param overflow an event at least as likely as a miss in any one window of the stretch
   * @param tail a bound on what all windows from {@code end} on add to the union bound
   */
  record Stretch(long end, Overflow overflow, double tail) {}

  /** The share of the spare time that a stretch may take by counting jobs early. */
  private static final double LOSS = 0.01;

  private static final double FINEST = 1 << 13;

  final LevelDemand demand;

  private final List<Stretch> stretches = new ArrayList<>();

  BusyWindows(LevelDemand demand) {
    this.demand = demand;
  }

  final Stretch stretch(int index) {
    while (stretches.size() <= index) {
      stretches.add(from(stretches.isEmpty() ? 0 : stretches.get(stretches.size() - 1).end));
    }
    return stretches.get(index);
  }

  /** Makes the next stretch. */
  abstract Stretch from(long distance);

  /** Returns the least distance of a window in which a task misses. */
  abstract long nearest(Task task);

  /**
   * Returns how many releases, at most, can start such a window at less than a distance, unless
   * each stretch counts once.
   */
  abstract OptionalDouble candidates(long distance);

  /** Returns how many stretches make up a window's length, if each counts this load too early. */
  final long fineness(long least, double load) {
    double spare = 1 - demand.stated.utilization();
    return (long) Math.max((double) least, load / Math.max(LOSS * spare, 1 / FINEST));
  }

  /** Returns the least mT − lead that is no less than a time, where m ≥ 0. */
  static long next(long time, long period, long lead) {
    return Math.max(0, Rounding.UP.divide(time + lead, period)) * period - lead;
  }
}
