package org.stochrt.analysis.dk.loynes;

/** Which representation of the steady backlog is sampled. */
enum BacklogFormula {
  /** The maximum over n of X_1 + … + X_n + M_{n+1}. */
  CORRECTED,
  /** The maximum of X_1 + … + X_n, which leaves out work that comes too late to be finished. */
  PUBLISHED
}
