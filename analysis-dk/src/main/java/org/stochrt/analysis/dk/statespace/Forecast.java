package org.stochrt.analysis.dk.statespace;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Memory;
import org.stochrt.model.Work;

/**
 * What is known of a chain before it is explored. Only what has been counted can refuse it. The
 * rest may be a hundred times off, and serves to choose among analyzers.
 *
 * @param least a size that the chain is known to reach
 * @param likely its size if it is small enough to count, and otherwise from a {@link SizeEstimate}
 */
record Forecast(Size least, Size likely) {
  private static final double TRIAL_WORK = 3e6;
  private static final double SURVEY_WORK = 2e6;

  /** With more tasks, a trial in each offer would not be quick. */
  static final int MOST_TRIED_TASKS = 32;

  /** Each step is run twice: to explore, and to see how its jobs end. */
  private static final int RUNS = 2;

  private record Trial(
      List<Task> tasks, Optional<Subsystem.TrackedObjective> tracked, double allowance) {}

  /** The choice asks for each forecast several times. */
  private static final Map<TaskSet, Map<Trial, Forecast>> TRIED =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** The size of a chain, and the work of solving it. */
  record Size(double states, double steps, double work) {
    private static Size of(double states, double branches, double workPerRun) {
      double steps = states * branches;
      return new Size(
          states, steps, RUNS * steps * workPerRun + ExactCost.SOLVED_STEP.times(steps));
    }

    /** Steps that lead to the same state are kept as one, so more may be run than are kept. */
    boolean fits(double mostStates, double mostWork) {
      return states <= mostStates
          && steps * SparseChain.STEP_BYTES <= 2 * Memory.allowance(mostWork)
          && work <= mostWork;
    }
  }

  /** Forecasts a subsystem, with no trial if it clearly has too many states or takes too long. */
  static Forecast of(Request request, Subsystem system, double mostStates, double mostWork) {
    var counts = new Counts(system);
    int tasks = system.tasks().size();
    // Each release is a state of its own, and each outcome of a task's times is a step.
    double states = Math.max(Counts.phases(system.tasks()), counts.atFirstRelease());
    double outcomes = system.tasks().stream().mapToDouble(counts::branches).sum();
    double steps = Math.max(states, outcomes);
    var least =
        new Size(
            states, steps, steps * Transitions.eventWork(0, tasks) + ExactCost.STEP.times(steps));
    double run = ExactCost.RUN_TASK.times(tasks);
    if (tasks > MOST_TRIED_TASKS || ExactCost.POINT.times(outcomes) > TRIAL_WORK) {
      // Each random task is taken to multiply the states by half of its outcomes.
      double spread =
          system.tasks().stream()
              .mapToDouble(task -> (1 + counts.branches(task)) / 2)
              .reduce(1, (a, b) -> a * b);
      return new Forecast(
          least, Size.of(states * spread / counts.branches(), counts.branches(), run));
    }
    Size rough = Size.of(states, counts.branches(), run);
    return rough.fits(4 * mostStates, 4 * mostWork)
        ? TRIED
            .computeIfAbsent(request.taskSet(), set -> new ConcurrentHashMap<>())
            .computeIfAbsent(
                new Trial(system.tasks(), system.tracked(), allowance(request, mostWork)),
                trial -> tried(request, system, least, trial.allowance))
        : new Forecast(least, rough);
  }

  /**
   * The trials for all of a core's tasks stay within one budget, unless that is next to nothing.
   */
  private static double allowance(Request request, double mostWork) {
    double share = mostWork / Math.min(MOST_TRIED_TASKS, request.taskSet().tasks().size());
    return Math.min(
        Math.min(TRIAL_WORK, mostWork), Math.max(share, TRIAL_WORK / MOST_TRIED_TASKS * 2));
  }

  private static Forecast tried(Request request, Subsystem system, Size least, double allowance) {
    var counts = new Counts(system);
    Optional<Overload> overload = Overload.of(system);
    long maxLateness = overload.map(Overload::firstMaxLateness).orElse(Long.MAX_VALUE);
    var work = new Work(request, allowance);
    var trial = new Exploration(system, maxLateness, work);
    Size first;
    try {
      trial.explore(Long.MAX_VALUE);
      first =
          new Size(trial.states(), trial.states() * counts.branches(), (RUNS + 1) * work.spent());
    } catch (Work.Exhausted e) {
      double walk = SURVEY_WORK * allowance / TRIAL_WORK;
      var estimate = new SizeEstimate(system, maxLateness, new Work(request, walk));
      double states =
          Math.max(Math.max(trial.states(), counts.atFirstRelease()), estimate.states());
      first = Size.of(states, estimate.branches(), walk / estimate.length());
    }
    double counted = work.ranOut() ? Math.max(least.work, Math.nextUp(allowance)) : work.spent();
    return new Forecast(
        new Size(trial.states(), least.steps, counted),
        new Size(
            first.states, first.steps, first.work * overload.map(Overload::growth).orElse(1.0)));
  }
}
