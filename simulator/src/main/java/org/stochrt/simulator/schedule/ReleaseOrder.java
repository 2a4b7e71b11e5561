package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sorts a window's jobs by release in linear time: into buckets, and then by insertion. The sort is
 * stable, which leaves jobs released together in the order that breaks ties.
 */
final class ReleaseOrder {
  /** Past this many moves for each job, the releases are too clustered for buckets. */
  private static final int MAX_MOVES = 64;

  private int[] starts = new int[0];
  private int[] order = new int[0];

  /** Returns the places of the jobs, earliest first. Their releases lie in [start, end). */
  int[] of(Arrivals arrivals, long start, long end) {
    int count = arrivals.count;
    if (order.length < count) {
      order = new int[arrivals.task.length];
      starts = new int[4 * order.length + 1];
    }
    if (count > 0) {
      int shift = Long.SIZE - Long.numberOfLeadingZeros((end - start - 1) / (4L * count));
      distribute(arrivals.release, count, start, shift, (int) ((end - start - 1) >> shift) + 1);
      if (shift > 0 && !insert(arrivals.release, count)) {
        mergeSort(arrivals.release, count);
      }
    }
    return order;
  }

  private void distribute(long[] release, int count, long start, int shift, int buckets) {
    int[] next = starts;
    int[] sorted = order;
    Arrays.fill(next, 0, buckets, 0);
    for (int job = 0; job < count; job++) {
      next[(int) ((release[job] - start) >> shift)]++;
    }
    int total = 0;
    for (int bucket = 0; bucket < buckets; bucket++) {
      int size = next[bucket];
      next[bucket] = total;
      total += size;
    }
    for (int job = 0; job < count; job++) {
      sorted[next[(int) ((release[job] - start) >> shift)]++] = job;
    }
  }

  private boolean insert(long[] release, int count) {
    int[] sorted = order;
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

  private void mergeSort(long[] release, int count) {
    List<Integer> sorted =
        IntStream.range(0, count)
            .boxed()
            .sorted(Comparator.comparingLong(job -> release[job]))
            .toList();
    for (int i = 0; i < count; i++) {
      order[i] = sorted.get(i);
    }
  }
}
