package org.stochrt.simulator.schedule;

import java.util.Arrays;
import org.stochrt.api.Job;
import org.stochrt.model.rules.Machine;

/**
 * The jobs of one window, task after task: first those still pending, then the new ones, each in
 * the order of nominal release. A job is an index into these arrays, and its outcome is noted in
 * place.
 */
final class Jobs implements Outcomes {

  /** Where each task's jobs start, and then where the last task's end. */
  final int[] starts;

  /** For each task, an index before which all its jobs have ended. A loop may raise it. */
  final int[] endedUpTo;

  int count;
  int[] task = new int[0];
  long[] nominal = new long[0];

  /** The same array as {@link #nominal} if no task has jitter. */
  long[] release = nominal;

  long[] deadline = new long[0];

  /** The work left, or a negative number once the job has ended. */
  long[] left = new long[0];

  /** Whether the job has waited behind a backlog from which others were shed. */
  boolean[] doubted = new boolean[0];

  /**
   * Whether the three arrays that follow are kept. The loops for fixed ranks on one core need none.
   */
  final boolean withHistory;

  /** The job's place among those of its task. */
  long[] number = new long[0];

  /** Its whole execution time. */
  long[] execution = new long[0];

  /** Its {@link Job#queuePosition()}. */
  long[] position = new long[0];

  private final boolean jitter;

  Jobs(Workload workload, boolean withHistory) {
    this.withHistory = withHistory;
    starts = new int[workload.tasks.length + 1];
    endedUpTo = new int[workload.tasks.length];
    jitter = workload.hasJitter;
  }

  /** Returns the first job of a task that has not ended, or else the end of its jobs. */
  int firstPending(int ofTask) {
    int job = endedUpTo[ofTask];
    while (job < starts[ofTask + 1] && hasEnded(job)) {
      job++;
    }
    return job;
  }

  /** Makes room for more jobs. */
  void reserve(int more) {
    if (count + more > task.length) {
      grow((count + more) * 5 / 4);
    }
  }

  private void grow(int size) {
    if (count > 2 * Machine.MAX_PENDING) {
      throw Machine.tooManyPending();
    }
    task = Arrays.copyOf(task, size);
    nominal = Arrays.copyOf(nominal, size);
    release = jitter ? Arrays.copyOf(release, size) : nominal;
    deadline = Arrays.copyOf(deadline, size);
    left = Arrays.copyOf(left, size);
    doubted = Arrays.copyOf(doubted, size);
    if (withHistory) {
      number = Arrays.copyOf(number, size);

      execution = Arrays.copyOf(execution, size);
      position = Arrays.copyOf(position, size);
    }
  }

  /** Appends a job of the window before, and returns its new index. */
  int carry(Jobs before, int job) {
    reserve(1);
    task[count] = before.task[job];
    nominal[count] = before.nominal[job];
    release[count] = before.release[job];
    deadline[count] = before.deadline[job];
    left[count] = before.left[job];
    doubted[count] = before.doubted[job];
    if (withHistory) {
      number[count] = before.number[job];

      execution[count] = before.execution[job];
      position[count] = before.position[job];
    }
    return count++;
  }

  /** Returns what {@link #left} holds for a job that ended with this response time. */
  static long endedAfter(long response) {
    return -2 - response;
  }

  void finish(int job, long time) {
    left[job] = endedAfter(time - nominal[job]);
  }

  /** Ends a job that will never finish. */
  void drop(int job) {
    left[job] = endedAfter(UNFINISHED);
  }

  /** Moves the times of the pending jobs back. */
  void turnBack(long ticks) {
    for (int job = 0; job < count; job++) {

      long released = Math.max(Machine.DISTANT_PAST, release[job] - ticks);
      nominal[job] = Math.max(Machine.DISTANT_PAST, nominal[job] - ticks);
      release[job] = released;
      deadline[job] = Math.max(Machine.DISTANT_PAST, deadline[job] - ticks);
    }
  }

  @Override
  public int start(int ofTask) {
    return starts[ofTask];
  }

  @Override
  public boolean hasEnded(int job) {
    return left[job] < 0;
  }

  @Override
  public long response(int job) {
    return -2 - left[job];
  }

  @Override
  public int misses(int job) {
    long response = response(job);
    return (int) (((deadline[job] - nominal[job] - response) | response) >>> 63);
  }

  @Override
  public long nominal(int job) {
    return nominal[job];
  }
}
