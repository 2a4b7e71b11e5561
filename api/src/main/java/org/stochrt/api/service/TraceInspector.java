package org.stochrt.api.service;

import org.stochrt.api.Analyzer;
import org.stochrt.api.Options;
import org.stochrt.api.Trace;

/** An analyzer that can say what a measured trace holds. */
public interface TraceInspector extends Analyzer {
  /** Tests whether the samples are independent. It takes time in proportion to their number. */
  HypothesisTest independence(Trace trace);

  /**
   * Describes a trace, in the unit of its samples.
   *
   * @param trace the samples
   * @param options the values of this analyzer's options, such as the size of a block
   */
  TraceProfile profile(Trace trace, Options options);
}
