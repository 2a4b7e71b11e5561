package org.stochrt.simulator.schedule;

/** The jobs that ended in one window, in the order in which they did. */
public final class Outcomes {
  /** The response time of a job that was aborted or shed. */
  public static final long UNFINISHED = -1;

  /** Twice the task, plus 1 for a miss. */
  private int[] labels = new int[0];

  private long[] nominals = new long[0];
  private long[] responses = new long[0];
  private int size;

  Outcomes() {}

  /** Returns the number of jobs. */
  public int size() {
    return size;
  }

  /** Returns a job's task. */
  public int task(int job) {
    return labels[job] >> 1;
  }

  /** Returns 1 if a job missed its deadline, and otherwise 0. */
  public int misses(int job) {
    return labels[job] & 1;
  }

  /** Returns a job's nominal release, on a clock that is turned back once it passes 2^48. */
  public long nominal(int job) {
    return nominals[job];
  }

  /** Returns a job's response time, or {@link #UNFINISHED}. */
  public long response(int job) {
    return responses[job];
  }

  void clear(int capacity) {
    size = 0;
    if (labels.length < capacity) {
      labels = new int[capacity];
      nominals = new long[capacity];
      responses = new long[capacity];
    }
  }

  void add(int task, long nominal, long response, int misses) {
    int job = size++;
    labels[job] = 2 * task + misses;
    nominals[job] = nominal;
    responses[job] = response;
  }
}
