package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;

/**
 * The busy windows under EDF, which all tasks share. One that starts a distance y before the job's
 * deadline holds the ⌊(y + Jᵢ − Dᵢ)/Tᵢ⌋ + 1 jobs of each task that are released and due in it.
 */
final class DeadlineWindows extends BusyWindows {
  /** Steps of the demand that lie closer than this share of the distance count as one, at most. */
  private static final int FINENESS = 1024;

  private final TaskSet set;
  private final boolean blocks;
  private final long fineness;

  /** D − J: the shortest window that holds a job of each task. */
  private final long[] shortest;

  private final long[] leads;

  DeadlineWindows(TaskSet set, LevelDemand demand) {
    super(demand);
    this.set = set;
    fineness = fineness(FINENESS, 1);
    blocks =
        set.tasks().stream()
            .anyMatch(task -> !task.preemptible() || !LockSection.of(task).isEmpty());
    shortest = demand.tasks.stream().mapToLong(this::nearest).toArray();
    leads =
        IntStream.range(0, shortest.length)
            .mapToLong(i -> Math.max(0, demand.periods[i] - shortest[i]))
            .toArray();
  }

  @Override
  long nearest(Task task) {
    return task.minDeadline() - (long) LevelDemand.jitter(task);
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
    boolean allDue = true;
    for (int i = 0; i < shortest.length; i++) {
      // A task's first job starts a stretch, since it changes who can block.
      boolean due = shortest[i] <= distance;
      step =
          Math.min(
              step, due ? next(distance + width, demand.periods[i], -shortest[i]) : shortest[i]);
      allDue &= due;
    }
    long end = step;
    double blocking = blocks ? Blocking.of(set, distance) : 0;
    return new Stretch(
        end,
        new Overflow(demand, distance, blocking, () -> jobsBelow(end)),
        blocks && !allDue ? 1 : demand.tail(end, leads, blocking));
  }

  private long[] jobsBelow(long distance) {
    long[] jobs = new long[shortest.length];
    Arrays.setAll(
        jobs, i -> Math.max(0, Rounding.UP.divide(distance - shortest[i], demand.periods[i])));
    return jobs;
  }
}
