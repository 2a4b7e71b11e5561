package org.stochrt.simulator.estimate;

import java.util.Arrays;
import org.stochrt.simulator.schedule.Outcomes;

/**
 * Counts the outcomes of each task. Response times go into cells that widen with the time, so the
 * memory is bounded and the relative error is too. Each cell also keeps its longest time: a
 * quantile is then a time that was seen, and is exact if its cell saw no other.
 */
final class Tally {
  /** A task's row starts with its misses. Each cell follows as a count and a longest time. */
  private static final int FIRST_CELL = 1;

  private final int precision;
  private final long[][] rows;

  /** The sum of the response times, each plus 1 so that an unfinished job adds nothing. */
  private final double[] sums;

  Tally(int tasks) {
    precision = tasks <= 16 ? 9 : tasks <= 64 ? 8 : tasks <= 256 ? 6 : 4;
    rows = new long[tasks][FIRST_CELL + 2];
    sums = new double[tasks];
  }

  void add(Outcomes outcomes) {
    for (int job = 0; job < outcomes.size(); job++) {
      add(outcomes, job);
    }
  }

  void add(Outcomes outcomes, int job) {
    int task = outcomes.task(job);
    long value = outcomes.response(job) - Outcomes.UNFINISHED;
    int shift = Long.SIZE - 1 - precision - Long.numberOfLeadingZeros(value | (1L << precision));
    int place = FIRST_CELL + 2 * ((shift << precision) + (int) (value >> shift));
    long[] row = rows[task];
    if (place >= row.length) {
      row = Arrays.copyOf(row, place + 2 + 2 * (place / 8));
      rows[task] = row;
    }
    row[0] += outcomes.misses(job);
    row[place]++;
    if (value > row[place + 1]) {
      row[place + 1] = value;
    }
    sums[task] += (double) value;
  }

  /**
   * Returns what was counted for a task, and starts its count anew.
   *
   * @param overdue by how many its late jobs that are still pending have grown meanwhile
   */
  Batch take(int task, long overdue) {
    long[] row = rows[task];
    int used = 0;
    for (int place = FIRST_CELL + 2; place < row.length; place += 2) {
      used += row[place] > 0 ? 1 : 0;
    }
    var histogram = new Histogram(used);
    for (int place = FIRST_CELL + 2; place < row.length; place += 2) {
      if (row[place] > 0) {
        histogram.add(place, row[place + 1] + Outcomes.UNFINISHED, row[place]);
        row[place] = 0;
      }
    }
    long finished = histogram.total();
    var batch =
        new Batch(
            finished + row[FIRST_CELL] + overdue,
            row[0] + overdue,
            row[FIRST_CELL],
            sums[task] - (double) finished,
            histogram);
    row[0] = 0;
    row[FIRST_CELL] = 0;
    sums[task] = 0;
    return batch;
  }
}
