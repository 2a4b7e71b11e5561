package org.stochrt.simulator.rare;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.stochrt.simulator.schedule.ReleaseOrder;

/**
 * The jobs around a tagged one, by task and then by nominal release, on a clock that starts at 0.
 */
final class Phasing {
  int count;
  int tagged;
  int[] task;
  long[] nominal;
  long[] release;
  long[] deadline;

  /**
   * An instant of the long run at which its clock can start, and the ticks after which another
   * comes.
   */
  BigInteger origin = BigInteger.ZERO;

  BigInteger cycle = BigInteger.ONE;

  /** How much likelier it truly is than it was to be drawn. */
  double weight = 1;

  /** Makes room for about so many jobs. */
  Phasing(int jobs) {
    task = new int[jobs];
    nominal = new long[jobs];
    release = new long[jobs];
    deadline = new long[jobs];
  }

  void add(int ofTask, long nominalRelease, long realRelease, long absoluteDeadline) {
    if (count == task.length) {
      task = Arrays.copyOf(task, 2 * count);
      nominal = Arrays.copyOf(nominal, 2 * count);
      release = Arrays.copyOf(release, 2 * count);
      deadline = Arrays.copyOf(deadline, 2 * count);
    }
    task[count] = ofTask;
    nominal[count] = nominalRelease;
    release[count] = realRelease;
    deadline[count++] = absoluteDeadline;
  }

  /**
   * Returns what to take off its times so that they are the earliest true ones, or else start at 0
   * if those are too late to show.
   */
  long shownFrom() {
    long first = Arrays.stream(nominal, 0, count).min().orElseThrow();
    BigInteger truly = origin.add(BigInteger.valueOf(first)).mod(cycle);
    return first - (truly.bitLength() <= 40 ? truly.longValue() : 0);
  }

  /** Returns some of the jobs in the order of their releases. */
  int[] byRelease(IntPredicate wanted) {
    int[] jobs = ReleaseOrder.of(release, count);
    int kept = 0;
    for (int job : jobs) {
      if (wanted.test(job)) {
        jobs[kept++] = job;
      }
    }
    return Arrays.copyOf(jobs, kept);
  }
}
