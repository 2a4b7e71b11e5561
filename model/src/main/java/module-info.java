/** Built-in distributions and policies. Its packages serve stochrt's own modules only. */
module org.stochrt.model {
  requires transitive org.stochrt.api;
  requires JTransforms;
  requires com.google.common;
  requires commons.math3;
  requires org.apache.commons.numbers.gamma;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.statistics.distribution;

  exports org.stochrt.model to
      org.stochrt.testkit,
      org.stochrt.analysis.dk,
      org.stochrt.analysis.fp,
      org.stochrt.engine,
      org.stochrt.formats,
      org.stochrt.simulator;
  exports org.stochrt.model.arithmetic to
      org.stochrt.analysis.dk,
      org.stochrt.analysis.fp,
      org.stochrt.simulator;
  exports org.stochrt.model.distribution to
      org.stochrt.analysis.dk,
      org.stochrt.analysis.fp,
      org.stochrt.engine,
      org.stochrt.formats,
      org.stochrt.simulator,
      org.stochrt.testkit;
  exports org.stochrt.model.measured to
      org.stochrt.engine;
  exports org.stochrt.model.policy to
      org.stochrt.analysis.dk,
      org.stochrt.analysis.fp,
      org.stochrt.simulator,
      org.stochrt.testkit;
  exports org.stochrt.model.rules to
      org.stochrt.analysis.dk,
      org.stochrt.engine,
      org.stochrt.simulator,
      org.stochrt.testkit;
  exports org.stochrt.model.ticks to
      org.stochrt.engine,
      org.stochrt.formats,
      org.stochrt.testkit;

  provides org.stochrt.api.DistributionType with
      org.stochrt.model.family.Uniform,
      org.stochrt.model.family.Normal,
      org.stochrt.model.family.Lognormal,
      org.stochrt.model.family.Gamma,
      org.stochrt.model.family.Weibull,
      org.stochrt.model.family.Exponential,
      org.stochrt.model.family.Beta;
  provides org.stochrt.api.Scheduler with
      org.stochrt.model.policy.FixedPriority,
      org.stochrt.model.policy.RateMonotonic,
      org.stochrt.model.policy.DeadlineMonotonic,
      org.stochrt.model.policy.EarliestDeadlineFirst,
      org.stochrt.model.policy.FirstInFirstOut,
      org.stochrt.model.policy.LeastLaxity,
      org.stochrt.model.policy.Ros2Executor,
      org.stochrt.model.policy.RoundRobin,
      org.stochrt.model.policy.ShortestRemaining,
      org.stochrt.model.policy.DualPriority,
      org.stochrt.model.policy.PreemptionThreshold,
      org.stochrt.model.policy.VirtualDeadlines;
}
