package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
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

  private int size() {
    return tail - head;
  }

  @Override
  public void add(int job) {
    long rank = ranking.applyAsLong(job);
    if (tail == jobs.length) {
      centre();
    }
    int place = size() <= SHORT ? walk(rank) : bisect(rank);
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

  /** Makes room for a job after its equals. */
  private int bisect(long rank) {
    if (head == 0 || tail == jobs.length) {
      centre();
    }
    int low = head;
    int high = tail;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (ranks[middle] > rank) {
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
}
