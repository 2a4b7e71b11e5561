package org.stochrt.engine;

import org.stochrt.api.Analyzer;
import org.stochrt.api.Options;

/** An analyzer with its options. */
record Method(Analyzer analyzer, Options options) {
  String label() {
    String typed = options.toString();
    return analyzer.name() + (typed.isEmpty() ? "" : ":" + typed);
  }
}
