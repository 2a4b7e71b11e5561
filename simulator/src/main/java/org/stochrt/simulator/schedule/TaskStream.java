package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Distribution;
import org.stochrt.simulator.draw.Draws;
import org.stochrt.simulator.draw.Seeds;

/**
 * The jobs of one task. Gaps, execution times and jitter each have a stream of their own, so the
 * k-th job is the same under every policy.
 */
final class TaskStream {
  private static final int MAX_GAPS = 512;

  private final int task;

  /** The period, or 0 if it is random. */
  private final long period;

  private final OptionalLong deadline;
  private final Draws gapDraws;
  private final @Nullable Draws executions;

  /**
   * The times of its jobs if it has steps or is triggered, which the machine asks for one by one.
   */
  final JobSampler.@Nullable Stream steps;

  private final @Nullable Draws delays;
  private final long[] gaps;
  private int nextGap;
  private long nextNominal;
  private long drawn;

  private final boolean sequential;
  private final boolean triggered;
  private final long abortDelay;

  /**
   * In a sequential task, no job is released before those ahead of it have been, or are aborted.
   */
  private long earliest;

  TaskStream(Workload workload, int task, long seed, long firstRelease, long replayed) {
    this.task = task;
    Distribution gap = workload.tasks[task].period();
    Workload.Samplers samplers = workload.samplers.get(task);
    period = gap.isConstant() ? (long) gap.min() : 0;
    deadline = workload.tasks[task].deadline();
    gapDraws = samplers.gap().open(Seeds.child(seed, 0), replayed);
    boolean whole =
        workload.tasks[task].trigger().isEmpty() && workload.tasks[task].steps().isEmpty();
    executions = whole ? samplers.job().execution().open(Seeds.child(seed, 1), replayed) : null;
    steps = whole ? null : samplers.job().new Stream(Seeds.child(seed, 1), replayed);
    delays =
        samplers.jitter().map(jitter -> jitter.open(Seeds.child(seed, 2), replayed)).orElse(null);
    gaps = new long[period > 0 ? 0 : (int) Math.min(MAX_GAPS, 16 + workload.window / gap.mean())];
    nextGap = gaps.length;
    sequential = workload.tasks[task].isSequential();
    triggered = workload.tasks[task].trigger().isPresent();
    abortDelay = workload.abortDelay[task];
    nextNominal = triggered ? Workload.FOREVER : firstRelease;
  }

  long nextNominal() {
    return nextNominal;
  }

  /** Appends the jobs whose nominal release comes before {@code end}. */
  void release(long end, Jobs out) {
    if (nextNominal >= end) {
      return;
    }
    int from = out.count;
    if (period > 0) {
      takePeriods(end, out);
    }
    while (nextNominal < end) {
      takeGaps(end, out);
    }
    draw(out, from);
  }

  private void draw(Jobs out, int from) {
    int to = out.count;
    Arrays.fill(out.task, from, to, task);
    Arrays.fill(out.doubted, from, to, false);
    if (executions != null) {
      executions.fill(out.left, from, to);
    } else {
      Arrays.fill(out.left, from, to, 1);
    }
    delay(out, from, to);
    for (int job = from; out.withHistory && job < to; job++) {
      out.number[job] = drawn++;
    }
  }

  private void takePeriods(long end, Jobs out) {
    int count = (int) ((end - nextNominal - 1) / period) + 1;
    out.reserve(count);
    long[] nominals = out.nominal;
    long[] deadlines = out.deadline;
    long relative = deadline.orElseThrow();
    long nominal = nextNominal;
    int to = out.count + count;
    for (int job = out.count; job < to; job++) {
      nominals[job] = nominal;
      deadlines[job] = nominal + relative;
      nominal += period;
    }
    nextNominal = nominal;
    out.count = to;
  }

  private void takeGaps(long end, Jobs out) {
    if (nextGap == gaps.length) {
      gapDraws.fill(gaps, 0, gaps.length);
      nextGap = 0;
    }
    out.reserve(gaps.length);
    long[] nominals = out.nominal;
    long[] deadlines = out.deadline;
    boolean fixed = deadline.isPresent();
    long relative = deadline.orElse(0);
    long nominal = nextNominal;
    int shift = out.count - nextGap;
    int next = nextGap;
    for (; next < gaps.length && nominal < end; next++) {
      long following = nominal + gaps[next];
      nominals[next + shift] = nominal;
      deadlines[next + shift] = fixed ? nominal + relative : following;
      nominal = following;
    }
    nextNominal = nominal;
    nextGap = next;
    out.count = next + shift;
  }

  private void delay(Jobs out, int from, int to) {
    if (delays != null) {
      delays.fill(out.release, from, to);
      for (int job = from; job < to; job++) {
        out.release[job] += out.nominal[job];
      }
      for (int job = from; sequential && job < to; job++) {
        if (out.left[job] > 0) {
          out.release[job] = Math.max(earliest, out.release[job]);
          earliest = Math.max(earliest, Math.min(out.release[job], out.deadline[job] + abortDelay));
        }
      }
    } else if (out.release != out.nominal) {
      System.arraycopy(out.nominal, from, out.release, from, to - from);
    }
  }

  void turnBack(long ticks) {
    nextNominal -= triggered ? 0 : ticks;
    earliest = Math.max(0, earliest - ticks);
  }
}
