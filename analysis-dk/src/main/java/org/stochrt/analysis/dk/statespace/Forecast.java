package org.stochrt.analysis.dk.statespace;

import java.util.Optional;
import org.stochrt.api.Request;
import org.stochrt.model.Work;

/** The expected size of a chain: counted if it is small, and otherwise from a {@link Survey}. */
record Forecast(double states, double steps, double work) {
  private static final double TRIAL_WORK = 3e6;
  private static final double SURVEY_WORK = 2e6;

  /** With more tasks, a trial in each offer would not be quick. */
  private static final int MOST_TRIED_TASKS = 32;

  /** Looking a step's state up, and sweeping over the step until the chain settles. */
  private static final double WORK_PER_STEP = 250;

  /** Each step is run twice: to explore, and to see how its jobs end. */
  private static final int RUNS = 2;

  /** Forecasts a subsystem, with no trial if it clearly has too many states or takes too long. */
  static Forecast of(Request request, Subsystem system, double mostStates, double mostWork) {
    int tasks = system.tasks().size();
    double least = Math.max(system.phases(), system.firstBurst());
    double expansion = 100 * system.tasks().stream().mapToDouble(system::branches).sum();
    var rough = of(least, system.branches(), 20.0 * tasks);
    if (tasks > MOST_TRIED_TASKS || expansion > TRIAL_WORK) {
      // Each random task multiplies the states by half of its outcomes, if not more.
      double spread =
          system.tasks().stream()
              .mapToDouble(task -> (1 + system.branches(task)) / 2)
              .reduce(1, (a, b) -> a * b);
      return of(least * spread / system.branches(), system.branches(), 20.0 * tasks);
    }
    if (!rough.fits(4 * mostStates, 4 * mostWork)) {
      return rough;
    }
    Optional<Overload> overload = Overload.of(system);
    Forecast first =
        tried(request, system, overload.map(Overload::firstMaxLateness).orElse(Long.MAX_VALUE));
    return new Forecast(
        first.states, first.steps, first.work * overload.map(Overload::growth).orElse(1.0));
  }

  private static Forecast of(double states, double branches, double workPerRun) {
    return new Forecast(
        states, states * branches, states * branches * (RUNS * workPerRun + WORK_PER_STEP));
  }

  private static Forecast tried(Request request, Subsystem system, long maxLateness) {
    var work = new Work(request, TRIAL_WORK);
    var trial = new Exploration(system, maxLateness, work);
    try {
      trial.explore(Long.MAX_VALUE);
      return new Forecast(
          trial.states(), trial.states() * system.branches(), (RUNS + 1) * work.spent());
    } catch (Work.Exhausted e) {
      var survey = new Survey(system, maxLateness, new Work(request, SURVEY_WORK));
      double states = Math.max(Math.max(trial.states(), system.firstBurst()), survey.states());
      return of(states, survey.branches(), SURVEY_WORK / survey.length());
    }
  }

  boolean fits(double mostStates, double mostWork) {
    return states <= mostStates && steps <= 2.0 * Chain.MOST_STEPS && work <= mostWork;
  }
}
