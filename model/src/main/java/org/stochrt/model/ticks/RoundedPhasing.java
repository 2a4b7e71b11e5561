package org.stochrt.model.ticks;

import com.google.common.base.Suppliers;
import com.google.common.math.LongMath;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.TaskSetSpec;

/**
 * What ticks do to the distance between releases. Moving a release by less than a tick is nothing
 * beside its period, but a job that it meets may be short, or have little slack.
 */
final class RoundedPhasing {
  /** In ticks. Typed times that are all multiples of this differ by more than a rounding. */
  private static final long LEAST_GRAIN = 10;

  /** Phases that lie closer than this share of a job are as good as all phases. */
  private static final double DENSE = 0.01;

  private final TaskSetSpec set;
  private final List<StatedTask> tasks;
  private final Timebase timebase;

  /** Whether a job's end can release another, or start one that then blocks. */
  private final boolean endsStartJobs;

  // Most sets have no release between ticks, and never ask.
  private final Supplier<Double> shortestJob = Suppliers.memoize(this::findShortestJob);
  private final Supplier<Boolean> cramped = Suppliers.memoize(this::isCramped);

  RoundedPhasing(TaskSetSpec set, List<StatedTask> tasks, Timebase timebase) {
    this.set = set;
    this.tasks = tasks;
    this.timebase = timebase;
    endsStartJobs =
        set.tasks().stream()
            .anyMatch(
                task ->
                    task.trigger().isPresent()
                        || !task.preemptible()
                        || !task.sections().isEmpty());
  }

  private double findShortestJob() {
    return tasks.stream()
        .mapToDouble(this::meanJob)
        .filter(mean -> mean > 0)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private boolean isCramped() {
    return shortestJob.get() < Resolution.MEAN_TICKS && grain() < LEAST_GRAIN;
  }

  private double meanJob(StatedTask task) {
    return task.blame(() -> task.execution.mean(timebase));
  }

  /** Returns the largest number of ticks that divides the typed times and all short jobs. */
  private long grain() {
    LongStream typed =
        Stream.concat(
                tasks.stream().flatMap(task -> task.times().stream()),
                set.chains().stream().flatMap(chain -> chain.deadline().stream()))
            .filter(timebase::holds)
            .mapToLong(time -> (long) timebase.ticks(time));
    LongStream jobs =
        tasks.stream()
            .filter(task -> meanJob(task) < Resolution.MEAN_TICKS)
            .mapToLong(task -> task.blame(() -> task.execution.inTicks(timebase).lattice()));
    return LongStream.concat(typed, jobs).reduce(0, LongMath::gcd);
  }

  /**
   * Returns whether a task keeps in step with another only in ticks, or only as typed. Roundings of
   * its gaps add up, so they change the phasing for good, however small they are.
   */
  boolean changesStep(StatedTask task) {
    return (task.period.fallsBetweenTicks(timebase) || task.period.hasGapOfZero(timebase))
        && keepsFewPhases(task)
        && tasks.stream()
            .anyMatch(
                other ->
                    !other.equals(task) && other.spec.trigger().isEmpty() && keepsFewPhases(other));
  }

  private boolean keepsFewPhases(StatedTask task) {
    long stride = task.blame(() -> task.period.stride(timebase));
    return stride > 1 && stride > DENSE * shortestJob.get();
  }

  /** Returns the times of a task whose rounding is too much for the jobs of the set. */
  Set<TimeKind> coarse(StatedTask task) {
    Set<TimeKind> kinds = EnumSet.noneOf(TimeKind.class);
    // A task alone feels only whether a gap is below a whole number of ticks, and that is kept.
    boolean company = tasks.size() > 1 || !set.chains().isEmpty();
    // Stretched gaps meet no limit in any case, and a tenth of the tick would seldom change that.
    boolean raised = task.period.hasGapOfZero(timebase) && !task.hasStretchedGaps(timebase);
    if (raised || (company && task.period.fallsBetweenTicks(timebase))) {
      kinds.add(TimeKind.PERIOD);
    }
    if (company && task.jitter.filter(delay -> delay.fallsBetweenTicks(timebase)).isPresent()) {
      kinds.add(TimeKind.JITTER);
    }
    if (company && endsStartJobs && task.execution.fallsBetweenTicks(timebase)) {
      kinds.add(TimeKind.EXECUTION);
    }
    return !kinds.isEmpty() && cramped.get() ? kinds : Set.of();
  }
}
