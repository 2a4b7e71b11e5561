package org.stochrt.model.rules;

import java.util.Arrays;
import java.util.function.ToLongFunction;

/**
 * Jobs in the order of a key, and then of the rules for ties, in an array with room at both ends.
 * Queues are short as a rule, and in a long one a job comes and goes near an end, so this beats a
 * heap.
 */
final class JobQueue {
  /** Up to this length, walking is faster than bisecting. */
  private static final int SHORT = 16;

  private long[] keys = new long[8];
  private ActiveJob[] jobs = new ActiveJob[8];
  private int head;
  private int tail;

  int size() {
    return tail - head;
  }

  boolean isEmpty() {
    return head == tail;
  }

  ActiveJob get(int index) {
    return jobs[head + index];
  }

  /** Returns the least key, or {@link Machine#NEVER} if there is none. */
  long firstKey() {
    return head == tail ? Machine.NEVER : keys[head];
  }

  long lastKey() {
    return keys[tail - 1];
  }

  void add(ActiveJob job, long key) {
    if (head == tail) {
      keys[0] = key;
      jobs[0] = job;
      head = 0;
      tail = 1;
    } else {
      insert(job, key);
    }
  }

  private void insert(ActiveJob job, long key) {
    if (tail == jobs.length) {
      centre();
    }
    int place = tail;
    if (size() <= SHORT) {
      for (; place > head && isBefore(job, key, place - 1); place--) {
        keys[place] = keys[place - 1];
        jobs[place] = jobs[place - 1];
      }
      tail++;
    } else {
      if (head == 0) {
        centre();
      }
      place = after(job, key);
      if (place - head < tail - place) {
        move(head, head - 1, place-- - head--);
      } else {
        move(place, place + 1, tail++ - place);
      }
    }
    keys[place] = key;
    jobs[place] = job;
  }

  private boolean isBefore(ActiveJob job, long key, int place) {
    return key < keys[place] || (key == keys[place] && job.precedes(jobs[place]));
  }

  /** Returns the first place whose job comes after this one. */
  private int after(ActiveJob job, long key) {
    int low = head;
    for (int high = tail; low < high; ) {
      int middle = (low + high) >>> 1;
      if (isBefore(job, key, middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  ActiveJob removeFirst() {
    return jobs[head++];
  }

  void removeLast() {
    tail--;
  }

  /** Removes a job that was added with this key. */
  void remove(ActiveJob job, long key) {
    if (jobs[head].equals(job)) {
      head++;
      return;
    }
    int place = after(job, key) - 1;
    if (place - head < tail - place) {
      move(head, head + 1, place - head++);
    } else {
      move(place + 1, place, --tail - place);
    }
  }

  void clear() {
    head = 0;
    tail = 0;
  }

  /** Takes new keys, which leave the order as it is. */
  void rekey(ToLongFunction<ActiveJob> key) {
    for (int place = head; place < tail; place++) {
      keys[place] = key.applyAsLong(jobs[place]);
    }
  }

  private void centre() {
    int size = size();
    if (2 * size + 4 > jobs.length) {
      keys = Arrays.copyOf(keys, 3 * size + 8);
      jobs = Arrays.copyOf(jobs, 3 * size + 8);
    }
    int start = (jobs.length - size) / 2;
    move(head, start, size);
    head = start;
    tail = start + size;
  }

  private void move(int from, int to, int count) {
    System.arraycopy(keys, from, keys, to, count);
    System.arraycopy(jobs, from, jobs, to, count);
  }
}
