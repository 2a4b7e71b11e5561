package org.stochrt.api.service;

import java.util.random.RandomGenerator;
import org.stochrt.api.Analyzer;
import org.stochrt.api.InputException;
import org.stochrt.api.Request;
import org.stochrt.api.Task;

/** An analyzer that models the demand of a level as a Brownian motion. */
public interface BrownianModel extends Analyzer {
  /**
   * Returns the processes of a task's level, under the request's options.
   *
   * @throws InputException if the model does not apply
   */
  Processes level(Request request, Task task);

  /** The heavy-traffic processes of one level. Times and work are in ticks. */
  interface Processes {
    /** Returns the drift of the demand: the mean utilization ū. */
    double drift();

    /** Returns the deviation v of the demand, whose variance at time t is v²t. */
    double deviation();

    /** Draws the demand from 0 at the times 0, {@code step}, … {@code steps * step}. */
    double[] demandPath(double step, int steps, RandomGenerator random);

    /** Draws the backlog from {@code start} at the same times, reflected at zero. */
    double[] backlogPath(double start, double step, int steps, RandomGenerator random);

    /** Returns P(steady backlog &gt; x), which is 1 in an unstable level. */
    double backlogSurvival(double x);

    /** Returns P(first idle time &gt; t) from a backlog. */
    double idleTimeSurvival(double t, double backlog);

    /** Returns the ε-idle time from a backlog, which is infinite in an unstable level. */
    double epsilonIdleTime(double backlog);

    /** Returns the ε-idle time averaged over a synchronous release. */
    double maxIdleTime();
  }
}
