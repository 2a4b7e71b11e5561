package org.stochrt.analysis.fp.bounds;

import org.stochrt.api.Request;

/** Counts work against an allowance, in the units of {@link Request#budget()}. */
final class Work {
  private final Request request;
  private final double allowance;
  private double spent;

  Work(Request request, double allowance) {
    this.request = request;
    this.allowance = allowance;
  }

  void spend(double work) {
    spent += work;
    request.checkCancelled();
  }

  double spent() {
    return spent;
  }

  double left() {
    return allowance - spent;
  }
}
