package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;

/**
 * The queue for any ranks: an array kept in order, with room at both ends. Queues are short as a
 * rule, and in a long one a job joins near an end, so this beats a heap.
 */
final class SortedQueue implements ReadyQueue {
  /** Up to this length, walking is faster than bisecting. */
  private static final int SHORT = 24;

  private static final long PINNED = Long.MIN_VALUE;

  private final IntToLongFunction ranking;
  private final Work meter;
  private long[] ranks = new long[0];
  private int[] jobs = new int[0];
  private int head;
  private int tail;

  SortedQueue(IntToLongFunction ranking, Work meter) {
    this.ranking = ranking;
    this.meter = meter;
  }

  @Override
  public void renumber(int[] moved, int capacity) {
    for (int place = head; place < tail; place++) {
      jobs[place] = moved[jobs[place]];
    }
    int size = capacity * 3 / 2 + 4;
    if (jobs.length < size) {
      ranks = Arrays.copyOf(ranks, size);
      jobs = Arrays.copyOf(jobs, size);
    }
  }

  int size() {
    return tail - head;
  }

  @Override
  public void add(int job) {
    insert(job, ranking.applyAsLong(job));
  }

  /** Adds a job after all others of its rank, and returns its place. */
  int insert(int job, long rank) {
    if (tail == jobs.length) {
      centre();
    }
    int place = size() <= SHORT ? walk(rank) : bisect(job, rank, null);
    ranks[place] = rank;
    jobs[place] = job;
    return place;
  }

  /** Adds a job that was here before, in its place among its equals by {@code sequence}. */
  void putBack(int job, long rank, long[] sequence) {
    if (size() <= SHORT) {
      meter.charge(SimulatorCost.PASSED_JOB.times(settle(insert(job, rank), sequence)));
      return;
    }
    // Its equals may be a whole backlog, and it is older than most of them.
    int place = bisect(job, rank, sequence);
    ranks[place] = rank;
    jobs[place] = job;
  }

  private int walk(long rank) {
    int place = tail++;
    for (; place > head && ranks[place - 1] > rank; place--) {
      ranks[place] = ranks[place - 1];
      jobs[place] = jobs[place - 1];
    }
    return place;
  }

  /** Makes room for a job: among its equals by {@code sequence}, or with none after them. */
  private int bisect(int job, long rank, long @Nullable [] sequence) {
    if (head == 0 || tail == jobs.length) {
      centre();
    }
    int low = head;
    int high = tail;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (ranks[middle] > rank
          || (ranks[middle] == rank
              && sequence != null
              && sequence[jobs[middle]] > sequence[job])) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    meter.charge(
        SimulatorCost.BISECTION.once()
            + SimulatorCost.COPIED_JOB.times(Math.min(low - head, tail - low)));
    if (low - head < tail - low) {
      move(head, head - 1, low - head);
      head--;
      return low - 1;
    }
    move(low, low + 1, tail++ - low);
    return low;
  }

  private void centre() {
    int size = size();
    int start = (jobs.length - size) / 2;
    move(head, start, size);
    head = start;
    tail = start + size;
  }

  private void move(int from, int to, int count) {
    System.arraycopy(ranks, from, ranks, to, count);
    System.arraycopy(jobs, from, jobs, to, count);
  }

  @Override
  public int first() {
    return head == tail ? NONE : jobs[head];
  }

  long firstRank() {
    return ranks[head];
  }

  @Override
  public void removeFirst() {
    head++;
  }

  @Override
  public void pinFirst() {
    ranks[head] = PINNED;
  }

  @Override
  public void removeIf(IntPredicate test) {
    int kept = head;
    for (int place = head; place < tail; place++) {
      if (!test.test(jobs[place])) {
        ranks[kept] = ranks[place];
        jobs[kept++] = jobs[place];
      }
    }
    tail = kept;
  }

  @Override
  public void rerank() {
    for (int place = head; place < tail; place++) {
      if (ranks[place] != PINNED) {
        ranks[place] = ranking.applyAsLong(jobs[place]);
      }
    }
  }

  /** Takes ranks that may have changed in any way, and sorts by them and by {@code sequence}. */
  void resort(long[] sequence) {
    long moves = 0;
    for (int place = head; place < tail; place++) {
      ranks[place] = ranking.applyAsLong(jobs[place]);
      moves += settle(place, sequence);
    }
    meter.charge(SimulatorCost.RANK.times(size()) + SimulatorCost.SORTED_JOB.times((double) moves));
  }

  /** Moves a job forward past all that it outranks, and returns how far. */
  private int settle(int from, long[] sequence) {
    int job = jobs[from];
    long rank = ranks[from];
    int place = from;
    while (place > head
        && (ranks[place - 1] > rank
            || (ranks[place - 1] == rank && sequence[jobs[place - 1]] > sequence[job]))) {
      ranks[place] = ranks[place - 1];
      jobs[place] = jobs[place - 1];
      place--;
    }
    ranks[place] = rank;
    jobs[place] = job;
    return from - place;
  }
}
