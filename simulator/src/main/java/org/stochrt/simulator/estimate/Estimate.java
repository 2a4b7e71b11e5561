package org.stochrt.simulator.estimate;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.stochrt.api.Task;
import org.stochrt.model.Interval;
import org.stochrt.simulator.statistics.BatchMeans;

/** One task's share of misses in a run, with all that widens its interval. */
final class Estimate {
  /** With fewer independent stretches than this, batch means cannot be relied on. */
  private static final double FEW_STRETCHES = 100;

  private static final double SMALL_DELAY = 0.05;

  final BatchSample sample;
  private final Run run;
  private final LevelLoads levels;
  private final int index;
  private final Task task;
  private final double stretches;
  private final double traceStretches;
  private final double traceTrials;
  private final double unsampled;

  Estimate(Run run, int index) {
    this(run, index, run.unsampled.get().share(index));
  }

  /** Takes the share of the task's jobs that follow values too rare for the run as given. */
  Estimate(Run run, int index, double afterRareValues) {
    this.run = run;
    this.index = index;
    levels = run.setup.levels;
    task = run.setup.tasks.get(index);
    sample = run.sample(index);
    double memory = memory();
    stretches =
        Math.min(
            Math.min(freshStarts(), run.inputs.phasings(index, margin())),
            run.layout.span() / memory);
    traceStretches =
        run.setup.replay.delaying(index).stream()
            .filter(c -> c.measured() || c.ticks() > run.layout.span())
            .mapToDouble(c -> Math.min(c.ticks(), run.layout.span()) / Math.max(c.memory(), memory))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    traceTrials = run.traceTrials(index);
    unsampled = restsOnOnePhase() ? 1 : Math.min(1, afterRareValues + run.inputs.unseen(index));
  }

  /** A backlog that grows without end makes every job late at any phase. */
  boolean restsOnOnePhase() {
    return run.inputs.feelsAKeptPhase(index) && !(run.wasShed(index) && sample.missesAll());
  }

  long jobs() {
    return sample.total(Batch::jobs);
  }

  Interval miss() {
    OptionalDouble starved = levels.starvedMiss(index);
    return starved.isPresent()
        ? Interval.of(starved.getAsDouble(), (double) jobs())
        : interval(sample.each(Batch::misses), sample.each(Batch::jobs));
  }

  /** Returns the interval for any share of the task's jobs, from its counts by batch. */
  Interval interval(long[] hits, long[] jobs) {
    return interval(hits, jobs, 0);
  }

  /**
   * Returns the same for outcomes that each span some ticks, and so stay alike for that much
   * longer.
   */
  Interval interval(long[] hits, long[] jobs, double span) {
    double trials = 1 / (1 / BatchMeans.effectiveTrials(hits, jobs) + 1 / traceTrials);
    double unseen = 1 / (1 / Math.min(stretches, traceStretches) + span / run.layout.span());
    Interval interval =
        Interval.of(BatchMeans.share(hits, jobs), trials)
            .allowingUnseen(unseen)
            .allowingUnknown(unsampled);
    return isStillFilling() ? new Interval(interval.value(), interval.low(), 1) : interval;
  }

  boolean isTooShort() {
    return levels.starvedMiss(index).isEmpty()
        && (isTooShort(stretches, unsampled) || isStillFilling());
  }

  static boolean isTooShort(double stretches, double unsampled) {
    return stretches < FEW_STRETCHES || unsampled > 1 / FEW_STRETCHES;
  }

  /** Returns whether the backlog of an overloaded level was still on its way up. */
  boolean isStillFilling() {
    return levels.needsSaturation(index) && !run.wasSaturated() && !sample.missesAll();
  }

  /** Returns whether the response times of late jobs grow with the length of the run. */
  boolean isGrowing() {
    if (Load.runsOn(task) && mayFallBehind() && sample.missesAll()) {
      return true;
    }
    return Load.runsOn(task)
        && levels.load(index).regime() != Load.Regime.STABLE
        && (run.wasShed(index)
            || sample.missesAll()
            || isStillFilling()
            || (!run.wasShedInLevel(index) && run.queuedFor(index) > 0));
  }

  private boolean mayFallBehind() {
    return levels.mayFallBehind(index);
  }

  /**
   * Returns how often the task starts afresh, at most. One that may fall behind does so only when a
   * job ends before the next is due, or is aborted, and its worst batch sets the rate.
   */
  private double freshStarts() {
    if (!mayFallBehind() || sample.missesAll()) {
      return (double) jobs();
    }
    long due = (long) RunSetup.lead(task);
    long[] caughtUp =
        sample.each(
            batch ->
                batch.finished().upTo(due)
                    - batch.finished().upTo(0)
                    + (Load.runsOn(task) ? 0 : batch.unfinished()));
    long least = Arrays.stream(caughtUp).min().orElseThrow();
    return Math.min((double) jobs(), (double) least * caughtUp.length);
  }

  private double memory() {
    Load load = levels.load(index);
    double memory = levels.memory(index);
    if (load.regime() == Load.Regime.UNDECIDED
        && !sample.missesAll()
        && !run.wasShedInLevel(index)) {
      // The true drift is unknown, and may be near 0: take the time to wander as far as was seen.
      double queued = run.queuedFor(index);
      memory = Math.max(memory, queued == 0 ? 0 : queued * queued / load.demand().variance());
    }
    // Until the first jobs have come through their jitter, the run says nothing.
    return run.layout.warmUp() < RunSetup.lead(task)
        ? Math.max(memory, RunSetup.lead(task))
        : memory;
  }

  /** Returns the further work that could delay a job and leave the estimate much as it is. */
  private double margin() {
    if (sample.total(Batch::misses) == 0) {
      return Math.max(0, task.minDeadline() - run.longestResponse(index)) / 2;
    }
    // Where most batches miss, small effects of phasing show in their variance.
    long[] misses = sample.each(Batch::misses);
    boolean common = 2 * Arrays.stream(misses).filter(count -> count > 0).count() > misses.length;
    return common ? SMALL_DELAY * task.minDeadline() : 0;
  }
}
