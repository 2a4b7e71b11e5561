package org.stochrt.model.distribution;

import java.util.function.DoubleUnaryOperator;
import org.stochrt.api.Trace;

/** A view of a trace with each sample changed, so that a long one is not held twice. */
public final class MappedTrace implements Trace {
  private final Trace samples;
  private final DoubleUnaryOperator change;

  private MappedTrace(Trace samples, DoubleUnaryOperator change) {
    this.samples = samples;
    this.change = change;
  }

  /** Returns the view, which keeps the runs apart. */
  public static Trace of(Trace samples, DoubleUnaryOperator change) {
    return Trace.ofRuns(
        samples.runs().stream().<Trace>map(run -> new MappedTrace(run, change)).toList());
  }

  @Override
  public int length() {
    return samples.length();
  }

  @Override
  public double at(int index) {
    return change.applyAsDouble(samples.at(index));
  }
}
