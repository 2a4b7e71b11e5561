package org.stochrt.simulator.rare;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.model.Level;

/**
 * Bounds the chance that a job misses in a busy period which began long before it, under any
 * phasing. That sets how far back a sample must start.
 */
final class Lookback {
  private static final int BISECTIONS = 28;

  /** Beyond this exponent a transform is 0 by underflow, which proves nothing. */
  private static final double UNDERFLOW = 700;

  /**
   * Under one tilt, the chance for a start further back than x ticks is below exp(log − decay x).
   */
  private record Tail(double log, double decay) {}

  private final List<Tail> tails = new ArrayList<>();

  /** Returns one for each set of tasks that must have been idle, for the start to be forgotten. */
  static List<Lookback> of(InterferingJobs interference) {
    Task tagged = interference.task;
    return interference
        .carriers
        .map(
            path ->
                path.segments.stream()
                    .map(
                        segment ->
                            new Lookback(
                                interference,
                                segment.pool().stream().boxed().toList(),
                                -tagged.period().min()))
                    .toList())
        .orElseGet(
            () ->
                List.of(
                    new Lookback(
                        interference,
                        IntStream.range(0, interference.tasks.size()).boxed().toList(),
                        (double) tagged.minDeadline())));
  }

  /**
   * Takes the places of some tasks, and how long after the tagged release they must still be busy.
   */
  private Lookback(InterferingJobs interference, List<Integer> places, double until) {
    List<Task> tasks = places.stream().map(interference.tasks::get).toList();
    List<TiltedWork> works = places.stream().map(interference.works::get).toList();
    // Going back, the tilted demand of periodic tasks is a martingale, so by Ville's inequality all
    // starts together count as one.
    boolean periodic = tasks.stream().allMatch(task -> task.period().isConstant());
    List<TiltableTime> gaps = tasks.stream().map(task -> TiltableTime.of(task.period())).toList();
    double longest = tasks.stream().mapToDouble(task -> task.period().mean()).max().orElseThrow();
    double slack = Math.max(1e-6, Math.abs(1 - Level.utilization(tasks)));
    for (int index : TiltedWork.tilts(tasks, TiltedWork.flattest(longest / slack))) {
      if (index % (TiltedWork.PER_OCTAVE / 3) != 0) {
        continue;
      }
      double theta = TiltedWork.theta(index);
      double decay = theta;
      double log = 0;
      for (int i = 0; i < tasks.size(); i++) {
        TiltedWork.Tilt tilt = works.get(i).tilt(index);
        Task task = tasks.get(i);
        decay -= rate(task.period(), gaps.get(i), tilt.growth);
        double jitter = task.jitter().map(TiltableTime::limit).orElse(0L);
        double late =
            interference.earliestDeadlineFirst && periodic ? (double) task.minDeadline() : 0;
        log +=
            tilt.spread
                + tilt.growth
                    * Math.max(
                        0,
                        (task.period().isConstant() ? 1 : 2)
                            + (jitter - late) / task.period().min());
      }
      if (decay > 0) {
        tails.add(
            new Tail(
                log - theta - decay * until - (periodic ? 0 : Math.log(-Math.expm1(-decay))),
                decay));
      }
    }
  }

  /**
   * Returns the g with E exp(growth − g T) ≤ 1, so that a task's generating function grows as exp(g
   * x).
   */
  private static double rate(Distribution period, TiltableTime gap, double growth) {
    double low = Math.max(0, growth) / period.mean();
    double high = Math.max(0, growth) / period.min();
    for (int i = 0; i < BISECTIONS && high > low; i++) {
      double middle = Math.sqrt(low * high);
      boolean enough = Math.log(gap.transform(middle)) + growth <= 0 && growth < UNDERFLOW;
      low = enough ? low : middle;
      high = enough ? middle : high;
    }
    return high;
  }

  /** Returns whether the backlog drains. */
  boolean isFinite() {
    return !tails.isEmpty();
  }

  /**
   * Returns no less than the chance of a miss in a busy period that began over so many ticks before
   * the job.
   */
  double beyond(double ticks) {
    return Math.exp(
        Math.min(
            0, tails.stream().mapToDouble(tail -> tail.log - tail.decay * ticks).min().orElse(0)));
  }

  /** Returns how far back to start, for the rest to have at most this chance. */
  double ticksFor(double chance) {
    return Math.max(
        0,
        tails.stream()
            .mapToDouble(tail -> (tail.log - Math.log(chance)) / tail.decay)
            .min()
            .orElseThrow());
  }
}
