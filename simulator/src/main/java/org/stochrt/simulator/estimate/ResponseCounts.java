package org.stochrt.simulator.estimate;

import java.util.Arrays;
import java.util.List;

/** The cells of a {@link Tally} that hold a finished job, in ascending order. */
final class ResponseCounts {
  private final int[] cells;
  private final long[] longest;

  /** The jobs in the cells before each, and then in all. */
  private final long[] before;

  private int size;

  ResponseCounts(int capacity) {
    cells = new int[capacity];
    longest = new long[capacity];
    before = new long[capacity + 1];
  }

  void add(int cell, long time, long jobs) {
    cells[size] = cell;
    longest[size] = time;
    before[size + 1] = before[size] + jobs;
    size++;
  }

  /** Returns the longest time of each cell in any of some counts, in ascending order. */
  static long[] times(List<ResponseCounts> all) {
    int last = all.stream().mapToInt(c -> c.size == 0 ? 0 : c.cells[c.size - 1]).max().orElse(0);
    long[] times = new long[last + 1];
    Arrays.fill(times, -1);
    for (ResponseCounts counts : all) {
      for (int i = 0; i < counts.size; i++) {
        times[counts.cells[i]] = Math.max(times[counts.cells[i]], counts.longest[i]);
      }
    }
    return Arrays.stream(times).filter(time -> time >= 0).toArray();
  }

  long longest() {
    return size == 0 ? 0 : longest[size - 1];
  }

  long total() {
    return before[size];
  }

  /** Returns the jobs that took no longer than a time, which is exact at any of {@link #times}. */
  long upTo(long time) {
    int found = Arrays.binarySearch(longest, 0, size, time);
    return before[found >= 0 ? found + 1 : -found - 1];
  }
}
