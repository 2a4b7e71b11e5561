package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Task;

/**
 * The busy windows of one job. One that starts a distance b before its release must overflow at
 * every length x up to b + d − J, if the job is to take longer than d. So the least likely x
 * counts.
 */
final class ReleaseWindows extends BusyWindows {
  /** How finely distances and lengths are tried. */
  enum Grain {
    /** For a search among many response times. */
    COARSE(6, 6, 1),
    FINE(64, 64, 6);

    /**
     * A stretch spans at least this share of its windows' length, unless the level is nearly full.
     */
    final int fineness;

    /** How many lengths are tried where the search starts afresh, and for each later stretch. */
    final int firstLengths;

    final int laterLengths;

    Grain(int fineness, int firstLengths, int laterLengths) {
      this.fineness = fineness;
      this.firstLengths = firstLengths;
      this.laterLengths = laterLengths;
    }
  }

  private final LevelDemand far;
  private final Demand stated;
  private final DemandTerm[] loads;
  private final Grain grain;
  private final long reach;
  private final long fineness;

  /** Whether the job's place limits the jobs of its own task alone. */
  private final boolean byPriority;

  private final int[] heaviestFirst;

  private @Nullable Overflow best;
  private long bestEnd;
  private double bestBlocking;
  private long searched;

  /**
   * Takes the demand for the windows that are tried one by one, and one that holds for all further
   * back.
   */
  ReleaseWindows(LevelDemand demand, LevelDemand far, long response, Grain grain) {
    super(demand);
    this.far = far;
    this.grain = grain;
    stated = demand.stated;
    loads = stated.loads().toArray(DemandTerm[]::new);
    reach = response - (long) stated.delay();
    List<DemandTerm> limited =
        stated.loads().stream().filter(load -> Double.isFinite(load.lead())).toList();
    byPriority = limited.stream().allMatch(load -> load.task().equals(stated.own().task()));
    // A stretch counts those jobs as at its far end.
    fineness =
        fineness(
            grain.fineness,
            (grain == Grain.FINE ? byPriority ? 1 : 0.2 : 0.04)
                * limited.stream()
                    .mapToDouble(load -> load.time().mean() / load.releases().period())
                    .sum());
    heaviestFirst = demand.heaviestFirst;
  }

  @Override
  long nearest(Task task) {
    return 0;
  }

  /** The m-th release of a task before the job's own lies at least mT − J back. */
  @Override
  OptionalDouble candidates(long distance) {
    double count = 0;
    for (int i = 0; i < loads.length && !stated.single(); i++) {
      count += loads[i].releases().within(distance + stated.own().releases().inherited());
    }
    return OptionalDouble.of(Math.max(1, count));
  }

  private long[] jobs(long length, long end) {
    long[] jobs = new long[loads.length];
    Arrays.setAll(jobs, i -> (long) loads[i].jobs((double) length, (double) end));
    return jobs;
  }

  @Override
  Stretch from(long distance) {
    long limit = distance + reach;
    if (stated.single()) {
      return new Stretch(1, leastLikely(limit, 1, 0), 0);
    }
    long width = Math.max(1, limit / fineness);
    long end = Long.MAX_VALUE;
    for (DemandTerm load : loads) {
      long period = (long) load.releases().period();
      boolean limited = Double.isFinite(load.lead());
      // One more such job weighs enough to start a stretch, unless they are many.
      boolean weighs =
          limited
              && period > width
              && (load.task().equals(stated.own().task())
                  || period > (double) width * loads.length);
      long least = distance + (weighs ? 1 : width);
      end =
          Math.min(
              end,
              limited
                  ? (long) load.sameUpTo((double) least)
                  : next(least, period, (long) load.releases().jitter()));
    }
    return new Stretch(
        end,
        leastLikely(
            limit, end, stated.blocking().applyAsDouble(distance - stated.delay(), end - 1.0)),
        far.tail(
            end + reach,
            far.leads,
            far.stated.blocking().applyAsDouble(end - stated.delay(), Double.POSITIVE_INFINITY)));
  }

  /**
   * Tries the limit, and the last instants before heavy releases. Any choice of lengths is safe.
   */
  private Overflow leastLikely(long limit, long end, double blocking) {
    Overflow least = best;
    // The best window so far still holds, unless it lacks a job.
    if (least == null
        || blocking > bestBlocking
        || !Arrays.equals(jobs(least.length, end), jobs(least.length, bestEnd))) {
      searched = least == null || byPriority ? 0 : Math.min(searched, least.length - 1);
      least = window(least == null ? limit : least.length, end, blocking);
      bestEnd = end;
      bestBlocking = blocking;
    }
    for (long length : lengths(limit)) {
      Overflow other =
          least.probability() == 0 || length == least.length
              ? least
              : window(length, end, blocking);
      if (other.probability() < least.probability()) {
        least = other;
        bestEnd = end;
        bestBlocking = blocking;
      }
    }
    best = least;
    searched = limit;
    return least;
  }

  private Set<Long> lengths(long limit) {
    int most =
        searched == 0
            ? Math.min(grain.firstLengths, Math.max(grain.laterLengths, 4096 / loads.length))
            : grain.laterLengths;
    Set<Long> lengths = new LinkedHashSet<>(List.of(limit));
    for (int i = 0; i < loads.length && lengths.size() <= most; i++) {
      ArrivalCurve releases = loads[heaviestFirst[i]].releases();
      long period = (long) releases.period();
      long length = limit - (limit + (long) releases.jitter()) % period;
      for (int left = Math.max(1, most / loads.length);
          left > 0 && length > searched && lengths.size() <= most;
          left--, length -= period) {
        lengths.add(length);
      }
    }
    return lengths;
  }

  private Overflow window(long length, long end, double blocking) {
    return new Overflow(demand, length, blocking, () -> jobs(length, end));
  }
}
