package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.model.Level;

/**
 * The busy windows of one task under fixed priority. One that starts a distance b before the job's
 * release must overflow at every length x up to b + D − J, so the least likely x counts. It holds
 * ⌈(x + Jᵢ)/Tᵢ⌉ jobs of each task, but none of the task's own that come after the job.
 */
final class PriorityWindows extends BusyWindows {
  /**
   * A stretch spans at least this share of its windows' length, unless the level is nearly full.
   */
  private static final int FINENESS = 64;

  /** How many lengths are tried where the search starts afresh, and for each later stretch. */
  private static final int FIRST_LENGTHS = 64;

  private static final int LATER_LENGTHS = 6;

  private final int own;
  private final long reach;
  private final long fineness;
  private final double blocking;
  private final boolean single;
  private final long[] leads;
  private final int[] heaviestFirst;

  private @Nullable Overflow best;
  private long bestOwnJobs;
  private long searched;

  /**
   * Takes all windows, or a {@code single} one that starts at the job's release, if the demand
   * allows for all that came before.
   */
  PriorityWindows(Level level, LevelDemand demand, boolean single) {
    super(demand);
    this.single = single;
    own = demand.tasks.size() - 1;
    reach = level.task().minDeadline() - demand.jitters[own];
    // A stretch counts the task's own jobs as at its far end.
    fineness = fineness(FINENESS, demand.tasks.get(own).execution().mean() / demand.periods[own]);
    blocking = Blocking.of(level);
    leads =
        IntStream.rangeClosed(0, own)
            .mapToLong(i -> demand.jitters[i] + demand.periods[i])
            .toArray();
    double[] means = demand.tasks.stream().mapToDouble(task -> task.execution().mean()).toArray();
    heaviestFirst =
        IntStream.rangeClosed(0, own)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -means[i]))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  @Override
  long nearest(Task task) {
    return 0;
  }

  /** The m-th release of a task before the job's own lies at least mT − J back. */
  @Override
  double candidates(Task task, long distance) {
    return single ? 1 : Arrays.stream(jobs(distance, Long.MAX_VALUE)).asDoubleStream().sum();
  }

  private long[] jobs(long length, long ownJobs) {
    long[] jobs = new long[own + 1];
    Arrays.setAll(jobs, i -> Rounding.UP.divide(length + demand.jitters[i], demand.periods[i]));
    jobs[own] = Math.min(jobs[own], ownJobs);
    return jobs;
  }

  @Override
  Stretch from(long distance) {
    long limit = distance + reach;
    long width = Math.max(1, limit / fineness);
    long end = Long.MAX_VALUE;
    for (int i = 0; i <= own; i++) {
      // One more job of the task's own weighs enough to start a stretch, unless they are many.
      long least = i == own && demand.periods[own] > width ? distance + 1 : distance + width;
      end = Math.min(end, next(least, demand.periods[i], demand.jitters[i]));
    }
    Overflow overflow =
        leastLikely(limit, Rounding.UP.divide(end + demand.jitters[own], demand.periods[own]));
    return new Stretch(end, overflow, single ? 0 : demand.tail(end + reach, leads, blocking));
  }

  /**
   * Tries the limit, and the last instants before heavy releases. Any choice of lengths is safe.
   */
  private Overflow leastLikely(long limit, long ownJobs) {
    Overflow least = best;
    // The best window so far still holds, unless it lacks a job of the task's own.
    if (least == null || jobs(least.length, ownJobs)[own] > bestOwnJobs) {
      least = window(limit, ownJobs);
      bestOwnJobs = ownJobs;
      searched = 0;
    }
    for (long length : lengths(limit)) {
      Overflow other = least.probability() == 0 ? least : window(length, ownJobs);
      if (other.probability() < least.probability()) {
        least = other;
        bestOwnJobs = ownJobs;
      }
    }
    best = least;
    searched = limit;
    return least;
  }

  private long[] lengths(long limit) {
    int most = searched == 0 ? FIRST_LENGTHS : LATER_LENGTHS;
    LongStream ends =
        Arrays.stream(heaviestFirst)
            .boxed()
            .flatMapToLong(
                i ->
                    LongStream.iterate(
                            limit - (limit + demand.jitters[i]) % demand.periods[i],
                            length -> length > searched,
                            length -> length - demand.periods[i])
                        .limit(Math.max(1, most / (own + 1))));
    return LongStream.concat(LongStream.of(limit), ends).distinct().limit(most + 1L).toArray();
  }

  private Overflow window(long length, long ownJobs) {
    return new Overflow(demand, length, blocking, () -> jobs(length, ownJobs));
  }
}
