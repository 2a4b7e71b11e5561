package org.stochrt.simulator.estimate;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Distribution;
import org.stochrt.api.Feature;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.model.Level;
import org.stochrt.model.rules.Machine;
import org.stochrt.simulator.draw.Seeds;
import org.stochrt.simulator.schedule.ObjectiveTracker;
import org.stochrt.simulator.schedule.Schedule;
import org.stochrt.simulator.schedule.Scope;
import org.stochrt.simulator.schedule.Workload;

/**
 * What all runs for one request share. Policies that are compared get the same layout, and so the
 * same draws.
 */
final class RunSetup {
  /** The late jobs kept in an overloaded set at first. A dynamic policy ranks each, each time. */
  private static final int CAPACITY = 2048;

  private static final int DYNAMIC_CAPACITY = 256;
  private static final int CAPACITY_PER_TASK = 8;

  /** An overloaded set is given replications as if it settled after this many jobs. */
  private static final double OVERLOAD_SETTLING_JOBS = 1e6;

  final Request request;
  final Scope scope;
  final List<Task> tasks;
  final boolean replayed;
  final double rate;
  final Workload workload;
  final LevelLoads levels;
  final Phases phases;
  final Replay replay;
  final int replications;

  /** The tasks whose estimates may be asked for, by any of those cores. */
  final List<Task> asked;

  /** All that sets its runs apart from others of the same analysis. */
  private final List<Object> key;

  /** The ticks until jitter and random gaps have reached their long-run pattern. */
  private final double lead;

  /** The ticks that a replication needs to have seen the burst in which it starts. */
  private final double replayLead;

  /**
   * The ticks that the levels need to forget the empty start, under each policy that is compared.
   */
  private final double levelSettling;

  /** Whether a server keeps the phase of its first job, so that only the stated start is true. */
  private final boolean keepsItsStart;

  /** The number of cores that share its runs. */
  final int cores;

  RunSetup(Request request, boolean replayed, double jobs, int cores) {
    this.cores = cores;
    this.request = request;
    this.replayed = replayed;
    scope = Scope.of(request.taskSet(), request.tasks());
    tasks = scope.tasks();
    asked = cores > 1 ? scope.joined() : request.tasks();
    key = List.of(tasks, scope.tracked(), replayed, jobs, request.seed(), request.purpose());
    rate = Level.rate(tasks);

    workload = new Workload(scope, replayed, jobs);
    levels = new LevelLoads(workload, request.taskSet(), replayed);
    phases = new Phases(workload.platform());
    replay = new Replay(tasks, levels, replayed);
    lead = tasks.stream().mapToDouble(RunSetup::lead).max().orElse(0);

    List<LevelLoads> compared =
        Stream.concat(
                Stream.of(levels),
                RunLength.compared(request)
                    .skip(1)
                    .map(
                        other ->
                            new LevelLoads(
                                new Workload(Scope.of(other.taskSet(), other.tasks()), replayed, 0),
                                other.taskSet(),
                                replayed)))
            .toList();
    levelSettling = compared.stream().mapToDouble(LevelLoads::settling).max().orElseThrow();
    double settling =
        compared.stream()
            .mapToDouble(
                loads ->
                    Math.max(
                        LevelLoads.settling(loads.wholeMemory()) + lead,
                        loads.mayGrow() ? OVERLOAD_SETTLING_JOBS / rate : 0))
            .max()
            .orElseThrow();
    double surge = replayed ? replaySettling(jobs / rate) : 0;
    keepsItsStart = tasks.stream().anyMatch(task -> Load.busyServer(task).isPresent());
    replications = keepsItsStart ? 1 : RunLayout.replications(jobs / rate, settling + surge);
    replayLead = replications > 1 ? surge : 0;
  }

  /**
   * Returns the ticks after which a replay that starts empty at any instant has joined the one long
   * schedule. That is never if a trace's place at the instant is unknown.
   */
  private double replaySettling(double span) {
    boolean positioned =
        tasks.stream()
            .allMatch(
                task -> ReplayPosition.exists(task) || Replay.measured(task).findAny().isEmpty());
    double aftermath =
        IntStream.range(0, tasks.size()).mapToDouble(levels::aftermath).max().orElse(0);
    return positioned && span < 0x1p61 && levels.isStable() && Double.isFinite(aftermath)
        ? Replay.surge(tasks) * aftermath
        : Double.POSITIVE_INFINITY;
  }

