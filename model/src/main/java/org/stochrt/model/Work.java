package org.stochrt.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.Request;

/**
 * Counts one thread's work against an allowance, in the units of {@link Request#budget()}. What an
 * operation is worth is its {@link Cost}.
 */
public final class Work {
  private static final double BETWEEN_CHECKPOINTS = 1e7;

  /** The counters that a thread has started while it is {@link #measure measured}. */
  private static final ThreadLocal<List<Work>> MEASURED = new ThreadLocal<>();

  /** Ends a computation that would take more work or memory than it may. */
  public static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Creates the signal, which has no stack trace because it is always caught. */
    public Exhausted(String reason) {
      super(reason, null, false, false);
    }

    /** Returns the cause, as a lower-case clause. */
    public String reason() {
      return requireNonNull(getMessage());
    }
  }

  private final double allowance;
  private final Runnable checkpoint;
  private double spent;
  private double nextCheckpoint;
  private boolean ranOut;

  /** Starts a count that also ends when the request is cancelled. */
  public Work(Request request, double allowance) {
    this(request::checkCancelled, allowance);
  }

  /** Starts a count that calls {@code checkpoint} many times a second. */
  public Work(Runnable checkpoint, double allowance) {
    this.checkpoint = checkpoint;
    this.allowance = allowance;
    List<Work> measured = MEASURED.get();
    if (measured != null) {
      measured.add(this);
    }
  }

  /** Runs a computation and returns all the work that it counted on this thread, to calibrate. */
  public static double measure(Runnable computation) {
    List<Work> counters = new ArrayList<>();
    MEASURED.set(counters);
    try {
      computation.run();
    } finally {
      MEASURED.remove();
    }
    return counters.stream().mapToDouble(Work::spent).sum();
  }

  /**
   * Counts work that is about to be done.
   *
   * @throws Exhausted if it would pass the allowance
   */
  public void charge(double work) {
    require(work);
    spent += work;
    if (spent >= nextCheckpoint) {
      nextCheckpoint = spent + BETWEEN_CHECKPOINTS;
      checkpoint.run();
    }
  }

  /**
   * Gives up now if work that is sure to come would pass the allowance. It counts nothing.
   *
   * @throws Exhausted if it would
   */
  public void require(double work) {
    if (!(work <= left())) {
      ranOut = true;
      throw new Exhausted("it takes more work than is allowed");
    }
  }

  /** Counts work even beyond the allowance, for a search that stops itself by {@link #left}. */
  public void spend(double work) {
    spent += work;
    checkpoint.run();
  }

  /** Returns the work counted so far. */
  public double spent() {
    return spent;
  }

  /** Returns what remains of the allowance. */
  public double left() {
    return allowance - spent;
  }

  /** Returns whether any work was refused. */
  public boolean ranOut() {
    return ranOut;
  }
}
