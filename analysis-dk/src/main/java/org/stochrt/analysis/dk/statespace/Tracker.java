package org.stochrt.analysis.dk.statespace;

import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.model.rules.DataFlow;

/** The part of a state that follows an objective. It hears of each job as its fate unfolds. */
interface Tracker {
  /** Is told of latencies, or of windows of jobs. */
  @FunctionalInterface
  interface Sink {
    /**
     * Takes one outcome of each length from {@code shortest} to {@code longest}.
     *
     * @param lost whether they are misses whatever their length
     */
    void outcomes(long shortest, long longest, boolean lost);
  }

  /** Follows nothing. */
  Tracker NONE = new Tracker() {};

  static Tracker of(Subsystem system) {
    return system
        .tracked()
        .map(
            tracked ->
                tracked.objective() instanceof Burst burst
                    ? new BurstTracker(burst, system.tasks().indexOf(tracked.task()))
                    : (Tracker)
                        new ChainTracker(
                            new DataFlow(
                                (Chain) tracked.objective(), system.tasks(), tracked.horizon())))
        .orElse(NONE);
  }

  /** Hears of a nominal release. */
  default void released(int task, Sink sink) {}

  default void started(Pending job, Sink sink) {}

  /** Hears of a job's end, while it is still among the state's jobs. */
  default void ended(State state, Pending job, boolean aborted, Sink sink) {}

  /** Hears that time has passed, before the jobs that end then. */
  default void passed(long ticks, Sink sink) {}

  default void copy(Tracker other) {}

  default void write(StateTable table) {}

  default void read(StateTable table) {}
}
