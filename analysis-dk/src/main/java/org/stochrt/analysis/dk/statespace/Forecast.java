package org.stochrt.analysis.dk.statespace;

import org.stochrt.analysis.dk.Work;
import org.stochrt.api.Request;

/**
 * The expected size of a chain. A small one is explored in full; for a larger one, the states found
 * for each phase of the releases are scaled to all phases.
 */
record Forecast(double states, double steps, double work) {
  private static final double TRIAL_WORK = 4e6;

  /** With more tasks, a trial in each offer would not be quick. */
  private static final int MOST_TRIED_TASKS = 32;

  private static final double LEAST_WORK_PER_STEP = 300;

  /** Solving and tallying, as a multiple of exploring. */
  private static final double AFTERWARDS = 1.2;

  /** The last phases of a trial are only partly explored, and later ones hold more jobs. */
  private static final double GROWTH = 1.5;

  /** Forecasts a subsystem, with no trial if it clearly has too many states or takes too long. */
  static Forecast of(Request request, Subsystem system, double mostStates, double mostWork) {
    double phases = system.phases();
    double least = Math.max(phases, system.firstBurst());
    double branches = system.branches();
    var rough =
        new Forecast(
            least,
            least * branches,
            least * branches * (LEAST_WORK_PER_STEP + 20.0 * system.tasks().size()));
    double expansion = 100 * system.tasks().stream().mapToDouble(system::branches).sum();
    if (!rough.fits(4 * mostStates, 4 * mostWork)
        || system.tasks().size() > MOST_TRIED_TASKS
        || expansion > TRIAL_WORK) {
      return rough;
    }
    var work = new Work(request, TRIAL_WORK);
    var trial = new Exploration(system, work);
    double states;
    try {
      trial.explore(Long.MAX_VALUE);
      states = trial.states();
    } catch (Work.Exhausted e) {
      states = Math.max(least, GROWTH * trial.states() * Math.max(1, phases / trial.phases()));
    }
    double perState = work.spent() / Math.max(1, trial.expanded());
    return new Forecast(states, states * branches, states * perState * (1 + AFTERWARDS));
  }

  boolean fits(double mostStates, double mostWork) {
    return states <= mostStates && steps <= 2.0 * Chain.MOST_STEPS && work <= mostWork;
  }
}
