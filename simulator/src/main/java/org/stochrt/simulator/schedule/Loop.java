package org.stochrt.simulator.schedule;

import java.util.function.IntPredicate;
import org.stochrt.api.Feature;
import org.stochrt.api.Ranking;
import org.stochrt.model.Work;
import org.stochrt.model.policy.RoundRobin;

/** Runs the jobs of one window of time, and notes in {@link Jobs} how each ends. */
abstract class Loop {
  static final long NEVER = Long.MAX_VALUE;

  /** Further off than any job can run, and near enough to be added to the clock. */
  static final long FAR = 1L << 58;

  final Workload workload;
  final ObjectiveTracker tracker;
  Jobs jobs;
  long now;

  Loop(Workload workload, boolean withHistory) {
    this.workload = workload;
    tracker = new ObjectiveTracker(workload.scope);
    jobs = new Jobs(workload, withHistory || !workload.scope.tracked().isEmpty());
  }

  /** Returns the fastest loop that can run a workload. */
  static Loop of(Workload workload, Work meter) {
    if (workload.scope.needsMachine(workload.platform)) {
      return new MachineLoop(workload, meter, null, 0);
    }
    if (workload.platform.ranking() instanceof RoundRobin.Turns turns) {
      return new RoundRobinCore(workload, turns.turn(), meter);
    }
    if (workload.platform.ranking() instanceof Ranking.Dynamic ranking) {
      return new DynamicCore(workload, ranking, meter);
    }
    if (workload.platform.has(Feature.LOCKS)) {
      return new DynamicCore(workload, new Ceilings(workload.platform), meter);
    }
    return LevelByLevel.suits(workload) ? new LevelByLevel(workload) : new OneCore(workload, meter);
  }

  /**
   * Releases the jobs that are due and runs until {@code end}. Jobs that finish at that instant
   * have finished, and those released at it belong to the next window.
   *
   * @param first no job is released from now until this instant
   */
  abstract void run(long first, long end);

  /** Follows the pending jobs to their indices in the next window's {@link #jobs}. */
  abstract void renumber(int[] moved);

  /** Shows the waiting jobs to a test, best first, and forgets those that it has ended. */
  abstract void removeIf(IntPredicate test);

  /** Ends a job that will never finish. */
  void drop(int job) {
    jobs.drop(job);
  }

  /** Moves every time back, so that the clock never overflows. */
  void turnBack(long ticks) {
    now -= ticks;
    jobs.turnBack(ticks);
  }

  // Chance decides each comparison below, so a branch would often be mispredicted. They use signs.

  /** Returns whether a job that would be done at {@code done} is still pending after a time. */
  static boolean outlasts(long done, long expiry, long time) {
    return ((time - done) & (time - expiry)) < 0;
  }

  /** Returns what {@link Jobs#left} holds for a job that is done or expires, whichever is first. */
  static long outcome(long nominal, long done, long expiry) {
    return Jobs.endedAfter((done - nominal) | ((expiry - done) >> 63));
  }

  static long earlier(long one, long other) {
    long ahead = one - other;
    return other + (ahead & (ahead >> 63));
  }

  static long later(long one, long other) {
    long ahead = one - other;
    return one - (ahead & (ahead >> 63));
  }

  /** Returns when a job is aborted, unless it has finished by then. */
  final long expiry(int job) {
    return jobs.deadline[job] + workload.abortDelay[jobs.task[job]];
  }
}
