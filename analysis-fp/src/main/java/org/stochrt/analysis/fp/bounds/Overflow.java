package org.stochrt.analysis.fp.bounds;

import java.util.function.Supplier;
import org.stochrt.model.Work;

/** The event that the work of a window exceeds its length, with the best bound on it so far. */
final class Overflow {
  final long length;

  private final LevelDemand demand;

  /** Counted when needed, since there are thousands of windows. */
  private final Supplier<long[]> jobs;

  private final long room;
  private double probability;
  private boolean convolved;

  Overflow(LevelDemand demand, long length, double blocking, Supplier<long[]> jobs) {
    this.demand = demand;
    this.length = length;
    this.jobs = jobs;
    room = (long) Math.max(-1, demand.stated.supply().in((double) length) - blocking);
    probability = demand.chernoff(jobs.get(), room);
  }

  double probability() {
    return probability;
  }

  boolean isConvolved() {
    return convolved;
  }

  void convolve(Work work, double allowance) {
    probability = Math.min(probability, demand.convolved(jobs.get(), room, work, allowance));
    convolved = true;
  }
}