  /** Computes a part of a run, unless another of its cores has. */
  <T> T shared(Object run, Class<T> type, Supplier<T> part) {
    return cores > 1 ? request.memoized(List.of(key, run), type, part) : part.get();
  }

  /** Returns the ticks that a task needs to reach its long-run pattern of releases. */
  static double lead(Task task) {
    Distribution gap = task.period();
    return gap.mean()
        + 10 * gap.variance() / gap.mean()
        + task.jitter().map(delay -> delay.upperQuantile(Load.RARE)).orElse(0L);
  }

  double settling() {
    return levelSettling + lead + replayLead;
  }

  /** Returns the ticks that one window of a burst, or one latency of a chain, can span. */
  double span(Scope.Tracked tracked) {
    return tracked.objective() instanceof Burst burst
        ? burst.within() * tracked.task().period().mean()
        : (double) ObjectiveTracker.horizon((Chain) tracked.objective(), tasks);
  }

  private double longestObjective() {
    return scope.tracked().stream().mapToDouble(this::span).max().orElse(0);
  }

  /**
   * Returns whether a run meets phases that only a fresh start can change, and that nothing else
   * allows for.
   */
  boolean isScattered(double span) {
    return workload.platform().has(Feature.CLOCKS)
        || (workload.platform().has(Feature.WINDOWS)
            && phases.hyperPeriod(replay.lengths()) > span);
  }

  RunLayout layout(double jobs) {
    double span = jobs / rate;
    double cycle = phases.hyperPeriod(replay.lengths());
    boolean scattered = isScattered(span);
    if (scattered && levels.isRestartable() && !keepsItsStart) {
      return RunLayout.scattered(span, settling() + longestObjective());
    }
    if (cycle > span && !scattered) {
      // Failing that, the longest trace that fits is replayed a whole number of times.
      cycle = replay.lengths().asDoubleStream().filter(c -> c <= span).max().orElse(cycle);
    }
    double offset = tasks.stream().mapToLong(Task::offset).max().orElse(0);
    // A long offset is not waited for, and only sets the phasing.
    double waited = offset <= span / replications / 20 ? offset : 0;
    return RunLayout.of(replications, span, settling() + longestObjective() + waited, cycle);
  }

  /** Returns where one replication starts. Those of a replay share out one long schedule. */
  Schedule.Start start(RunLayout layout, int replication, long restart) {
    long[] samples = new long[tasks.size()];
    if (isScattered(layout.span())) {
      double before = layout.before(layout.firstBatch(replication)) + restart * layout.length();
      Arrays.setAll(
          samples, task -> replayed ? (long) (before / tasks.get(task).period().mean()) : 0);
      return new Schedule.Start(
          phases.anywhere(Seeds.child(request.seed(), -1L - replication), restart), samples);
    }
    long[] releases = firstReleases(layout, replication);
    if (replayed && replication > 0) {
      long[] origins = firstReleases(layout, 0);
      long instant = (long) layout.before(layout.firstBatch(replication));
      for (int i = 0; i < samples.length; i++) {
        if (ReplayPosition.exists(tasks.get(i))) {
          ReplayPosition position = ReplayPosition.of(tasks.get(i), instant - origins[i]);
          releases[i] = position.ahead();
          samples[i] = position.jobs();
        }
      }
    }
    return new Schedule.Start(releases, samples);
  }

  long[] firstReleases(RunLayout layout, int replication) {
    long seed = Seeds.child(request.seed(), -1L - replication);
    double longestOffset = Math.max(0, layout.warmUp() - settling());
    return (layout.tiled() || replayed || keepsItsStart) && !isScattered(layout.span())
        ? phases.after(
            new BigDecimal(layout.before(layout.firstBatch(replication))).toBigInteger(),
            longestOffset,
            !keepsItsStart && (!replayed || replication > 0),
            seed)
        : phases.anywhere(seed, 0);
  }

  /** Returns the most late jobs to keep pending, at the first attempt or a second, enlarged one. */
  int capacity(boolean enlarged) {
    boolean dynamic = workload.platform().reranks();
    int most = Machine.MAX_PENDING * 3 / 4;
    if (levels.isStable() || (enlarged && !dynamic)) {
      return most;
    }
    int first = (dynamic ? DYNAMIC_CAPACITY : CAPACITY) + CAPACITY_PER_TASK * tasks.size();
    return Math.min(most, enlarged ? 16 * first : first);
  }
}
