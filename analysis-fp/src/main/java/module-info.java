/** Heavy-traffic analysis and the worst-case bounds, offered as services only. */
module org.stochrt.analysis.fp {
  requires org.stochrt.model;
  requires commons.math3;
  requires org.apache.commons.numbers.gamma;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.statistics.distribution;

  provides org.stochrt.api.Analyzer with
      org.stochrt.analysis.fp.heavytraffic.HeavyTraffic,
      org.stochrt.analysis.fp.bounds.Deterministic,
      org.stochrt.analysis.fp.bounds.CarryIn,
      org.stochrt.analysis.fp.bounds.Inflation,
      org.stochrt.analysis.fp.bounds.Cantelli,
      org.stochrt.analysis.fp.bounds.BusyWindow;
}
