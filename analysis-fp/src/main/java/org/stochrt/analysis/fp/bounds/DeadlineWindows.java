package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;

/**
 * The busy windows under EDF, which all tasks share. One that starts a distance y before the job's
 * deadline holds the ⌊(y + Jᵢ − Dᵢ)/Tᵢ⌋ + 1 jobs of each task that are released and due in it.
 */
final class DeadlineWindows extends BusyWindows {
  /** Steps of the demand that lie closer than this share of the distance count as one, at most. */
  private static final int FINENESS = 1024;

  private final long fineness;

  /** D − J: the shortest window that holds a job of each task. */
  private final long[] shortest;

  private final long[] leads;

  /** Takes the demand of any one task, among tasks that all have periods. */
  DeadlineWindows(LevelDemand demand) {
    super(demand);
    fineness = fineness(FINENESS, 1);
    shortest = demand.stated.loads().stream().map(Load::task).mapToLong(this::nearest).toArray();
    leads =
        IntStream.range(0, shortest.length)
            .mapToLong(i -> Math.max(0, demand.periods[i] - shortest[i]))
            .toArray();
  }

  @Override
  long nearest(Task task) {
    return task.minDeadline() - (long) ResponseBudgets.jitter(task);
  }

  /** A window starts no later than the job's release, and with a job that is due in it. */
  @Override
  double candidates(Task task, long distance) {
    long before = distance - nearest(task);
    double count = 0;
    for (int i = 0; i < shortest.length && before > 0; i++) {
      long span = Math.min(before + demand.jitters[i], distance - shortest[i]);
      count += (double) Math.max(0, Rounding.UP.divide(span, demand.periods[i]));
    }
    return count;
  }

  /** Sets the jobs of the stretch's longest window against the length of its shortest. */
  @Override
  Stretch from(long distance) {
    long width = Math.max(1, distance / fineness);
    long step = Long.MAX_VALUE;
    for (int i = 0; i < shortest.length; i++) {
      // A task's first job starts a stretch, since it changes who can block.
      step =
          Math.min(
              step,
              shortest[i] <= distance
                  ? next(distance + width, demand.periods[i], -shortest[i])
                  : shortest[i]);
    }
    long end = step;
    return new Stretch(
        end,
        new Overflow(demand, distance, blocking(distance, (double) distance), () -> jobsBelow(end)),
        demand.tail(end, leads, blocking(end, Double.POSITIVE_INFINITY)));
  }

  private double blocking(long from, double to) {
    Task any = demand.stated.own().task();
    return demand
        .stated
        .blocking()
        .applyAsDouble((double) (from - any.minDeadline()), to - any.minDeadline());
  }

  private long[] jobsBelow(long distance) {
    long[] jobs = new long[shortest.length];
    Arrays.setAll(
        jobs, i -> Math.max(0, Rounding.UP.divide(distance - shortest[i], demand.periods[i])));
    return jobs;
  }
}
