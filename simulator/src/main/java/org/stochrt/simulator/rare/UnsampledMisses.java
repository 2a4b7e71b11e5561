package org.stochrt.simulator.rare;

import java.util.List;
import java.util.stream.DoubleStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.TaskTimes;

/** Bounds on the misses that no sample can show, which go into the upper end. */
record UnsampledMisses(Screening screening) {
  /**
   * What no draw has shown has, with 99% confidence, a chance of at most this over their number.
   */
  static final double NONE_SEEN = 5.3;

  /** Returns no less than the share of jobs that feel a time beyond the cut of an unbounded one. */
  double cutOff() {
    List<Task> tasks = screening.interference.workload.platform().tasks();
    double slack = Math.max(1e-6, Math.abs(1 - Level.utilization(tasks)));
    double sum = 0;
    for (Task other : tasks) {
      for (Distribution time :
          TaskTimes.of(other).filter(time -> Double.isInfinite(time.max())).toList()) {
        sum +=
            TiltableTime.CUT
                * (1
                    + (screening.interference.task.minDeadline()
                            + 2.0 * TiltableTime.limit(time) / slack)
                        / other.period().mean());
      }
    }
    return sum;
  }

  /**
   * Phases, gaps and delays are drawn and not tilted. Those that were never drawn count at the
   * largest chance of a miss that any can have.
   */
  double arrivals() {
    return Math.min(NONE_SEEN / screening.caps.length * screening.worst, allMisses());
  }

  /**
   * Returns a Chernoff bound on all misses. The busy period of one begins by the job's real
   * release, so each bound on its delay gives one, with the chance of a longer delay added.
   */
  private double allMisses() {
    return screening.interference.chain.isPresent()
        ? 1
        : longerThanItsDeadline(screening.interference.task.minDeadline());
  }

  /**
   * Returns the least chance that a triggered task's job comes, since no source before it is
   * aborted.
   */
  double released() {
    return Math.max(
        0,
        1
            - InterferingJobs.lineage(screening.interference.set, screening.interference.target)
                .stream()
                .skip(1)
                .filter(source -> screening.interference.chain.isEmpty())
                .mapToDouble(
                    source ->
                        source.onMiss() == OnMiss.ABORT
                                || TaskTimes.named(source, Step.Kind.JOIN).findAny().isPresent()
                            ? longerThanItsDeadline(shortestAbort())
                            : 0)
                .sum());
  }

  private long shortestAbort() {
    return screening
        .interference
        .members
        .get(screening.interference.tasks.indexOf(screening.interference.task))
        .stream()
        .map(member -> screening.interference.workload.platform().tasks().get(member.task()))
        .filter(task -> task.onMiss() == OnMiss.ABORT)
        .mapToLong(Task::minDeadline)
        .min()
        .orElse(Timebase.MAX_TICKS);
  }

  private double longerThanItsDeadline(long deadline) {
    Task task = screening.interference.task;
    Distribution delay = task.jitter().orElse(Discrete.of(0));
    // A sequential job also waits for the delays of those before it.
    double jobs = task.isSequential() ? 1 + TiltableTime.limit(delay) / task.period().min() : 1;
    return DoubleStream.iterate(0.1, rare -> rare > TiltableTime.CUT / 2, rare -> rare / 10)
        .mapToLong(delay::upperQuantile)
        .filter(ticks -> ticks < deadline)
        .mapToDouble(
            ticks ->
                jobs * delay.survival((double) ticks)
                    + screening.beyond(-1.0 - ticks + deadline - task.minDeadline()))
        .min()
        .orElse(1);
  }
}
