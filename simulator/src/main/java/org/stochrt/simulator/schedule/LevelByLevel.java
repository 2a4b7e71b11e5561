package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;

/**
 * The fastest loop, for preemptive fixed priorities on one core. No task feels a lower one, so each
 * in turn takes what it needs of the idle stretches that those above have left. That needs no queue
 * and no sorting.
 */
final class LevelByLevel extends Loop {
  /** Each level copies the stretches that it leaves, so with more tasks a queue is faster. */
  private static final int MAX_TASKS = 48;

  private final int[] byLevel;

  /** The start and end of each idle stretch. An empty one at the window's end closes the list. */
  private long[] idle = new long[0];

  private long[] stillIdle = new long[0];

  LevelByLevel(Workload workload) {
    super(workload, false);
    byLevel = new int[workload.levels.length];
    for (int task = 0; task < byLevel.length; task++) {
      byLevel[workload.levels[task]] = task;
    }
  }

  static boolean suits(Workload workload) {
    int tasks = workload.tasks.length;
    return tasks <= MAX_TASKS
        && workload.platform.ranking() instanceof Ranking.PerTask
        && Arrays.stream(workload.levels).anyMatch(level -> level == tasks - 1)
        && Arrays.stream(workload.tasks).allMatch(Task::preemptible)
        && !workload.hasJitter;
  }

  @Override
  void run(long first, long end) {
    if (idle.length < 2 * jobs.count + 6) {
      idle = new long[2 * jobs.task.length + 6];
      stillIdle = new long[idle.length];
    }
    idle[0] = now;
    idle[1] = end;
    idle[2] = end;
    idle[3] = end;
    int size = 4;
    for (int task : byLevel) {
      if (jobs.starts[task] < jobs.starts[task + 1]) {
        size = serve(task, size);
        long[] spare = idle;
        idle = stillIdle;
        stillIdle = spare;
      }
    }
    now = end;
  }

  /** Runs a task's jobs in the idle stretches, and returns the size of the list of those left. */
  private int serve(int task, int size) {
    long[] in = idle;
    long[] out = stillIdle;
    long[] releases = jobs.release;
    long[] deadlines = jobs.deadline;
    long[] lefts = jobs.left;
    long abortDelay = workload.abortDelay[task];
    long from = in[0];
    long to = in[1];
    int read = 2;
    int written = 0;
    int last = jobs.starts[task + 1];
    jobs.endedUpTo[task] = last;
    for (int job = jobs.starts[task]; job < last; job++) {
      long left = lefts[job];
      if (left == 0) {
        lefts[job] = Jobs.endedAfter(0);
        continue;
      }
      long release = releases[job];
      if (to <= release) {
        written = keep(out, written, from, to);
        for (to = in[read + 1]; to <= release; to = in[read + 1]) {
          out[written] = in[read];
          out[written + 1] = to;
          written += 2;
          read += 2;
        }
        from = in[read];
        read += 2;
      }
      written = keep(out, written, from, release);
      from = later(from, release);
      long expiry = deadlines[job] + abortDelay;
      long done = from + left;
      while (outlasts(done, expiry, to) && read < size) {
        from = in[read];
        done += from - to;
        to = in[read + 1];
        read += 2;
      }
      if (read == size && outlasts(done, expiry, to)) {
        lefts[job] = done - to;
        jobs.endedUpTo[task] = Math.min(job, jobs.endedUpTo[task]);
        from = to;
      } else {
        lefts[job] = outcome(release, done, expiry);
        from = later(from, earlier(done, expiry));
      }
    }
    out[written] = from;
    out[written + 1] = to;
    System.arraycopy(in, read, out, written + 2, size - read);
    return written + 2 + size - read;
  }

  /** Appends a stretch unless it is empty, and returns the new size of the list. */
  private static int keep(long[] list, int size, long from, long to) {
    list[size] = from;
    list[size + 1] = to;
    return size + 2 * (int) ((from - to) >>> 63);
  }

  @Override
  void renumber(int[] moved) {
    // The order of the jobs is all the queue there is.
  }

  @Override
  void removeIf(IntPredicate test) {
    for (int task : byLevel) {
      for (int job = jobs.starts[task]; job < jobs.starts[task + 1]; job++) {
        var unused = !jobs.hasEnded(job) && test.test(job);
      }
    }
  }
}
