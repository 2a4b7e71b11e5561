package org.stochrt.simulator.schedule;

import java.util.Arrays;

/** The pending jobs. A job is an index into these arrays, and is used again once it has ended. */
final class Jobs {
  /** Times further back are held here, so that no difference of two overflows. */
  private static final long DISTANT_PAST = -(1L << 61);

  int[] task = new int[0];
  long[] nominal = new long[0];
  long[] release = new long[0];
  long[] deadline = new long[0];
  long[] left = new long[0];

  /** Whether the job has waited behind a backlog from which others were shed. */
  boolean[] doubted = new boolean[0];

  private int[] free = new int[0];
  private int freeCount;

  int capacity() {
    return task.length;
  }

  int size() {
    return capacity() - freeCount;
  }

  /** Makes room for more jobs, and returns whether the arrays had to grow. */
  boolean reserve(int more) {
    if (more <= freeCount) {
      return false;
    }
    int old = capacity();
    int size = (size() + more) * 5 / 4;
    task = Arrays.copyOf(task, size);
    nominal = Arrays.copyOf(nominal, size);
    release = Arrays.copyOf(release, size);
    deadline = Arrays.copyOf(deadline, size);
    left = Arrays.copyOf(left, size);
    doubted = Arrays.copyOf(doubted, size);
    free = Arrays.copyOf(free, size);
    for (int job = size - 1; job >= old; job--) {
      remove(job);
    }
    return true;
  }

  int add(Arrivals arrivals, int arrival) {
    int job = free[--freeCount];
    task[job] = arrivals.task[arrival];
    nominal[job] = arrivals.nominal[arrival];
    release[job] = arrivals.release[arrival];
    deadline[job] = arrivals.deadline[arrival];
    left[job] = arrivals.execution[arrival];
    return job;
  }

  void remove(int job) {
    free[freeCount++] = job;
  }

  void turnBack(long ticks) {
    for (int job = 0; job < capacity(); job++) {
      nominal[job] = Math.max(DISTANT_PAST, nominal[job] - ticks);
      release[job] = Math.max(DISTANT_PAST, release[job] - ticks);
      deadline[job] = Math.max(DISTANT_PAST, deadline[job] - ticks);
    }
  }
}
