/** The Loynes sampler, Díaz–Kim and the state-space analysis. */
module org.stochrt.analysis.dk {
  requires com.google.common;
  requires org.stochrt.model;

  provides org.stochrt.api.Analyzer with
      org.stochrt.analysis.dk.loynes.Loynes,
      org.stochrt.analysis.dk.diazkim.DiazKim,
      org.stochrt.analysis.dk.statespace.StateSpace;
}
