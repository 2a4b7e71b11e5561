package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Sorts the jobs released in a window in linear time: into buckets, and then by insertion. The sort
 * is stable, which leaves jobs released together in the order that breaks ties.
 */
public final class ReleaseOrder {
  /** Past this many moves for each job, the releases are too clustered for buckets. */
  private static final int MAX_MOVES = 64;

  private static final int BUCKETS_PER_JOB = 2;

  /** The jobs, earliest first. */
  int[] jobs = new int[0];

  int count;
  private int[] starts = new int[0];

  /** Returns the first so many jobs in the order of their releases. */
  public static int[] of(long[] release, int all) {
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    for (int job = 0; job < all; job++) {
      first = Math.min(first, release[job]);
      last = Math.max(last, release[job]);
    }
    var order = new ReleaseOrder();
    order.sort(release, all, first, last + 1);
    return Arrays.copyOf(order.jobs, all);
  }

  /** Sorts those of the first so many jobs whose release, nominal or real, lies in [start, end). */
  void sort(long[] release, int all, long start, long end) {
    if (jobs.length < all) {
      jobs = new int[release.length];
      starts = new int[2 * BUCKETS_PER_JOB * jobs.length + 1];
    }
    count = 0;
    if (all > 0 && end > start) {
      long width = (end - start - 1) / (2L * BUCKETS_PER_JOB * all);
      int shift = Long.SIZE - Long.numberOfLeadingZeros(width);
      distribute(release, all, start, end - start, shift);
      if (shift > 0 && !insert(release)) {
        mergeSort(release);
      }
    }
  }

  private void distribute(long[] release, int all, long start, long span, int shift) {
    int[] next = starts;
    int[] sorted = jobs;
    int buckets = (int) ((span - 1) >> shift) + 1;
    Arrays.fill(next, 0, buckets, 0);
    for (int job = 0; job < all; job++) {
      long since = release[job] - start;
      if (since >= 0 && since < span) {
        next[(int) (since >> shift)]++;
      }
    }
    int total = 0;
    for (int bucket = 0; bucket < buckets; bucket++) {
      int size = next[bucket];
      next[bucket] = total;
      total += size;
    }
    for (int job = 0; job < all; job++) {
      long since = release[job] - start;
      if (since >= 0 && since < span) {
        sorted[next[(int) (since >> shift)]++] = job;
      }
    }
    count = total;
  }

  private boolean insert(long[] release) {
    int[] sorted = jobs;
    long moves = 0;
    long latest = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      int job = sorted[i];
      long time = release[job];
      if (time >= latest) {
        latest = time;
        continue;
      }
      int place = i;
      for (; place > 0 && release[sorted[place - 1]] > time; place--) {
        sorted[place] = sorted[place - 1];
      }
      sorted[place] = job;
      moves += i - place;
      if (moves > (long) MAX_MOVES * count) {
        return false;
      }
    }
    return true;
  }

  private void mergeSort(long[] release) {
    List<Integer> sorted =
        Arrays.stream(jobs, 0, count)
            .boxed()
            .sorted(Comparator.comparingLong(job -> release[job]))
            .toList();
    for (int i = 0; i < count; i++) {
      jobs[i] = sorted.get(i);
    }
  }
}
