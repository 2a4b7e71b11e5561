package org.stochrt.simulator.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.model.Level;
import org.stochrt.model.PolicyFault;
import org.stochrt.model.rules.Platform;
import org.stochrt.simulator.SimulatorCost;
import org.stochrt.simulator.draw.Sampler;

/** A task set made ready to run. Threads share it. Tasks are known by their place in the list. */
public final class Workload {

  /** Longer than any job can be pending, and short enough to be added to a deadline. */
  static final long FOREVER = 1L << 62;

  private static final int TABLE_POINTS = 1 << 21;

  /**
   * A window has many jobs of each task, unless so many would no longer fit the processor's cache.
   */
  private static final double WINDOW_JOBS_PER_TASK = 150;

  private static final double CACHED_JOBS = 4500;
  private static final double FEWEST_JOBS_PER_TASK = 16;
  private static final double LONGEST_WINDOW = 0x1p56;

  record Samplers(Sampler gap, JobSampler job, Optional<Sampler> jitter) {}

  final List<Samplers> samplers = new ArrayList<>();
  final Task[] tasks;

  /** Each task's level, counted from 0 at the top. It is 0 unless ranks are fixed per task. */
  final int[] levels;

  /** How long after its deadline a job of each task is aborted: 0, or {@link #FOREVER}. */
  final long[] abortDelay;

  final boolean[] preemptible;
  final boolean hasJitter;
  final long window;

  /** The work of drawing one job and running it on one core. */
  final double jobWork;

  final Scope scope;
  final Platform platform;
  private final double windowJobs;
  private final Ranking.@Nullable PerJob perJob;

  /**
   * Prepares a task set.
   *
   * @param replay whether traces are cycled in their order
   * @param jobs about how many jobs will be run
   */
  public Workload(Scope scope, boolean replay, double jobs) {
    this.scope = scope;
    platform = scope.platform();
    List<Task> tasks = platform.tasks();
    levels =
        platform.ranking() instanceof Ranking.PerTask ranking && platform.isPlain()
            ? levels(ranking, tasks)
            : new int[tasks.size()];
    this.tasks = tasks.toArray(Task[]::new);
    abortDelay = new long[tasks.size()];
    preemptible = new boolean[tasks.size()];
    int points = Math.max(256, TABLE_POINTS / tasks.size());
    double rate = Level.rate(tasks);
    double work = SimulatorCost.JOB.once();
    for (int i = 0; i < tasks.size(); i++) {
      Task task = tasks.get(i);
      abortDelay[i] = task.onMiss() == OnMiss.ABORT ? 0 : FOREVER;
      preemptible[i] = task.preemptible();
      double share = 1 / task.period().mean() / rate;
      Function<Distribution, Sampler> prepare = d -> Sampler.of(d, replay, jobs * share, points);
      var own =
          new Samplers(
              prepare.apply(task.period()),
              new JobSampler(platform, i, replay, prepare),
              task.jitter().map(prepare));
      samplers.add(own);
      work += share * (own.gap.work() + own.job.work());
      work +=
          share * own.jitter.map(delay -> delay.work() + SimulatorCost.JITTER.once()).orElse(0.0);
    }
    jobWork = work + SimulatorCost.TRACKED_JOB.times(scope.tracked().size());
    hasJitter = tasks.stream().anyMatch(task -> task.jitter().isPresent());
    perJob = platform.ranking() instanceof Ranking.PerJob ranking ? ranking : null;
    windowJobs =
        Math.max(
            FEWEST_JOBS_PER_TASK * tasks.size(),
            Math.min(CACHED_JOBS, WINDOW_JOBS_PER_TASK * Math.max(4, tasks.size())));
    window = (long) Math.max(1, Math.min(LONGEST_WINDOW, windowJobs / burstRate(tasks)));
  }

  /** Returns the tasks on their processors. */
  public Platform platform() {
    return platform;
  }

  /** Returns each task's stated first release. */
  public long[] offsets() {
    return Arrays.stream(tasks).mapToLong(Task::offset).toArray();
  }

  /** Returns the rank of a job under a ranking that never changes it. */
  long fixedRank(Jobs jobs, int job) {
    int task = jobs.task[job];
    return perJob == null
        ? levels[task]
        : perJob.rank(tasks[task], jobs.release[job], jobs.deadline[job]);
  }

  /**
   * Returns the length of a window. It grows with the pending jobs, so that copying them is cheap.
   */
  long window(int pending) {
    return (long) Math.min(LONGEST_WINDOW, window * Math.max(1, pending / windowJobs / 2));
  }

  /** Returns about how many jobs a window of some length has. */
  int usualJobs(long ticks) {
    return (int) (windowJobs * Math.min(1, (double) ticks / window));
  }

  /** Returns each task's level, counted from 0 at the top. */
  public static int[] levels(Ranking.PerTask ranking, List<Task> tasks) {
    // Adding zero turns -0.0, which would sort apart from 0.0, into 0.0.
    double[] ranks = tasks.stream().mapToDouble(t -> ranking.rank(t) + 0.0).toArray();
    if (Arrays.stream(ranks).anyMatch(Double::isNaN)) {
      throw new PolicyFault("it gave a rank of NaN");
    }
    double[] distinct = Arrays.stream(ranks).sorted().distinct().toArray();
    return Arrays.stream(ranks).mapToInt(rank -> Arrays.binarySearch(distinct, rank)).toArray();
  }

  /** Returns the jobs in a tick, leaving out rare, very long gaps that would hide the bursts. */
  private static double burstRate(List<Task> tasks) {
    double rate = 0;
    for (Task task : tasks) {
      Distribution gap = task.period();
      boolean bursty = gap.variance() > 100 * gap.mean() * gap.mean();
      rate += 1 / (bursty ? Math.min(gap.mean(), (double) gap.upperQuantile(0.01)) : gap.mean());
    }
    return rate;
  }
}
