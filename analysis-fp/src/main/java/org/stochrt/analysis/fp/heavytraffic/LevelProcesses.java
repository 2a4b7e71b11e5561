package org.stochrt.analysis.fp.heavytraffic;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.stochrt.api.service.BrownianModel;
import org.stochrt.model.BrownianDemand;

/** The Brownian demand and backlog of one level. */
record LevelProcesses(
    HeavyLevel heavy,
    BrownianDemand demand,
    Optional<SteadyBacklog> steady,
    DoubleUnaryOperator idleTime)
    implements BrownianModel.Processes {
  static LevelProcesses of(HeavyLevel heavy, double epsilon) {
    return new LevelProcesses(
        heavy,
        heavy.formulas().demand(heavy.level().tasks()),
        heavy.ownBacklog(),
        heavy.formulas().epsilonIdleTime(heavy.level(), epsilon));
  }

  @Override
  public double drift() {
    return demand.drift();
  }

  @Override
  public double deviation() {
    return Math.sqrt(demand.variance());
  }

  @Override
  public double[] demandPath(double step, int steps, RandomGenerator random) {
    double[] path = new double[steps + 1];
    for (int i = 1; i <= steps; i++) {
      path[i] =
          path[i - 1] + random.nextGaussian(drift() * step, Math.sqrt(demand.variance() * step));
    }
    return path;
  }

  @Override
  public double[] backlogPath(double start, double step, int steps, RandomGenerator random) {
    double[] path = new double[steps + 1];
    path[0] = start;
    double variance = demand.variance() * step;
    for (int i = 1; i <= steps; i++) {
      double change = random.nextGaussian(-demand.drain() * step, Math.sqrt(variance));
      // Drawing the lowest point of the bridge makes the reflection exact for any step.
      double lowest =
          (change - Math.sqrt(change * change + 2 * variance * random.nextExponential())) / 2;
      path[i] = change + Math.max(path[i - 1], -lowest);
    }
    return path;
  }

  @Override
  public double backlogSurvival(double x) {
    return steady.map(backlog -> backlog.survival(x)).orElse(1.0);
  }

  @Override
  public double idleTimeSurvival(double t, double backlog) {
    double drain = demand.drain();
    if (drain >= 0) {
      return new IdleTime(drain, demand.variance()).survival(t, backlog);
    }
    // An unstable level may never be idle. Given that it is, it behaves as its mirror image.
    double ever = backlog == 0 ? 1 : Math.exp(2 * drain * backlog / demand.variance());
    return 1 - ever + ever * new IdleTime(-drain, demand.variance()).survival(t, backlog);
  }

  @Override
  public double epsilonIdleTime(double backlog) {
    return idleTime.applyAsDouble(backlog);
  }

  @Override
  public double maxIdleTime() {
    return heavy.level().tasks().stream()
        .map(task -> Atoms.of(task.execution()))
        .reduce(Atoms.ZERO, Atoms::plus)
        .expect(idleTime);
  }
}
