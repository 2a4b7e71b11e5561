package org.stochrt.simulator.estimate;

import java.util.Arrays;
import java.util.List;
import org.stochrt.api.Task;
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

  /** If not, the misses are the unfinished jobs, and need no count of their own. */
  private final boolean[] finishesLate;

  /** The sum of the response times, each plus 1 so that an unfinished job adds nothing. */
  private final double[] sums;

  /**
   * Where response times are not {@code timed}, few cells will do, which makes a short run cheap.
   */
  Tally(int tasks, boolean timed) {
    finishesLate = new boolean[tasks];
    Arrays.fill(finishesLate, true);
    precision = Math.min(timed ? 9 : 5, tasks <= 16 ? 9 : tasks <= 64 ? 8 : tasks <= 256 ? 6 : 4);
    rows = new long[tasks][FIRST_CELL + 2];
    sums = new double[tasks];
  }

  Tally(List<Task> all, boolean timed) {
    this(all.size(), timed);
    for (int task = 0; task < all.size(); task++) {
      finishesLate[task] = Load.runsOn(all.get(task));
    }
  }

  void add(Outcomes outcomes) {
    for (int task = 0; task < rows.length; task++) {
      add(outcomes, task, outcomes.start(task + 1));
    }
  }

  /** Counts the jobs of a task that have ended, up to the one before {@code end}. */
  void add(Outcomes outcomes, int task, int end) {
    int start = outcomes.start(task);
    boolean exact = rows[task].length <= place(2L << precision);
    int next = exact ? countExactly(outcomes, task, start, end) : count(outcomes, task, start, end);
    while (next < end) {
      int place = place(outcomes.response(next) - Outcomes.UNFINISHED);
      rows[task] = Arrays.copyOf(rows[task], place + 2 + 2 * (place / 8));
      next = count(outcomes, task, next, end);
    }
    if (finishesLate[task]) {
      long misses = 0;
      for (int job = start; job < end; job++) {
        misses += outcomes.hasEnded(job) ? outcomes.misses(job) : 0;
      }
      rows[task][0] += misses;
    }
  }

  /** Counts up to the first job for which the row is too short, and returns that job. */
  private int count(Outcomes outcomes, int task, int start, int end) {
    long[] row = rows[task];
    double sum = 0;
    int job = start;
    for (; job < end; job++) {
      if (outcomes.hasEnded(job)) {
        long value = outcomes.response(job) - Outcomes.UNFINISHED;
        int place = place(value);
        if (place >= row.length) {
          break;
        }
        row[place]++;
        if (value > row[place + 1]) {
          row[place + 1] = value;
        }
        sum += (double) value;
      }
    }
    sums[task] += sum;
    return job;
  }

  /** Does the same for a row whose cells are all one tick wide, and so need no longest time. */
  private int countExactly(Outcomes outcomes, int task, int start, int end) {
    long[] row = rows[task];
    int cells = (row.length - FIRST_CELL) / 2;
    long sum = 0;
    int job = start;
    for (; job < end; job++) {
      if (outcomes.hasEnded(job)) {
        long value = outcomes.response(job) - Outcomes.UNFINISHED;
        if (value >= cells) {
          break;
        }
        row[FIRST_CELL + 2 * (int) value]++;
        sum += value;
      }
    }
    sums[task] += (double) sum;
    return job;
  }

  private int place(long value) {
    int shift = Long.SIZE - 1 - precision - Long.numberOfLeadingZeros(value | (1L << precision));
    return FIRST_CELL + 2 * ((shift << precision) + (int) (value >> shift));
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
    var histogram = new ResponseCounts(used);
    for (int place = FIRST_CELL + 2; place < row.length; place += 2) {
      if (row[place] > 0) {
        long longest = Math.max(row[place + 1], (place - FIRST_CELL) / 2);
        histogram.add(place, longest + Outcomes.UNFINISHED, row[place]);
        row[place] = 0;
      }
    }
    long finished = histogram.total();
    var batch =
        new Batch(
            finished + row[FIRST_CELL] + overdue,
            (finishesLate[task] ? row[0] : row[FIRST_CELL]) + overdue,
            row[FIRST_CELL],
            sums[task] - (double) finished,
            histogram);
    row[0] = 0;
    row[FIRST_CELL] = 0;
    sums[task] = 0;
    return batch;
  }
}
