package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;

/**
 * The busy windows under EDF, which all tasks share. One that starts a distance y before the job's
 * deadline holds the ⌊(y + Jᵢ − Dᵢ)/Tᵢ⌋ + 1 jobs of each task that are released and due in it.
 * Those are the last that are due, wherever it starts, so all the windows of a stretch overflow
 * only if one sum does.
 */
final class DeadlineWindows extends BusyWindows {
  /** A stretch spans a time over which Chernoff's bound changes by about this exponent. */
  private static final double WIDTH = 1.5;

  /** Where the longest jobs fit, it spans this share of the time that they leave. */
  private static final double SPARE = 0.5;

  /** D − J: the shortest window that holds a job of each task. */
  private final long[] shortest;

  private final long[] leads;

  private static final int FINEST = 4096;

  /** Takes the demand of any one task, among tasks that all have periods. */
  DeadlineWindows(LevelDemand demand) {
    super(demand);

    shortest =
        demand.stated.loads().stream().map(DemandTerm::task).mapToLong(this::nearest).toArray();
    leads =
        IntStream.range(0, shortest.length)
            .mapToLong(i -> Math.max(0, demand.periods[i] - shortest[i]))
            .toArray();
  }

  @Override
  long nearest(Task task) {
    return task.minDeadline() - (long) ResponseBudgets.jitter(task);
  }

  @Override
  OptionalDouble candidates(long distance) {
    return OptionalDouble.empty();
  }

  /** Sets the jobs of the stretch's longest window against the length of its shortest. */
  @Override
  Stretch from(long distance) {
    long[] first = jobsBelow(distance + 1);
    long room =
        (long)
            Math.max(
                -1,
                demand.stated.supply().in((double) distance)
                    - blocking(distance, (double) distance));
    double chance = demand.chernoff(first, room);
    long width =
        (long)
            Math.max(
                1,
                Math.min(
                    distance / 16.0,
                    chance == 0 ? SPARE * (room - demand.most(first)) : WIDTH / demand.tilt()));
    long step = Long.MAX_VALUE;
    for (int i = 0; i < shortest.length; i++) {
      // A task's first job starts a stretch, since it changes who can block. So does a heavy one.
      boolean heavy =
          demand.stated.loads().get(i).time().mean() > width / 4.0
              || (chance == 0 && demand.stated.loads().get(i).cost() > width / 4.0);
      step =
          Math.min(
              step,
              shortest[i] <= distance
                  ? next(
                      distance + (heavy && demand.periods[i] > distance / FINEST ? 1 : width),
                      demand.periods[i],
                      -shortest[i])
                  : shortest[i]);
    }
    long end = step;
    return new Stretch(
        end,
        new Overflow(demand, distance, blocking(distance, end - 1.0), () -> jobsBelow(end)),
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
