package org.stochrt.analysis.dk;

import org.stochrt.api.Request;

/** Counts work in the units of {@link Request#budget()}, and ends it at an allowance. */
public final class Work {
  private static final double BETWEEN_CHECKS = 2e7;

  /** Ends a computation that would take more work or memory than it may. */
  public static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Creates the signal, which has no stack trace because it is always caught. */
    public Exhausted() {
      super(null, null, false, false);
    }
  }

  private final Request request;
  private final double allowance;
  private double spent;
  private double nextCheck;

  /** Starts a count for one thread. */
  public Work(Request request, double allowance) {
    this.request = request;
    this.allowance = allowance;
  }

  /**
   * Counts work that is about to be done.
   *
   * @throws Exhausted if it would pass the allowance
   */
  public void charge(double work) {
    if (!(work <= left())) {
      throw new Exhausted();
    }
    spent += work;
    if (spent >= nextCheck) {
      nextCheck = spent + BETWEEN_CHECKS;
      request.checkCancelled();
    }
  }

  /** Returns the work counted so far. */
  public double spent() {
    return spent;
  }

  /** Returns what remains of the allowance. */
  public double left() {
    return allowance - spent;
  }
}
