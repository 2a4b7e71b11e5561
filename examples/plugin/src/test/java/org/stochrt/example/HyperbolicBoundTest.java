package org.stochrt.example;

import org.stochrt.api.Analyzer;
import org.stochrt.testkit.AnalyzerContract;

class HyperbolicBoundTest extends AnalyzerContract {
  @Override
  protected Analyzer extension() {
    return new HyperbolicBound();
  }
}
