package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Task;
import org.stochrt.simulator.draw.Draws;
import org.stochrt.simulator.draw.Seeds;

/**
 * The jobs of one task. Gaps, execution times and jitter each have a stream of their own, so the
 * k-th job is the same under every policy.
 */
final class TaskStream {
  private static final int MAX_GAPS = 256;

  private final int task;
  private final OptionalLong deadline;
  private final Draws gapDraws;
  private final Draws executions;
  private final @Nullable Draws delays;
  private final long[] gaps;

  /** Jobs past their nominal release that jitter holds back for a later window. */
  private final Arrivals delayed = new Arrivals();

  private int nextGap;
  private long nextNominal;
  private long drawn;

  TaskStream(Workload workload, int task, long seed, long firstRelease) {
    this.task = task;
    Task stated = workload.taskSet().tasks().get(task);
    Workload.Samplers samplers = workload.samplers.get(task);
    deadline = stated.deadline();
    gapDraws = samplers.gap().open(Seeds.child(seed, 0));
    executions = samplers.execution().open(Seeds.child(seed, 1));
    delays = samplers.jitter().map(jitter -> jitter.open(Seeds.child(seed, 2))).orElse(null);
    gaps = new long[(int) Math.min(MAX_GAPS, 16 + workload.window / stated.period().mean())];
    nextGap = gaps.length;
    nextNominal = firstRelease;
  }

  /** Returns a time before which the task releases no further job. */
  long earliestRelease() {
    long earliest = nextNominal;
    for (int job = 0; job < delayed.count; job++) {
      earliest = Math.min(earliest, delayed.release[job]);
    }
    return earliest;
  }

  /** Appends the jobs released before {@code end}. */
  void release(long end, Arrivals out) {
    if (delays != null) {
      releaseWithJitter(end, out, delays);
    } else if (nextNominal < end) {
      int from = out.count;
      drawJobs(end, out);
      System.arraycopy(out.nominal, from, out.release, from, out.count - from);
    }
  }

  private void drawJobs(long end, Arrivals out) {
    int from = out.count;
    while (nextNominal < end) {
      if (nextGap == gaps.length) {
        gapDraws.fill(gaps, 0, gaps.length);
        nextGap = 0;
      }
      out.reserve(gaps.length);
      takeGaps(end, out);
    }
    Arrays.fill(out.task, from, out.count, task);
    executions.fill(out.execution, from, out.count);
  }

  private void takeGaps(long end, Arrivals out) {
    long[] nominals = out.nominal;
    long[] deadlines = out.deadline;
    long fixed = deadline.orElse(0);
    long untilNext = deadline.isPresent() ? 0 : -1;
    long nominal = nextNominal;
    int job = out.count;
    int next = nextGap;
    for (; next < gaps.length && nominal < end; next++) {
      long gap = gaps[next];
      nominals[job] = nominal;
      deadlines[job++] = nominal + fixed + (gap & untilNext);
      nominal += gap;
    }
    nextNominal = nominal;
    nextGap = next;
    out.count = job;
  }

  private void releaseWithJitter(long end, Arrivals out, Draws jitter) {
    int from = out.count;
    for (int job = 0; job < delayed.count; job++) {
      out.append(delayed, job);
    }
    int fresh = out.count;
    drawJobs(end, out);
    int to = out.count;
    jitter.fill(out.release, fresh, to);
    for (int job = fresh; job < to; job++) {
      out.release[job] += out.nominal[job];
      out.number[job] = drawn++;
    }
    delayed.count = 0;
    out.count = from;
    for (int job = from; job < to; job++) {
      (out.release[job] < end ? out : delayed).append(out, job);
    }
  }

  void turnBack(long ticks) {
    nextNominal -= ticks;
    delayed.turnBack(ticks);
  }
}
