package org.stochrt.simulator.schedule;

import static java.util.Objects.requireNonNull;

import org.stochrt.api.Request;

/** Counts the work of a run, in the units of {@link Request#budget()}, and stops it at a limit. */
public final class Meter {
  private static final double REPORT_EVERY = 1e7;

  /** Ends a run that has used up its work or its memory. */
  public static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Exhausted(String reason) {
      super(reason);
    }

    static Exhausted memory() {
      return new Exhausted("more than " + Workload.MAX_PENDING + " jobs are pending at once");
    }

    /** Returns the cause, as a lower-case clause. */
    public String reason() {
      return requireNonNull(getMessage());
    }
  }

  private final double limit;
  private final Runnable report;
  private double spent;
  private double nextStop;

  /** Creates a meter that calls {@code report} many times a second. */
  public Meter(double limit, Runnable report) {
    this.limit = limit;
    this.report = report;
  }

  /** Returns the work so far. */
  public double spent() {
    return spent;
  }

  /** Returns whether the work has passed the limit. */
  public boolean isSpent() {
    return spent > limit;
  }

  void spend(double work) {
    spent += work;
    if (spent > nextStop) {
      if (isSpent()) {
        throw new Exhausted("the schedule takes too much work for each job");
      }
      nextStop = Math.min(limit, spent + REPORT_EVERY);
      report.run();
    }
  }
}
