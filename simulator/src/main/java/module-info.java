/** Event simulation, its statistics, and extreme-value fitting. It is used through its services. */
module org.stochrt.simulator {
  requires org.stochrt.model;
  requires com.google.common;
  requires commons.math3;
  requires org.apache.commons.statistics.distribution;

  provides org.stochrt.api.Analyzer with
      org.stochrt.simulator.Simulation,
      org.stochrt.simulator.rare.RareEvent,
      org.stochrt.simulator.ExtremeValues;
}
