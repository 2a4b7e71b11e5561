package org.stochrt.model;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.stochrt.api.Task;
import org.stochrt.model.distribution.Markov;

/**
 * The demand of a level as a Brownian motion, after Zagalo, Abdeddaïm, Bar-Hen and Cucu-Grosjean,
 * "Response time stochastic analysis for fixed-priority stable real-time systems".
 *
 * @param drift the mean utilization ū
 * @param variance the variance rate v², in ticks
 * @param releaseMean the mean demand of a synchronous release
 * @param releaseVariance its variance
 */
public record BrownianDemand(
    double drift, double variance, double releaseMean, double releaseVariance) {
  private static final NormalDistribution STANDARD = NormalDistribution.of(0, 1);

  /**
   * Returns the demand with v² = Σ λ (s² + m² γa²), which counts random arrivals. For Markov times
   * the variances include the autocovariances.
   */
  public static BrownianDemand corrected(List<Task> tasks) {
    return of(
        tasks,
        task ->
            Markov.asymptoticVariance(task.execution())
                + Math.pow(task.utilization(), 2) * Markov.asymptoticVariance(task.period()));
  }

  /** Returns the demand with the paper's v² = Σ λ s². */
  public static BrownianDemand published(List<Task> tasks) {
    return of(tasks, task -> task.execution().variance());
  }

  private static BrownianDemand of(List<Task> tasks, ToDoubleFunction<Task> variancePerJob) {
    return new BrownianDemand(
        Level.utilization(tasks),
        tasks.stream()
            .mapToDouble(task -> variancePerJob.applyAsDouble(task) / task.period().mean())
            .sum(),
        tasks.stream().mapToDouble(task -> task.execution().mean()).sum(),
        tasks.stream().mapToDouble(task -> task.execution().variance()).sum());
  }

  /** Returns 1 − ū, the rate at which a backlog drains. */
  public double drain() {
    return 1 - drift;
  }

  /** Returns the ε-idle time as a function of the backlog. It is infinite in an unstable level. */
  public DoubleUnaryOperator epsilonIdleTime(double epsilon) {
    if (drain() <= 0) {
      return backlog -> Double.POSITIVE_INFINITY;
    }
    // The paper's formula times v/v, so that it holds at v = 0 too.
    double qv = STANDARD.inverseSurvivalProbability(epsilon) * Math.sqrt(variance);
    return backlog ->
        Math.pow((qv + Math.sqrt(qv * qv + 4 * drain() * backlog)) / (2 * drain()), 2);
  }

  /**
   * Returns the ε-idle time averaged over a synchronous release. The function is almost linear, so
   * two points with the release's mean and variance stand in for its distribution.
   */
  public double maxIdleTime(double epsilon) {
    DoubleUnaryOperator idleTime = epsilonIdleTime(epsilon);
    double below = Math.min(releaseMean, Math.sqrt(releaseVariance));
    if (below == 0) {
      return idleTime.applyAsDouble(releaseMean);
    }
    double above = releaseVariance / below;
    return (above * idleTime.applyAsDouble(releaseMean - below)
            + below * idleTime.applyAsDouble(releaseMean + above))
        / (above + below);
  }
}
