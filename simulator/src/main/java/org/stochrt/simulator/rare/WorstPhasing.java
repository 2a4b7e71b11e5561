package org.stochrt.simulator.rare;

import com.google.common.math.LongMath;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.stochrt.api.Task;

/**
 * Bounds a job's chance of a miss under any phasing, for those that were never drawn. Going back
 * from the deadline, the tilted demand is a martingale. So by Ville's inequality all windows
 * together overflow no more often than the Chernoff bound of the worst, under one tilt.
 */
final class WorstPhasing {
  private static final int MOST_WINDOWS = 20_000;

  private WorstPhasing() {}

  /** Returns the bound for the windows that start up to so many ticks before the job's release. */
  static double chance(InterferingJobs interference, long ticksBack) {
    List<Task> tasks = interference.tasks;
    Task tagged = interference.task;
    long shortest = tagged.minDeadline() - delay(tagged);
    long longest = tagged.minDeadline() + ticksBack;
    double windows =
        tasks.stream().mapToDouble(task -> (double) ticksBack / task.period().min()).sum();
    if (shortest <= 0 || windows > MOST_WINDOWS || tagged.deadline().isEmpty()) {
      return 1;
    }
    long[] leads = tasks.stream().mapToLong(task -> lead(interference, task)).toArray();
    // The worst windows are the shortest that hold each number of jobs.
    LongStream.Builder all = LongStream.builder().add(shortest);
    for (int i = 0; i < leads.length; i++) {
      long period = (long) tasks.get(i).period().min();
      for (long length = shortest + Math.floorMod(-leads[i] - shortest, period);
          length <= longest;
          length += period) {
        all.add(length);
      }
    }
    long[] lengths = all.build().distinct().toArray();
    double least = 0;
    for (int index : TiltedWork.tilts(tasks, TiltedWork.flattest((double) longest))) {
      double[] exponents =
          Arrays.stream(lengths).mapToDouble(x -> -TiltedWork.theta(index) * (x + 1)).toArray();
      for (int i = 0; i < leads.length; i++) {
        TiltedWork.Tilt tilt = interference.works.get(i).tilt(index);
        long period = (long) tasks.get(i).period().min();
        for (int w = 0; w < lengths.length; w++) {
          exponents[w] +=
              tilt.spread
                  + Math.max(0, tilt.growth)
                      * Math.max(0, Math.floorDiv(lengths[w] + leads[i], period) + 1);
        }
      }
      least = Math.min(least, Arrays.stream(exponents).max().orElseThrow());
    }
    return Math.exp(least);
  }

  /** Returns the l for which a window of length x holds at most ⌊(x + l)/T⌋ + 1 jobs of a task. */
  private static long lead(InterferingJobs interference, Task task) {
    Task tagged = interference.task;
    long deadline = tagged.minDeadline();
    // The last nominal release that can delay the tagged job, counted from that job's.
    long last =
        interference.earliestDeadlineFirst
            ? deadline - task.minDeadline()
            : interference.ranked && !interference.byDeadline && task.equals(tagged)
                ? delay(task)
                : deadline - 1;
    long lattice = LongMath.gcd(task.period().lattice(), tagged.period().lattice());
    return last
        - Math.floorMod(last - task.offset() + tagged.offset(), lattice)
        - deadline
        + delay(task);
  }

  private static long delay(Task task) {
    return task.jitter().map(TiltableTime::limit).orElse(0L);
  }
}
