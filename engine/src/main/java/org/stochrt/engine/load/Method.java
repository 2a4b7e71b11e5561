package org.stochrt.engine.load;

import org.stochrt.api.Analyzer;
import org.stochrt.api.Options;

/** An analyzer with its options, as one {@code --analyzer} names them. */
public record Method(Analyzer analyzer, Options options) {
  /** Returns the name with the options given. It tells methods apart. */
  public String label() {
    String typed = options.toString();
    return analyzer.name() + (typed.isEmpty() ? "" : ":" + typed);
  }
}
