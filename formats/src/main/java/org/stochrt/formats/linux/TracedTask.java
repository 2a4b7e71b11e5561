package org.stochrt.formats.linux;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stochrt.api.Trace;

/** A thread as a task: its jobs, and their times in microseconds. */
final class TracedTask {
  /** A share of the load that hardly delays the others. */
  static final double SLIGHT = 0.01;

  private static final double MICROSECOND = 1000;

  final String name;
  final TracedThread thread;
  final TracedJobs jobs;

  /** The period in nanoseconds, unless the wake-ups lie on no grid. */
  final Optional<BigDecimal> period;

  /** The time that its jobs spent on each CPU. */
  final Map<Integer, Long> cpus;

  private final Rivals rivals;

  TracedTask(
      String name,
      TracedThread thread,
      TracedJobs jobs,
      Optional<BigDecimal> period,
      Rivals rivals) {
    this.name = name;
    this.thread = thread;
    this.jobs = jobs;
    this.period = period;
    this.rivals = rivals;
    cpus = thread.timeline.cpus(jobs.runs.get(0).begin(0) + 1, jobs.lastFinish() + 1);
    if (cpus.isEmpty()) {
      cpus.put(thread.timeline.cpuAt(jobs.lastFinish()), 0L);
    }
  }

  /** Off a grid, a run's last job has no next release, and is left out so that all traces align. */
  private Trace trace(JobRun.JobTime time) {
    List<Trace> runs = new ArrayList<>();
    for (JobRun run : jobs.runs) {
      double[] samples = new double[run.size() - (period.isPresent() ? 0 : 1)];
      Arrays.setAll(samples, job -> time.of(run, job) / MICROSECOND);
      runs.add(Trace.of(samples));
    }
    return Trace.ofRuns(runs);
  }

  Trace executions() {
    return trace((run, job) -> jobs.work(run.begin(job), run.finish(job)));
  }

  Trace responses() {
    return trace((run, job) -> run.finish(job) - run.release(job));
  }

  /** Returns the times between the releases of a thread with no period. */
  Trace gaps() {
    return trace((run, job) -> run.release(job + 1) - run.release(job));
  }

  /** Returns how long each job waited for its start, less what the other tasks explain. */
  Trace delays() {
    boolean reserved = thread.priority() == TracedThread.DEADLINE;
    return trace(
        (run, job) -> {
          long from = Math.max(run.release(job), run.begin(job));
          long start = run.start(job);
          // A server whose budget is spent makes its thread wait, and the model does so too.
          long to = reserved ? Math.min(start, thread.timeline.lastWake(from, start)) : start;
          return to <= from
              ? 0
              : Math.max(0, to - from - rivals.ranOn(thread.timeline.cpuAt(start), from, to));
        });
  }

  int mainCpu() {
    return Collections.max(cpus.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  long load() {
    return cpus.values().stream().mapToLong(time -> time).sum();
  }
}
